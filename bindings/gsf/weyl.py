"""Amplitudes, fluxes and Weyl scalars of an orbit."""
from typing import Any, Dict, Literal, NamedTuple, Optional, Tuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _c
from .options import Options, Settings
from .orbit import Orbit
from .points import Alone, Field, evaluate_many
from .results import Estimate, Estimates, Scaled, estimates, scaled


class Modes(NamedTuple):
    """Frequencies, amplitudes and fluxes. The keys of `flux` are those of Weyl.flux()."""

    omega: Estimates
    z_in: Scaled
    z_up: Scaled
    flux: Dict[str, Estimates]


class Weyl(_c.Handle):
    """The retarded fields: s = 2 is psi0, and s = -2 is psi4.

    For a unit charge, s = 1 is phi0, s = -1 is phi2, and s = 0 is a scalar field.
    """

    def __init__(self, orbit: Orbit, options: Optional[Options] = None) -> None:
        super().__init__("weyl", orbit, options)
        self._settings = Settings(options)
        _c.call("weyl_create", _c.typed(orbit, Orbit), self._settings, self._slot)

    def modes(self, s: int, ell: ArrayLike, m: ArrayLike, k: ArrayLike = 0,
              n: ArrayLike = 0) -> Modes:
        """Any modes, without their mirrors. It is fastest if k or n varies along the last axis."""
        indices = _c.mode_indices(ell, m, k, n)
        out = np.zeros(indices.shape[:-1], _c.MODE)
        self._settings.run("weyl_modes", self, _c.integer(s), _c.size(out), indices, out)
        return Modes(estimates(out["omega"]), scaled(out["z_in"]), scaled(out["z_up"]),
                     {name: estimates(out["flux"][name]) for name in _c.FLUX_NAMES})

    def flux(self, s: int = -2) -> Dict[str, Estimate]:
        """edot_inf, edot_hor, lzdot_inf, lzdot_hor, qdot_inf and qdot_hor, over all modes."""
        out = np.zeros((), _c.FLUXES)
        self._settings.run("weyl_flux_of_spin", self, _c.integer(s), out, None)
        return {name: Estimate(*out[name].item()) for name in _c.FLUX_NAMES}

    def resonant_flux(self, radial: int, polar: int, q_theta: ArrayLike) -> Dict[str, Estimates]:
        """The same on the resonance radial : polar, for polar phases at periastron."""
        phases = _c.reals(q_theta)
        out = np.zeros(phases.shape, _c.FLUXES)
        self._settings.run("weyl_resonant_flux", self, _c.integer(radial), _c.integer(polar),
                           _c.size(out), phases, out)
        return {name: estimates(out[name]) for name in _c.FLUX_NAMES}

    def _many(self, s: int, points: NDArray[Any], alone: Optional[Alone] = None) -> Field:
        return evaluate_many(self._settings, "weyl", _c.COMPLEX_ESTIMATE, points, alone, self,
                             _c.integer(s))

    def evaluate(self, s: int, t: ArrayLike, r: ArrayLike, theta: ArrayLike,
                 phi: ArrayLike) -> Estimates:
        """The field at points off the worldline. A bad point raises."""
        return estimates(self._many(s, _c.points(t, r, theta, phi), lambda *v: self._settings.run(
            "weyl_evaluate", self, _c.integer(s), *v))[0])

    def evaluate_many(self, s: int, t: ArrayLike, r: ArrayLike, theta: ArrayLike,
                      phi: ArrayLike) -> Tuple[Estimates, NDArray[np.str_]]:
        """The same with each point's status, such as "ok". A bad point has an infinite error."""
        values, statuses = self._many(s, _c.points(t, r, theta, phi))
        return estimates(values), statuses

    def singular(self, s: int, t: ArrayLike, r: ArrayLike, theta: ArrayLike,
                 phi: ArrayLike) -> NDArray[np.complex128]:
        """Its singular part near the body."""
        return _c.each(np.dtype(complex), lambda *v: _c.call(
            "weyl_singular", self, _c.integer(s), _c.point(*v[:4]), v[4]), t, r, theta, phi)

    def axisymmetric_lmodes(self, side: Literal["in", "up"], lmax: int) -> Estimates:
        """The l-modes of the part of psi0 that is axisymmetric about the body, at a = 0."""
        out = np.zeros(_c.mode_count(lmax), _c.ESTIMATE)
        self._settings.run("weyl_axisymmetric_lmodes", self, _c.side(side), _c.integer(lmax), out)
        return estimates(out)

    def axisymmetric_limit(self) -> Estimate:
        """Their limit for large l."""
        return _c.estimate("weyl_axisymmetric_limit", self)
