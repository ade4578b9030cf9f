"""Mode-sum regularization."""
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _c
from .errors import InvalidArgumentError
from .results import Estimate, parts


def _sequence(values: ArrayLike, errors: ArrayLike) -> NDArray[Any]:
    values, own_errors = parts(values)
    array = np.asarray(values)
    if array.ndim != 1 or np.iscomplexobj(array):
        raise InvalidArgumentError("a sequence must be a real array of one dimension")
    out = np.zeros(array.size, _c.ESTIMATE)
    out["value"], out["error"] = array, _c.reals(errors) + own_errors
    return out


class ModeSum(_c.Handle):
    """The modes from l = 0, which go as c_0 L**power + c_1 L**(power - step) + ..., L = l + 1/2.

    The leading coefficients may be `known`. `total` is the regularized sum. Modes and coefficients
    that are estimates bring their own errors.
    """

    def __init__(self, modes: ArrayLike, errors: ArrayLike = 0, power: int = 0, step: int = 2,
                 known: ArrayLike = ()) -> None:
        super().__init__("modesum", modes, errors, power, step, known)
        terms, leading = _sequence(modes, errors), _sequence(known, 0)
        _c.call("modesum_create", _c.integer(terms.size - 1), terms, _c.integer(power),
                _c.integer(step), _c.size(leading), leading, self._slot)
        self.total = _c.estimate("modesum_total", self)

    def coefficient(self, k: int) -> Estimate:
        """c_k, known or fitted."""
        return _c.estimate("modesum_coefficient", self, _c.integer(k))
