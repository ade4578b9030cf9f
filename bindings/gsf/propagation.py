"""Formulas for u +- du and v +- dv, with errors that hold even if du and dv are correlated."""
import sys
from typing import Any, Tuple

import numpy as np

# A value and its error: numbers or arrays.
Pair = Tuple[Any, Any]


def rounded(value: Any, error: Any) -> Pair:
    """Adds the round-off of one operation. An error that is not a number is unknown."""
    error = error + 2 * sys.float_info.epsilon * np.abs(value)
    return value, np.where(np.isnan(error), np.inf, error)


def total(u: Any, du: Any, v: Any, dv: Any) -> Pair:
    return u + v, du + dv


def difference(u: Any, du: Any, v: Any, dv: Any) -> Pair:
    return u - v, du + dv


def modulus(u: Any, du: Any) -> Pair:
    return np.abs(u), du


def product(u: Any, du: Any, v: Any, dv: Any) -> Pair:
    with np.errstate(invalid="ignore"):
        return u * v, np.abs(u) * dv + du * (np.abs(v) + dv)


def quotient(u: Any, du: Any, v: Any, dv: Any) -> Pair:
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = np.divide(u, v)
        return ratio, (du + np.abs(ratio) * dv) / np.maximum(np.abs(v) - dv, 0)


def power(u: Any, du: Any, v: Any, dv: Any) -> Pair:
    """The error of u^v is at most that of |u|^v, unless u may be on the cut of the logarithm."""
    if np.iscomplexobj(v):
        raise TypeError("a power with an estimate needs a real exponent")
    u, size = np.multiply(u, 1.0), np.abs(u) * 1.0
    with np.errstate(all="ignore"):
        centre = size ** v
        corners = np.array([base ** exponent for base in (np.maximum(size - du, 0), size + du)
                            for exponent in (v - dv, v + dv)])
        # The corners are rounded too, and the exponent multiplies the rounding of the base.
        rounding = np.abs(v) + np.abs(np.log(np.where((dv > 0) & (centre > 0), centre, 1))) + 2
        error = (np.abs(corners - centre).max(axis=0)
                 + sys.float_info.epsilon * rounding * corners.max(axis=0))
        whole = (dv == 0) & (v == np.floor(v))
        near_cut = np.where(u.real < 0, np.abs(u.imag) <= du, size < du)
        turns = (dv > 0) & (u.imag != 0)
        return u ** v, np.where(~whole & (near_cut | turns), np.inf, error)
