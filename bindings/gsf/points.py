"""Fields at many points, which share their modes."""
from typing import Any, Callable, Optional, Tuple

import numpy as np
from numpy.typing import NDArray

from . import _c
from .options import Settings

# The values, and the name of each point's status.
Field = Tuple[NDArray[Any], NDArray[np.str_]]
# Evaluates one point into one record.
Alone = Callable[[NDArray[Any], NDArray[Any]], object]


def evaluate_many(settings: Settings, name: str, kind: "np.dtype[Any]", points: NDArray[Any],
                  alone: Optional[Alone], *leading: Any) -> Field:
    """Calls gsf_NAME_evaluate_many.

    With `alone`, a point that has no result is repeated, to raise with its own cause, and a missed
    tolerance warns.
    """
    values, codes = np.zeros(points.shape, kind), np.zeros(points.shape, np.intc)
    outcome = settings.attempt(f"{name}_evaluate_many", *leading, _c.size(points), points, values,
                               codes)
    if alone is not None:
        for i in np.flatnonzero(codes > _c.TOLERANCE_NOT_MET):
            alone(points.reshape(-1)[i:i + 1], values.reshape(-1)[i:i + 1])
    if outcome[0] != _c.TOLERANCE_NOT_MET or (alone and np.any(codes == _c.TOLERANCE_NOT_MET)):
        _c.check(outcome)
    return values, status_names(codes)


def status_names(codes: NDArray[np.intc]) -> NDArray[np.str_]:
    names = np.array([_c.status_name(code) for code in range(codes.max(initial=0) + 1)])
    return np.asarray(names[codes])
