"""Fields at many points, which share their modes."""
from typing import Any, Callable, Tuple

import numpy as np
from numpy.typing import NDArray

from . import _c
from .options import Settings


def with_statuses(settings: Settings, name: str, kind: "np.dtype[Any]", points: NDArray[Any],
                  *leading: Any) -> Tuple[NDArray[Any], NDArray[np.str_]]:
    """Calls gsf_NAME_evaluate_many, and gives the values and the name of each point's status."""
    values, codes = np.zeros(points.shape, kind), np.zeros(points.shape, np.intc)
    outcome = settings.attempt(f"{name}_evaluate_many", *leading, _c.size(points), points, values,
                               codes)
    if outcome[0] != _c.TOLERANCE_NOT_MET:
        _c.check(outcome)
    names = np.array([_c.status_name(code) for code in range(codes.max(initial=0) + 1)])
    return values, np.asarray(names[codes])


def insist(values: NDArray[Any], statuses: NDArray[np.str_], points: NDArray[Any],
           alone: Callable[[NDArray[Any], NDArray[Any]], object]) -> NDArray[Any]:
    """Repeats each point that is not ok by alone(point, out), which raises or warns as due."""
    flat = values.reshape(-1)
    for i in np.flatnonzero(statuses != "ok"):
        alone(points.reshape(-1)[i:i + 1], flat[i:i + 1])
    return values
