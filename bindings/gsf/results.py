"""Values with their errors."""
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Estimate(NamedTuple):
    """A real value, and an estimate from above of its absolute error."""

    value: float
    error: float


class Estimates(NamedTuple):
    """The same for an array, real or complex."""

    value: NDArray[Any]
    error: NDArray[np.float64]


class Scaled(NamedTuple):
    """mantissa * 2**exponent. The exponent is 0 wherever the size is from 1e-150 to 1e150."""

    mantissa: NDArray[np.complex128]
    error: NDArray[np.float64]
    exponent: NDArray[np.intc]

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
