"""The evolution of an orbit, and its waveform. Times are in units of the hole's mass."""
from typing import Any, NamedTuple, Optional, SupportsFloat, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _c
from .errors import InvalidArgumentError
from .force import Force, ForcePart, force_part
from .options import Options, Settings
from .orbit import Orbit, Phases, phases
from .results import Estimate, Estimates, estimates

#: G/c^3 and G/c^2 times the mass of the Sun.
SOLAR_MASS_SECONDS = 4.925490947641267e-6
SOLAR_MASS_GIGAPARSECS = 4.785415841587842e-23


class Rates(NamedTuple):
    """dp/dt, de/dt and dx/dt, per unit mass ratio."""

    pdot: Union[Estimate, Estimates]
    eccdot: Union[Estimate, Estimates]
    xdot: Union[Estimate, Estimates]


def rates(orbit: Orbit, options: Optional[Options] = None) -> Rates:
    """The average rates, from the fluxes."""
    settings, out = Settings(options), np.zeros((), _c.RATES)
    settings.run("rates_average", _c.typed(orbit, Orbit), settings, out)
    return Rates(*(Estimate(*pair) for pair in out.item()))


def osculating_rates(force: Force, q_r: ArrayLike = 0, q_theta: ArrayLike = 0,
                     part: ForcePart = "total") -> Rates:
    """The rates of the osculating geodesic under a part of a force, at some Mino phases."""
    out = _c.each(_c.RATES, lambda radial, polar, record: _c.call(
        "rates_osculating", _c.typed(force, Force), force_part(part), _c.real(radial),
        _c.real(polar), record), q_r, q_theta)
    return Rates(*(estimates(out[name]) for name in Rates._fields))


class InspiralState(NamedTuple):
    """The time, the elements, and the integrals over t of the three frequencies."""

    t: Estimates
    p: Estimates
    e: Estimates
    x: Estimates
    phase_r: Estimates
    phase_theta: Estimates
    phase_phi: Estimates


class Inspiral(_c.Handle):
    """The adiabatic inspiral of an orbit, until p is `end_gap` above the separatrix.

    It lasts for `duration`, and took the fluxes of `flux_count` orbits. The tolerance is 1e-6
    without options, or if theirs is None.
    """

    def __init__(self, orbit: Orbit, mass_ratio: SupportsFloat, options: Optional[Options] = None,
                 start: Optional[Phases] = None, end_gap: SupportsFloat = 1e-4) -> None:
        super().__init__("inspiral", orbit, mass_ratio, options, start, end_gap)
        settings = Settings(options, tolerance=1e-6)
        self.tolerance_met = settings.run(
            "inspiral_create", _c.typed(orbit, Orbit), phases(start), _c.real(mass_ratio),
            _c.real(end_gap), settings, self._slot)
        self.orbit = orbit
        self.flux_count = int(_c.library.gsf_inspiral_flux_count(self))
        self.duration = Estimate(*map(float, self.sample(1).t))

    def _states(self, name: str, where: ArrayLike) -> InspiralState:
        out = _c.each(_c.INSPIRAL_STATE,
                      lambda value, record: _c.call(name, self, _c.real(value), record), where)
        return InspiralState(*(estimates(out[name]) for name in InspiralState._fields))

    def sample(self, fraction: ArrayLike) -> InspiralState:
        """The states at fractions of the way, from 0 to 1, in a measure that suits a plot."""
        return self._states("inspiral_sample", fraction)

    def evaluate(self, t: ArrayLike) -> InspiralState:
        """The states at some times."""
        return self._states("inspiral_evaluate", t)


def strain_amplitudes(orbit: Orbit, ell: ArrayLike, m: ArrayLike, k: ArrayLike = 0,
                      n: ArrayLike = 0, options: Optional[Options] = None) -> Estimates:
    """H in h+ - i hx = -(mu/D) Sum H S exp(i m phi - i omega t), in the basis of the options."""
    settings, indices = Settings(options), _c.mode_indices(ell, m, k, n)
    out = np.zeros(indices.shape[:-1], _c.COMPLEX_ESTIMATE)
    settings.run("strain_amplitudes", _c.typed(orbit, Orbit), settings, _c.size(out), indices, out)
    return estimates(out)


class Strain(NamedTuple):
    """h+ and hx, times the distance over the small mass."""

    plus: Estimates
    cross: Estimates


class Waveform(_c.Handle):
    """The wave of a geodesic or of an inspiral in the direction (theta, phi).

    `start` is for a geodesic. A `duration` saves the work for the rest of an inspiral. The
    tolerance is 1e-3 without options, or if theirs is None.
    """

    def __init__(self, source: Union[Orbit, Inspiral], theta: SupportsFloat, phi: SupportsFloat = 0,
                 options: Optional[Options] = None, start: Optional[Phases] = None,
                 duration: SupportsFloat = np.inf) -> None:
        super().__init__("waveform", source, theta, phi, options, start, duration)
        settings = Settings(options, tolerance=1e-3)
        if not isinstance(source, Inspiral):
            call: Any = ("waveform_create", _c.typed(source, Orbit), phases(start))
        elif start is None:
            call = ("waveform_create_inspiral", source, _c.real(duration))
        else:
            raise InvalidArgumentError("give the initial phases to the Inspiral")
        self.tolerance_met = settings.run(*call, _c.real(theta), _c.real(phi), settings, self._slot)

    def evaluate(self, t: ArrayLike) -> Strain:
        """The strain at retarded times. Neighbours that are close in time share their work."""
        times: NDArray[Any] = _c.reals(t)
        out = np.zeros(times.shape, _c.STRAIN)
        # In pieces, between which Python sees Ctrl-C.
        for first in range(0, times.size, 1 << 14):
            piece = slice(first, first + (1 << 14))
            some = times.reshape(-1)[piece]
            _c.call("waveform_evaluate", self, _c.size(some), some, out.reshape(-1)[piece])
        return Strain(*(Estimates(out[name].copy(), out["error"].copy())
                        for name in Strain._fields))
