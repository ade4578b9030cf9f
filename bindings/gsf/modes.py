"""The angular and radial functions of one mode."""
from typing import Literal, NamedTuple, SupportsFloat

import numpy as np
from numpy.typing import ArrayLike

from . import _c
from .results import Estimates, Scaled, estimates, scaled


class Harmonic(_c.Handle):
    """The spin-weighted spheroidal harmonic with spheroidicity c = a omega."""

    def __init__(self, s: int, ell: int, m: int, c: SupportsFloat = 0) -> None:
        super().__init__("harmonic", s, ell, m, c)
        _c.call("harmonic_create", *map(_c.integer, (s, ell, m)), _c.real(c), self._slot)
        self.eigenvalue = _c.estimate("harmonic_eigenvalue", self)

    def evaluate(self, theta: ArrayLike, order: int = 0) -> Estimates:
        """S, or its theta derivative of order 1 to 4."""
        return estimates(_c.each(_c.ESTIMATE, lambda angle, out: _c.call(
            "harmonic_evaluate", self, _c.real(angle), _c.integer(order), out), theta))

    def mixing(self, j: ArrayLike) -> Estimates:
        """The coefficients of the spherical harmonics j."""
        return estimates(_c.each(_c.ESTIMATE, lambda index, out: _c.call(
            "harmonic_mixing", self, _c.integer(index), out), _c.integers(j)))


class RadialValue(NamedTuple):
    """R, dR/dr and their ratio."""

    value: Scaled
    derivative: Scaled
    dlog: Estimates


class Scattering(NamedTuple):
    """The amplitudes of the three waves of a solution."""

    incidence: Scaled
    reflection: Scaled
    transmission: Scaled


class Radial(_c.Handle):
    """The homogeneous solutions of the radial Teukolsky equation."""

    def __init__(self, s: int, ell: int, m: int, a: SupportsFloat, omega: SupportsFloat) -> None:
        super().__init__("radial", s, ell, m, a, omega)
        _c.call("radial_create", *map(_c.integer, (s, ell, m)), _c.real(a), _c.real(omega),
                self._slot)
        self.eigenvalue = _c.estimate("radial_eigenvalue", self)

    def evaluate(self, side: Literal["in", "up"], r: ArrayLike) -> RadialValue:
        """One solution at some radii, in one walk."""
        radii = _c.reals(r)
        values = np.zeros(radii.shape, _c.RADIAL_VALUE)
        _c.call("radial_evaluate_many", self, _c.side(side), _c.size(radii), radii, values)
        return RadialValue(scaled(values["value"]), scaled(values["derivative"]),
                           estimates(values["dlog"]))

    def amplitudes(self, side: Literal["in", "up"]) -> Scattering:
        """The scattering amplitudes of one solution, as gsf/radial.h defines them."""
        out = np.zeros((), _c.SCATTERING)
        _c.call("radial_amplitudes", self, _c.side(side), out)
        return Scattering(*(scaled(out[name]) for name in Scattering._fields))
