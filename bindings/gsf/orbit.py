"""Bound geodesics."""
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _c
from .results import Estimates, estimates


class Trajectory(NamedTuple):
    """The position, the four-velocity (along a last axis) and the Mino phases."""

    t: NDArray[np.float64]
    r: NDArray[np.float64]
    theta: NDArray[np.float64]
    phi: NDArray[np.float64]
    u: NDArray[np.float64]
    q_r: NDArray[np.float64]
    q_theta: NDArray[np.float64]


class Orbit(_c.Handle):
    """The geodesic with spin a, semi-latus rectum p, eccentricity e and x = cos(inclination)."""

    def __init__(self, a: float, p: float, e: float = 0, x: float = 1) -> None:
        super().__init__("orbit", a, p, e, x)
        _c.call("orbit_create", *map(_c.real, (a, p, e, x)), self._slot)
        self.a, self.p, self.e, self.x = a, p, e, x
        (self.energy, self.lz, self.carter, self.omega_r, self.omega_theta, self.omega_phi, self.z0,
         self.gamma, self.omega_r_square) = (_c.estimate("orbit_get", self, i) for i in range(9))

    def __repr__(self) -> str:
        return f"Orbit(a={self.a}, p={self.p}, e={self.e}, x={self.x})"

    def trajectory(self, time: ArrayLike, mino: bool = False) -> Trajectory:
        """The state at coordinate times, or at Mino times."""
        name = "orbit_evaluate_mino" if mino else "orbit_evaluate"
        states = _c.each(_c.STATE, lambda t, out: _c.call(name, self, _c.real(t), out), time)
        return Trajectory(*(states[field].copy() for field in Trajectory._fields))


def separatrix(a: ArrayLike, e: ArrayLike = 0, x: ArrayLike = 1) -> Estimates:
    """The p of the last stable orbit."""
    return estimates(_c.each(
        _c.ESTIMATE, lambda *v: _c.call("orbit_separatrix", *map(_c.real, v[:3]), v[3]), a, e, x))
