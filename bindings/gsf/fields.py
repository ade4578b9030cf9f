"""The Hertz potential and the metric perturbation."""
import ctypes
from typing import Any, Literal, NamedTuple, Optional, Tuple, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _c
from .options import Options, Settings
from .orbit import Orbit
from .results import Estimates, Scaled, estimates

# The spin of the hole, s, the side, and an array of gsf_amplitude.
_GivenModes = Tuple[float, int, str, NDArray[Any]]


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
                ctypes.c_size_t(modes.size), modes, self._settings, self._slot)

    @classmethod
    def from_modes(cls, a: float, s: int, side: Literal["in", "up"], ell: ArrayLike, m: ArrayLike,
                   omega: ArrayLike, z: Union[ArrayLike, Scaled],
                   options: Optional[Options] = None) -> "Hertz":
        """The potential of your own amplitudes z of psi0 (s = 2) or psi4 (s = -2)."""
        parts: Tuple[Any, ...] = z if isinstance(z, Scaled) else (z, 0, 0)
        columns = np.broadcast_arrays(_c.integers(ell), _c.integers(m), omega, *parts)
        modes = np.zeros(columns[0].shape, _c.AMPLITUDE)
        modes["l"], modes["m"], modes["omega"] = columns[:3]
        modes["z"]["re"], modes["z"]["im"] = columns[3].real, columns[3].imag
        modes["z"]["error"], modes["z"]["exponent"] = columns[4:]
        return cls((a, s, side, modes), options)

    def evaluate(self, t: ArrayLike, r: ArrayLike, theta: ArrayLike, phi: ArrayLike) -> Estimates:
        """Psi at some points."""
        return estimates(_c.each(_c.COMPLEX_ESTIMATE, lambda *v: self._settings.run(
            "hertz_evaluate", self, _c.point(*v[:4]), v[4]), t, r, theta, phi))


class MetricValue(NamedTuple):
    """After the axes of the points come the two of h, then those of any derivatives."""

    h: Estimates
    dh: Estimates
    ddh: Estimates
    tetrad: Estimates
    dtetrad: Estimates
    ddtetrad: Estimates


class Metric(_c.Handle):
    """The perturbation that a potential gives, completed if that is an orbit's."""

    def __init__(self, hertz: Hertz) -> None:
        super().__init__("metric", hertz)
        _c.call("metric_create", _c.typed(hertz, Hertz), self._slot)
        self._settings = hertz._settings

    def evaluate(self, t: ArrayLike, r: ArrayLike, theta: ArrayLike,
                 phi: ArrayLike) -> MetricValue:
        """The perturbation at points off the axis and off the body's sphere."""
        values = _c.each(_c.METRIC_VALUE, lambda *v: self._settings.run(
            "metric_evaluate", self, _c.point(*v[:4]), v[4]), t, r, theta, phi)
        return MetricValue(*(estimates(values[name]) for name in MetricValue._fields))
