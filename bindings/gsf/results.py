"""Values with their errors."""
import operator
from typing import Any, Callable, NamedTuple, Tuple

import numpy as np
from numpy.typing import NDArray

from . import propagation


# The ufuncs behind the operators of NumPy, and the methods that answer with the sides exchanged.
_ARITHMETIC = {"add": "__radd__", "subtract": "__rsub__", "multiply": "__rmul__",
               "divide": "__rtruediv__", "true_divide": "__rtruediv__", "power": "__rpow__"}
_ORDER = {"less": "__gt__", "less_equal": "__ge__", "greater": "__lt__", "greater_equal": "__le__"}


class _Tuple:
    """A tuple of a value and its error, which joins other tuples but not its own kind."""

    __slots__ = ()
    __array_priority__ = 100.0

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:
        """NumPy sends its operators here too. They go to ours; a function gets the plain tuple."""
        left = inputs[0]
        if method == "__call__" and not keywords and isinstance(left, (np.ndarray, np.generic)):
            if ufunc.__name__ in _ARITHMETIC:
                return getattr(self, _ARITHMETIC[ufunc.__name__], self.__mul__)(left)
            if ufunc.__name__ in _ORDER and left.ndim == 0 and isinstance(self, _Number):
                return getattr(self, _ORDER[ufunc.__name__])(left)
        arrays = (np.asarray(item) if isinstance(item, _Tuple) else item for item in inputs)
        return getattr(ufunc, method)(*arrays, **keywords)

    def _sum(self, other: Any) -> Any:
        return _Tuple.__mul__(self, other)

    def __add__(self, other: Any, /) -> Any:
        return _items(self) + other if _is_other_tuple(other) else self._sum(other)

    def __radd__(self, other: Any, /) -> Any:
        return tuple(other) + _items(self) if _is_other_tuple(other) else self._sum(other)

    def __mul__(self, other: Any, /) -> Any:
        raise TypeError(f"a gsf.{type(self).__name__} has no arithmetic: take its .value")

    def __rmul__(self, other: Any, /) -> Any:
        return self * other


def _items(result: Any) -> Tuple[Any, ...]:
    return tuple(result)


def _is_other_tuple(operand: Any) -> bool:
    return isinstance(operand, tuple) and not isinstance(operand, _Tuple)


def _pair(operand: Any) -> Tuple[Any, ...]:
    if isinstance(operand, _Number):
        return _items(operand)
    if isinstance(operand, tuple) or np.asarray(operand).dtype.kind not in "biufc":
        raise TypeError(f"no arithmetic between an estimate and a {type(operand).__name__}")
    value, error = parts(operand)
    return np.asarray(value), error


def _apply(formula: Callable[..., propagation.Pair], *operands: Any) -> Any:
    value, error = propagation.rounded(*formula(*(part for x in operands for part in _pair(x))))
    if np.ndim(value) == 0 and not np.iscomplexobj(value):
        return Estimate(float(value), float(error))
    return Estimates(np.asarray(value), error)


class _Number(_Tuple):
    """Arithmetic with errors, and the value wherever one plain number is wanted."""

    __slots__ = ()

    def _sum(self, other: Any) -> Any:
        return _apply(propagation.total, self, other)

    def __sub__(self, other: Any) -> Any:
        return _apply(propagation.difference, self, other)

    def __rsub__(self, other: Any) -> Any:
        return -(self - other)

    def __mul__(self, other: Any) -> Any:
        return _apply(propagation.product, self, other)

    def __truediv__(self, other: Any) -> Any:
        return _apply(propagation.quotient, self, other)

    def __rtruediv__(self, other: Any) -> Any:
        return _apply(propagation.quotient, other, self)

    def __pow__(self, other: Any) -> Any:
        return _apply(propagation.power, self, other)

    def __rpow__(self, other: Any) -> Any:
        return _apply(propagation.power, other, self)

    def __abs__(self) -> Any:
        return _apply(propagation.modulus, self)

    def __neg__(self) -> Any:
        value, error = _items(self)
        return type(self)(-value, error)  # type: ignore[call-arg]

    def __pos__(self) -> Any:
        return self

    def __float__(self) -> float:
        return float(_items(self)[0])

    def __complex__(self) -> complex:
        return complex(_items(self)[0])

    def __round__(self, digits: Any = None) -> Any:
        return round(float(self), digits)

    def __format__(self, specification: str) -> str:
        return format(_items(self)[0], specification) if specification else str(self)

    def _compare(self, order: Callable[[Any, Any], Any], other: Any) -> Any:
        """A number is compared with the value, and a sequence with the pair."""
        pair = _items(self)
        if isinstance(other, tuple):
            return order(pair, tuple(other))
        return order(pair if np.ndim(other) else pair[0], other)

    def __lt__(self, other: Any) -> Any:
        return self._compare(operator.lt, other)

    def __le__(self, other: Any) -> Any:
        return self._compare(operator.le, other)

    def __gt__(self, other: Any) -> Any:
        return self._compare(operator.gt, other)

    def __ge__(self, other: Any) -> Any:
        return self._compare(operator.ge, other)


def parts(numbers: Any) -> Tuple[Any, Any]:
    """The values and the errors of numbers, any of which may be estimates, nested in any way."""
    if isinstance(numbers, _Number):
        value, error = _items(numbers)
        return value, error
    if not isinstance(numbers, (list, tuple)) or not any(
            isinstance(item, (list, tuple)) for item in numbers):
        return numbers, 0.0
    pairs = [parts(item) for item in numbers]
    return ([value for value, _ in pairs],
            np.array([np.broadcast_to(error, np.shape(value)) for value, error in pairs]))


class _Estimate(NamedTuple):
    value: float
    error: float


class Estimate(_Number, _Estimate):
    """A real value, and an estimate from above of its absolute error.

    To a tuple and to NumPy's functions it is the pair (value, error). In arithmetic, in float()
    and formats, beside < or >, and as an argument in this package, it is a number.
    """

    __slots__ = ()


class _Estimates(NamedTuple):
    value: NDArray[Any]
    error: NDArray[np.float64]


class Estimates(_Number, _Estimates):
    """The same for an array, real or complex."""

    __slots__ = ()


class _Scaled(NamedTuple):
    mantissa: NDArray[np.complex128]
    error: NDArray[np.float64]
    exponent: NDArray[np.intc]


class Scaled(_Tuple, _Scaled):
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
