"""Bound geodesics."""
import ctypes
from typing import Any, List, NamedTuple, Optional, SupportsFloat, Tuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _c
from .errors import InvalidArgumentError
from .results import Estimate, Estimates, estimates


class Trajectory(NamedTuple):
    """The position, the four-velocity (along a last axis) and the Mino phases."""

    t: NDArray[np.float64]
    r: NDArray[np.float64]
    theta: NDArray[np.float64]
    phi: NDArray[np.float64]
    u: NDArray[np.float64]
    q_r: NDArray[np.float64]
    q_theta: NDArray[np.float64]


class Phases(NamedTuple):
    """The Mino phases and the azimuth at t = 0."""

    q_r: float = 0
    q_theta: float = 0
    phi: float = 0


def phases(start: Optional[Phases]) -> NDArray[np.float64]:
    """A gsf_phases."""
    return _c.reals(Phases() if start is None else start, (3,))


class Orbit(_c.Handle):
    """The geodesic with spin a, semi-latus rectum p, eccentricity e and x = cos(inclination).

    `errors` are those of p, e and x, where these were found from other data.
    """

    def __init__(self, a: SupportsFloat, p: SupportsFloat, e: SupportsFloat = 0,
                 x: SupportsFloat = 1) -> None:
        super().__init__("orbit", a, p, e, x)
        _c.call("orbit_create", *map(_c.real, (a, p, e, x)), self._slot)
        elements: List[Any] = [float(v) if isinstance(v, tuple) else v for v in (a, p, e, x)]
        self.a, self.p, self.e, self.x = elements
        (self.energy, self.lz, self.carter, self.omega_r, self.omega_theta, self.omega_phi, self.z0,
         self.gamma, self.omega_r_square) = (_c.estimate("orbit_get", self, i) for i in range(9))
        self.y = _c.estimate("orbit_get", self, 13)
        self.errors = (0.0, 0.0, 0.0)

    def __reduce__(self) -> Tuple[Any, ...]:
        return (*super().__reduce__(), {"errors": self.errors})

    @classmethod
    def _found(cls, a: SupportsFloat, elements: Any) -> "Orbit":
        p, e, x = (Estimate(*pair) for pair in elements.item())
        orbit = cls(a, p.value, e.value, x.value)
        orbit.errors = (p.error, e.error, x.error)
        return orbit

    @classmethod
    def _find(cls, name: str, a: SupportsFloat, *arguments: Any) -> "Orbit":
        found = np.zeros((), _c.ELEMENTS)
        _c.call("elements_" + name, _c.real(a), *arguments, found)
        return cls._found(a, found)

    @classmethod
    def from_constants(cls, a: SupportsFloat, energy: SupportsFloat, lz: SupportsFloat,
                       carter: SupportsFloat = 0) -> "Orbit":
        """The stable bound orbit with these E, Lz and Q."""
        return cls._find("from_constants", a, *map(_c.real, (energy, lz, carter)))

    @classmethod
    def from_y(cls, a: SupportsFloat, p: SupportsFloat, e: SupportsFloat,
               y: SupportsFloat) -> "Orbit":
        """The orbit with Y = Lz/sqrt(Lz^2 + Q) in place of x."""
        return cls._find("from_y", a, *map(_c.real, (p, e, y)))

    @classmethod
    def on_resonance(cls, a: SupportsFloat, e: SupportsFloat, x: SupportsFloat, radial: int,
                     polar: int) -> "Orbit":
        """The orbit with Omega_r : Omega_theta = radial : polar."""
        return cls._find("of_resonance", a, _c.real(e), _c.real(x), _c.integer(radial),
                         _c.integer(polar))

    @classmethod
    def from_frequencies(cls, a: SupportsFloat, omega_r: SupportsFloat, omega_theta: SupportsFloat,
                         omega_phi: SupportsFloat) -> List["Orbit"]:
        """The orbit with these frequencies, or the two that share them, less eccentric first."""
        found, count = np.zeros(2, _c.ELEMENTS), ctypes.c_int()
        _c.call("elements_from_frequencies", *map(_c.real, (a, omega_r, omega_theta, omega_phi)),
                found, ctypes.byref(count))
        return [cls._found(a, elements) for elements in found[:count.value]]

    @classmethod
    def from_state(cls, a: SupportsFloat, position: ArrayLike,
                   velocity: ArrayLike) -> Tuple["Orbit", Phases]:
        """The orbit through (t, r, theta, phi) along a four-velocity or dx/dt, and its phases.

        The t of the position plays no part: with these phases the body is there at t = 0.
        """
        found, start = np.zeros((), _c.ELEMENTS), np.zeros(3)
        _c.call("elements_from_state", _c.real(a), _c.reals(position, (4,)),
                _c.reals(velocity, (4,)), found, start)
        return cls._found(a, found), Phases(*start.tolist())

    def __repr__(self) -> str:
        return f"Orbit(a={self.a}, p={self.p}, e={self.e}, x={self.x})"

    def trajectory(self, time: ArrayLike, mino: bool = False,
                   start: Optional[Phases] = None) -> Trajectory:
        """The state at coordinate times, from the phases `start`, or at Mino times."""
        if mino and start is not None:
            raise InvalidArgumentError("initial phases go with coordinate times")
        call: Tuple[Any, ...] = (("orbit_evaluate_mino", self) if mino else
                                 ("orbit_evaluate_from", self, phases(start)))
        states = _c.each(_c.STATE, lambda t, out: _c.call(*call, _c.real(t), out), time)
        return Trajectory(*(states[field].copy() for field in Trajectory._fields))


def separatrix(a: ArrayLike, e: ArrayLike = 0, x: ArrayLike = 1) -> Estimates:
    """The p of the last stable orbit."""
    return estimates(_c.each(
        _c.ESTIMATE, lambda *v: _c.call("orbit_separatrix", *map(_c.real, v[:3]), v[3]), a, e, x))
