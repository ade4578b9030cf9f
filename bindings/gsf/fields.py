"""The Hertz potential and the metric perturbation."""
from typing import Any, Literal, Optional, SupportsFloat, Tuple, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _c
from .metric_value import MetricValue, PackedMetricValue, metric_value
from .options import Options, Settings
from .orbit import Orbit
from .points import Alone, Field, evaluate_many, status_names
from .results import Estimates, Scaled, estimates, parts, scaled

# The spin of the hole, s, the side, and an array of gsf_amplitude.
_GivenModes = Tuple[SupportsFloat, int, str, NDArray[Any]]


def _amplitudes(ell: ArrayLike, m: ArrayLike, omega: ArrayLike,
                z: Union[ArrayLike, Scaled]) -> NDArray[Any]:
    of_z: Tuple[Any, ...] = z if isinstance(z, Scaled) else (*parts(z), 0)
    columns = np.broadcast_arrays(_c.integers(ell), _c.integers(m), _c.plain(omega), *of_z)
    modes = np.zeros(columns[0].shape, _c.AMPLITUDE)
    modes["l"], modes["m"], modes["omega"] = columns[:3]
    modes["z"]["re"], modes["z"]["im"] = columns[3].real, columns[3].imag
    modes["z"]["error"], modes["z"]["exponent"] = columns[4:]
    return modes


class Hertz(_c.Handle):
    """The Hertz potential of an orbit, in the gauge of the options."""

    def __init__(self, source: Union[Orbit, _GivenModes],
                 options: Optional[Options] = None) -> None:
        super().__init__("hertz", source, options)
        self._settings = Settings(options)
        if isinstance(source, Orbit):
            _c.call("hertz_create", source, self._settings, self._slot)
            return
        a, s, side, modes = source
        modes = np.ascontiguousarray(modes, _c.AMPLITUDE)
        _c.call("hertz_create_from_modes", _c.real(a), _c.integer(s), _c.side(side),
                _c.size(modes), modes, self._settings, self._slot)

    @classmethod
    def from_modes(cls, a: SupportsFloat, s: int, side: Literal["in", "up"], ell: ArrayLike,
                   m: ArrayLike, omega: ArrayLike, z: Union[ArrayLike, Scaled],
                   options: Optional[Options] = None) -> "Hertz":
        """The potential of your own amplitudes z of psi0 (s = 2) or psi4 (s = -2)."""
        return cls((a, s, side, _amplitudes(ell, m, omega, z)), options)

    @staticmethod
    def invert(a: SupportsFloat, s: int, side: Literal["in", "up"], gauge: Literal["org", "irg"],
               ell: ArrayLike, m: ArrayLike, omega: ArrayLike, z: Union[ArrayLike, Scaled],
               mirror: Union[ArrayLike, Scaled]) -> Scaled:
        """The potential's amplitudes from those of a Weyl scalar, and of the modes -m, -omega."""
        return scaled(_c.each(_c.SCALED, lambda mode, other, out: _c.call(
            "hertz_invert", _c.real(a), _c.integer(s), _c.side(side),
            _c.choice(gauge, "org", "irg"), np.array(mode), np.array(other["z"]), out),
            _amplitudes(ell, m, omega, z), _amplitudes(ell, m, omega, mirror)))

    def modes(self, s: int, side: Literal["in", "up"], ell: ArrayLike, m: ArrayLike,
              k: ArrayLike = 0, n: ArrayLike = 0) -> Scaled:
        """The amplitudes of an orbit's potential, from its Weyl scalar of spin s."""
        return scaled(_c.each(_c.SCALED, lambda *v: self._settings.run(
            "hertz_mode", self, _c.integer(s), _c.side(side), _c.mode_indices(*v[:4]), v[4]),
            ell, m, k, n))

    def _many(self, points: NDArray[Any], alone: Optional[Alone] = None) -> Field:
        return evaluate_many(self._settings, "hertz", _c.COMPLEX_ESTIMATE, points, alone, self)

    def evaluate(self, t: ArrayLike, r: ArrayLike, theta: ArrayLike, phi: ArrayLike) -> Estimates:
        """Psi at some points. A bad point raises."""
        return estimates(self._many(_c.points(t, r, theta, phi),
                                    lambda *v: self._settings.run("hertz_evaluate", self, *v))[0])

    def evaluate_many(self, t: ArrayLike, r: ArrayLike, theta: ArrayLike,
                      phi: ArrayLike) -> Tuple[Estimates, NDArray[np.str_]]:
        """The same with each point's status, such as "ok". A bad point has an infinite error."""
        values, statuses = self._many(_c.points(t, r, theta, phi))
        return estimates(values), statuses


class Metric(_c.Handle):
    """The perturbation that a potential gives, completed if that is an orbit's."""

    def __init__(self, hertz: Hertz) -> None:
        super().__init__("metric", hertz)
        _c.call("metric_create", _c.typed(hertz, Hertz), self._slot)
        self._settings = hertz._settings

    def evaluate(self, t: ArrayLike, r: ArrayLike, theta: ArrayLike,
                 phi: ArrayLike) -> MetricValue:
        """The perturbation at points off the axis and off the body's sphere. A bad point raises."""
        values, _ = evaluate_many(
            self._settings, "metric", _c.METRIC_VALUE, _c.points(t, r, theta, phi),
            lambda *v: self._settings.run("metric_evaluate", self, *v), self, _c.integer(2))
        return metric_value(values)

    def evaluate_many(self, t: ArrayLike, r: ArrayLike, theta: ArrayLike, phi: ArrayLike,
                      order: int = 0) -> Tuple[MetricValue, NDArray[np.str_]]:
        """The same with each point's status, such as "ok", and derivatives up to `order`.

        This is the one for pictures: h, and the other members, take their memory on first use.
        A bad point has infinite errors. So have the higher derivatives, whose arrays are read-only.
        """
        points = _c.points(t, r, theta, phi)
        packed = np.zeros((points.size, {1: 50, 2: 150}.get(order, 10)), _c.ESTIMATE)
        codes = np.zeros(points.shape, np.intc)
        outcome = self._settings.attempt("metric_evaluate_packed", self, _c.integer(order),
                                         _c.size(points), points, packed, codes)
        if outcome[0] != _c.TOLERANCE_NOT_MET:
            _c.check(outcome)
        return PackedMetricValue(self, order, points, packed), status_names(codes)

    def lmodes(self, side: Literal["in", "up"], t: SupportsFloat, r: SupportsFloat,
               theta: SupportsFloat, phi: SupportsFloat, lmax: int) -> MetricValue:
        """The l-modes of the reconstructed part from one side, along a first axis."""
        out = np.zeros(_c.mode_count(lmax), _c.METRIC_VALUE)
        self._settings.run("metric_lmodes", self, _c.side(side), _c.point(t, r, theta, phi),
                           _c.integer(lmax), out)
        return metric_value(out)

    def completion(self, side: Literal["in", "up"], t: ArrayLike, r: ArrayLike, theta: ArrayLike,
                   phi: ArrayLike) -> MetricValue:
        """The completion of one side alone."""
        return metric_value(_c.each(_c.METRIC_VALUE, lambda *v: _c.call(
            "metric_completion", self, _c.side(side), _c.point(*v[:4]), v[4]), t, r, theta, phi))
