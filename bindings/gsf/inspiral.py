"""The evolution of an orbit, and its waveform. Times are in units of the hole's mass."""
import ctypes
import dataclasses
from typing import Any, Literal, NamedTuple, Optional, SupportsFloat, Tuple, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _c
from .errors import InvalidArgumentError
from .force import Force, ForcePart, force_part
from .model import Model, optional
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


def rates(orbit: Orbit, options: Optional[Options] = None, model: Optional[Model] = None) -> Rates:
    """The average rates, from the fluxes or from a model."""
    settings, out = Settings(options), np.zeros((), _c.RATES)
    if model is None:
        settings.run("rates_average", _c.typed(orbit, Orbit), settings, out)
    else:
        _c.call("rates_from_model", _c.typed(orbit, Orbit), optional(model), out)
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


class BeforePlunge(NamedTuple):
    """An orbit whose p is to be found: that from which an inspiral takes `time` to its end gap.

    An inspiral that runs backwards may have a time of 0.
    """

    a: float
    e: float = 0
    x: float = 1
    time: float = 0


class Inspiral(_c.Handle):
    """The adiabatic inspiral of an orbit, until p is `end_gap` above the separatrix (default 1e-4).

    A `duration` ends it sooner, and one below 0 runs it backwards from the orbit. With the
    `phase_kind` "time", `start` holds phase_r, phase_theta and phase_phi. A `model` gives the
    rates.

    It has its `orbit` at t = 0, lasts for `duration`, and took the fluxes of `flux_count` orbits.
    The tolerance is 1e-6 without options, or if theirs is None. A Waveform then refines a copy as
    far as it needs.
    """

    def __init__(self, orbit: Union[Orbit, BeforePlunge], mass_ratio: SupportsFloat,
                 options: Optional[Options] = None, start: Optional[Phases] = None,
                 end_gap: SupportsFloat = 0, duration: Optional[SupportsFloat] = None,
                 model: Optional[Model] = None,
                 phase_kind: Literal["mino", "time"] = "mino") -> None:
        super().__init__("inspiral", orbit, mass_ratio, options, start, end_gap, duration, model,
                         phase_kind)
        if isinstance(orbit, BeforePlunge):
            elements, time = (orbit.a, 0.0, orbit.e, orbit.x), orbit.time
        else:
            _c.typed(orbit, Orbit)
            elements, time = (orbit.a, orbit.p, orbit.e, orbit.x), 0
        if duration is not None and float(duration) == 0:
            raise InvalidArgumentError("the duration must not be 0")
        numbers = (*elements, mass_ratio, time, 0 if duration is None else duration, end_gap)
        plan = np.array((*map(float, numbers), phases(start),
                         _c.choice(phase_kind, "mino", "time").value), _c.PLAN)
        settings = Settings(options, tolerance=1e-6)
        self.tolerance_met = settings.run("inspiral_solve", plan, optional(model), settings,
                                          self._slot)
        self.initial_p = _c.estimate("inspiral_initial_p", self)
        self.orbit = (orbit if isinstance(orbit, Orbit)
                      else Orbit(orbit.a, self.initial_p.value, orbit.e, orbit.x))
        self.model = model
        self.flux_count = int(_c.library.gsf_inspiral_flux_count(self))
        self.duration = Estimate(*map(float, self.sample(1).t))
        self._refinable = options is None or options.tolerance is None

    @classmethod
    def rough(cls, orbit: Orbit, mass_ratio: SupportsFloat, options: Optional[Options] = None,
              *arguments: Any, **keywords: Any) -> "Inspiral":
        """One that only serves a Waveform, which will refine it. So it has a tolerance of 1e-2."""
        loose = dataclasses.replace(options or Options(), tolerance=1e-2)
        inspiral = cls(orbit, mass_ratio, loose, *arguments, **keywords)
        inspiral._refinable = True
        return inspiral

    def __reduce__(self) -> Tuple[Any, ...]:
        return type(self), self._arguments, {"_refinable": self._refinable}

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


class View(NamedTuple):
    """The direction of an observer from the hole. h+ + i hx is turned by exp(2 i polarization)."""

    theta: float
    phi: float = 0
    polarization: float = 0

    @classmethod
    def from_sky(cls, sky_theta: SupportsFloat, sky_phi: SupportsFloat, spin_theta: SupportsFloat,
                 spin_phi: SupportsFloat) -> "View":
        """From the ecliptic colatitudes and longitudes of the source and of the hole's axis."""
        out = np.zeros(3)
        _c.call("view_from_sky", *map(_c.real, (sky_theta, sky_phi, spin_theta, spin_phi)), out)
        return cls(*out.tolist())


class Units(NamedTuple):
    """What the library's time and strain are multiplied by, for seconds and the strain itself."""

    time: float
    strain: float

    @classmethod
    def of_observer(cls, mass: SupportsFloat, mass_ratio: SupportsFloat, distance: SupportsFloat,
                    redshift: SupportsFloat = 0) -> "Units":
        """For a hole of `mass` suns in its own frame, at a luminosity distance in gigaparsecs."""
        out = np.zeros(2)
        _c.call("units_of_observer", *map(_c.real, (mass, mass_ratio, distance, redshift)), out)
        return cls(*out.tolist())


def _mode_list(modes: Optional[ArrayLike]) -> Tuple[ctypes.c_size_t, Optional[NDArray[np.intc]]]:
    if modes is None:
        return ctypes.c_size_t(0), None
    numbers = np.ascontiguousarray(_c.integers(modes))
    if numbers.shape[1:] != (4,) or not len(numbers):
        raise InvalidArgumentError("modes must be a list of one or more (l, m, k, n)")
    return ctypes.c_size_t(len(numbers)), numbers


class Waveform(_c.Handle):
    """The wave of a geodesic or of an inspiral in the direction (theta, phi), or in a View.

    `start` is for a geodesic. A `duration` saves the work for the rest of an inspiral. `modes`
    lists the only (l, m, k, n) that are wanted, each of which brings its mirror. The amplitudes
    come from `model`, or from that of the inspiral, if it has them. The signal lies within `span`.

    The tolerance refers to the whole error of the strain. Without options, or if theirs is None, it
    is that of the model's amplitudes, or else 1e-3.
    """

    def __init__(self, source: Union[Orbit, Inspiral], theta: Union[SupportsFloat, View],
                 phi: SupportsFloat = 0, options: Optional[Options] = None,
                 start: Optional[Phases] = None, duration: SupportsFloat = np.inf,
                 modes: Optional[ArrayLike] = None, model: Optional[Model] = None) -> None:
        super().__init__("waveform", source, theta, phi, options, start, duration, modes, model)
        if isinstance(theta, View) and float(phi) != 0:
            raise InvalidArgumentError("a View has its own phi")
        view = _c.reals(theta if isinstance(theta, View) else (float(theta), float(phi), 0), (3,))
        if not isinstance(source, Inspiral):
            if model is not None:
                raise InvalidArgumentError("a model serves an Inspiral, and no geodesic")
            call: Any = ("waveform_observe_geodesic", _c.typed(source, Orbit), phases(start))
        elif start is None:
            model = source.model if model is None else model
            call = ("waveform_observe", source, ctypes.c_int(not source._refinable),
                    _c.real(duration), optional(model))
        else:
            raise InvalidArgumentError("give the initial phases to the Inspiral")
        settings = Settings(options, tolerance=(model and model.amplitude_tolerance) or 1e-3)
        self.tolerance_met = settings.run(*call, view, *_mode_list(modes), settings, self._slot)
        span = np.zeros(2)
        _c.call("waveform_span", self, span[:1], span[1:])
        self.span = (float(span[0]), float(span[1]))

    def evaluate(self, t: ArrayLike, pad: bool = False) -> Strain:
        """The strain at retarded times. Neighbours that are close in time share their work.

        With `pad`, it is 0 after the plunge.
        """
        times: NDArray[Any] = _c.reals(t)
        out = np.zeros(times.shape, _c.STRAIN)
        verb = "waveform_evaluate_padded" if pad else "waveform_evaluate"
        # In pieces, between which Python sees Ctrl-C.
        for first in range(0, times.size, 1 << 14):
            piece = slice(first, first + (1 << 14))
            some = times.reshape(-1)[piece]
            _c.call(verb, self, _c.size(some), some, out.reshape(-1)[piece])
        return Strain(*(Estimates(out[name].copy(), out["error"].copy())
                        for name in Strain._fields))
