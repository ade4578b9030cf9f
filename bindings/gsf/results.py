"""Values with their errors."""
import sys
from typing import Any, NamedTuple, NoReturn, Tuple

import numpy as np
from numpy.typing import NDArray


class _NotAnArray:
    """NumPy and the operators of a tuple would take the error for one more value."""

    __slots__ = ()
    __array_ufunc__ = None

    def __array__(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError(f"a gsf.{type(self).__name__} is not an array of values: take its .value, "
                        "or tuple() of it for all its parts")

    def __add__(self, other: Any, /) -> Any:
        raise TypeError(f"a gsf.{type(self).__name__} has no arithmetic: take its .value")

    def __mul__(self, other: Any, /) -> Any:
        return _NotAnArray.__add__(self, other)

    def __radd__(self, other: Any, /) -> Any:
        return self + other

    def __rmul__(self, other: Any, /) -> Any:
        return self * other


def _parts(operand: Any) -> Tuple[Any, Any]:
    if isinstance(operand, _Arithmetic):
        value, error = operand  # type: ignore[misc]
        return value, error  # type: ignore[has-type]
    if isinstance(operand, tuple) or np.asarray(operand).dtype.kind not in "biufc":
        raise TypeError(f"no arithmetic between an estimate and a {type(operand).__name__}")
    return np.asarray(operand), 0.0


def _rounded(value: Any, error: Any) -> Any:
    error = error + 2 * sys.float_info.epsilon * np.abs(value)
    error = np.where(np.isnan(error), np.inf, error)
    if np.ndim(value) == 0 and not np.iscomplexobj(value):
        return Estimate(float(value), float(error))
    return Estimates(np.asarray(value), error)


def _quotient(top: Any, bottom: Any) -> Any:
    (u, du), (v, dv) = _parts(top), _parts(bottom)
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = np.divide(u, v)
        return _rounded(ratio, (du + np.abs(ratio) * dv) / np.maximum(np.abs(v) - dv, 0))


class _Arithmetic(_NotAnArray):
    """+, -, * and /, with errors that hold even if those of the operands are correlated."""

    __slots__ = ()

    def __add__(self, other: Any) -> Any:
        (u, du), (v, dv) = _parts(self), _parts(other)
        return _rounded(u + v, du + dv)

    def __sub__(self, other: Any) -> Any:
        (u, du), (v, dv) = _parts(self), _parts(other)
        return _rounded(u - v, du + dv)

    def __rsub__(self, other: Any) -> Any:
        return -(self - other)

    def __mul__(self, other: Any) -> Any:
        (u, du), (v, dv) = _parts(self), _parts(other)
        with np.errstate(invalid="ignore"):
            return _rounded(u * v, np.abs(u) * dv + du * (np.abs(v) + dv))

    def __truediv__(self, other: Any) -> Any:
        return _quotient(self, other)

    def __rtruediv__(self, other: Any) -> Any:
        return _quotient(other, self)

    def __neg__(self) -> Any:
        value, error = _parts(self)
        return type(self)(-value, error)  # type: ignore[call-arg]

    def __abs__(self) -> Any:
        value, error = _parts(self)
        return _rounded(np.abs(value), error)


class _Estimate(NamedTuple):
    value: float
    error: float


class Estimate(_Arithmetic, _Estimate):
    """A real value, and an estimate from above of its absolute error. It unpacks as a pair."""

    __slots__ = ()


class _Estimates(NamedTuple):
    value: NDArray[Any]
    error: NDArray[np.float64]


class Estimates(_Arithmetic, _Estimates):
    """The same for an array, real or complex."""

    __slots__ = ()


class _Scaled(NamedTuple):
    mantissa: NDArray[np.complex128]
    error: NDArray[np.float64]
    exponent: NDArray[np.intc]


class Scaled(_NotAnArray, _Scaled):
    """mantissa * 2**exponent. The exponent is 0 wherever the size is from 1e-150 to 1e150."""

    __slots__ = ()

    @property
    def value(self) -> NDArray[np.complex128]:
        """The plain number, which may overflow."""
        plain = np.empty(self.mantissa.shape, complex)
        plain.real = np.ldexp(self.mantissa.real, self.exponent)
        plain.imag = np.ldexp(self.mantissa.imag, self.exponent)
        return plain


def estimates(records: NDArray[Any]) -> Estimates:
    """From an array of gsf_estimate or gsf_complex_estimate."""
    if "value" in (records.dtype.names or ()):
        return Estimates(records["value"].copy(), records["error"].copy())
    return Estimates(np.asarray(records["re"] + 1j * records["im"]), records["error"].copy())


def scaled(records: NDArray[Any]) -> Scaled:
    """From an array of gsf_scaled."""
    return Scaled(*estimates(records), records["exponent"].copy())
