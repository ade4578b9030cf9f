"""Changes of gauge."""
import ctypes
from typing import Any, Callable, List, Literal, Optional, SupportsFloat

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _c
from .options import Options, Settings
from .orbit import Orbit
from .results import Estimates, estimates

_Callback = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_double, ctypes.c_double,
                             ctypes.POINTER(ctypes.c_double), ctypes.c_void_p)


def gauge_force(orbit: Orbit, t: SupportsFloat, xi: ArrayLike, xi_dot: ArrayLike,
                xi_ddot: ArrayLike) -> NDArray[np.float64]:
    """The change of the contravariant force by a gauge vector; the dots are by proper time."""
    change = np.zeros(4)
    _c.call("gauge_force", _c.typed(orbit, Orbit), _c.real(t),
            *(_c.reals(vector, (4,)) for vector in (xi, xi_dot, xi_ddot)), change)
    return change


def gauge_force_helical(orbit: Orbit, xi: ArrayLike) -> NDArray[np.float64]:
    """The same on a circular equatorial orbit, for a xi that shares its helical symmetry."""
    change = np.zeros(4)
    _c.call("gauge_force_helical", _c.typed(orbit, Orbit), _c.reals(xi, (4,)), change)
    return change


def gauge_vector(a: SupportsFloat, m: int, omega: SupportsFloat,
                 wave: Literal["outgoing", "ingoing"], source: Callable[[float, float], ArrayLike],
                 r: SupportsFloat, theta: SupportsFloat,
                 options: Optional[Options] = None) -> Estimates:
    """The tetrad components of the vector from a Lorenz-gauge mode to the ingoing radiation gauge.

    source(r, theta) gives h_ll, its theta derivative, h_ln, h_lm and h along l and conj(m).
    """
    failures: List[BaseException] = []

    def fill(radius: float, angle: float, out: Any, _: Any) -> bool:
        try:
            np.ctypeslib.as_array(out, (10,)).view(complex)[:] = _c.plain(source(radius, angle))
        except BaseException as failure:
            failures.append(failure)
        return bool(failures)

    settings, xi = Settings(options), np.zeros(4, _c.COMPLEX_ESTIMATE)
    outcome = settings.attempt(
        "gauge_vector", _c.real(a), _c.integer(m), _c.real(omega),
        _c.choice(wave, "outgoing", "ingoing"), _Callback(fill), None, _c.real(r), _c.real(theta),
        settings, xi)
    if failures:
        raise failures[0]
    _c.check(outcome)
    return estimates(xi)
