"""Amplitudes, fluxes and Weyl scalars of an orbit."""
import ctypes
from typing import Dict, NamedTuple, Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _c
from .options import Options, Settings
from .orbit import Orbit
from .results import Estimate, Estimates, Scaled, estimates, scaled


class Modes(NamedTuple):
    """Frequencies, amplitudes and fluxes. The keys of `flux` are those of Weyl.flux()."""

    omega: Estimates
    z_in: Scaled
    z_up: Scaled
    flux: Dict[str, Estimates]


class Weyl(_c.Handle):
    """The retarded Weyl scalars: s = 2 is psi0, and s = -2 is psi4."""

    def __init__(self, orbit: Orbit, options: Optional[Options] = None) -> None:
        super().__init__("weyl", orbit, options)
        self._settings = Settings(options)
        _c.call("weyl_create", _c.typed(orbit, Orbit), self._settings, self._slot)

    def modes(self, s: int, ell: ArrayLike, m: ArrayLike, k: ArrayLike = 0,
              n: ArrayLike = 0) -> Modes:
        """Any modes, without their mirrors. It is fastest if k or n varies along the last axis."""
        numbers = np.broadcast_arrays(*map(_c.integers, (ell, m, k, n)))
        indices = np.ascontiguousarray(np.stack(numbers, axis=-1))
        out = np.zeros(indices.shape[:-1], _c.MODE)
        count = ctypes.c_size_t(out.size)
        self._settings.run("weyl_modes", self, _c.integer(s), count, indices, out)
        return Modes(estimates(out["omega"]), scaled(out["z_in"]), scaled(out["z_up"]),
                     {name: estimates(out["flux"][name]) for name in _c.FLUX_NAMES})

    def flux(self) -> Dict[str, Estimate]:
        """edot_inf, edot_hor, lzdot_inf, lzdot_hor, qdot_inf and qdot_hor, over all modes."""
        out = np.zeros((), _c.FLUXES)
        self._settings.run("weyl_flux", self, out, None)
        return {name: Estimate(*out[name].item()) for name in _c.FLUX_NAMES}

    def evaluate(self, s: int, t: ArrayLike, r: ArrayLike, theta: ArrayLike,
                 phi: ArrayLike) -> Estimates:
        """The scalar at points off the worldline."""
        return estimates(_c.each(_c.COMPLEX_ESTIMATE, lambda *v: self._settings.run(
            "weyl_evaluate", self, _c.integer(s), _c.point(*v[:4]), v[4]), t, r, theta, phi))

    def singular(self, s: int, t: ArrayLike, r: ArrayLike, theta: ArrayLike,
                 phi: ArrayLike) -> NDArray[np.complex128]:
        """Its singular part near the body."""
        return _c.each(np.dtype(complex), lambda *v: _c.call(
            "weyl_singular", self, _c.integer(s), _c.point(*v[:4]), v[4]), t, r, theta, phi)
