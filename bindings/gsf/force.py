"""The gravitational and the scalar self-force. Each is computed when it is made."""
import ctypes
import os
from typing import Any, Literal, NamedTuple, Optional, Tuple, Type, TypeVar, Union, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _c
from .options import Options, Settings, options_of
from .orbit import Orbit
from .results import Estimate, Estimates, estimates

ForcePart = Literal["total", "dissipative", "conservative", "reconstructed", "completion",
                    "dipole", "inside", "outside", "a", "b"]
_Kind = TypeVar("_Kind", bound="_Force")


def force_part(word: str) -> ctypes.c_int:
    return _c.choice(word, *get_args(ForcePart))


class _Force(_c.Handle):
    """What both forces share: `orbit`, `options`, `lmax`, `tolerance_met`, edot, lzdot and qdot."""

    _noun: str
    _record: "np.dtype[Any]"

    def __init__(self, orbit: Orbit, options: Optional[Options] = None) -> None:
        super().__init__(self._noun)
        settings = Settings(options)
        self._describe(settings.run(self._noun + "_create", _c.typed(orbit, Orbit), settings,
                                    self._slot))

    def _describe(self, tolerance_met: bool) -> None:
        self.tolerance_met = tolerance_met
        self.lmax = int(getattr(_c.library, f"gsf_{self._noun}_lmax")(self))
        orbit = _c.borrowed(self._noun + "_orbit", self)
        self.orbit = Orbit(*(_c.estimate("orbit_get", orbit, i).value for i in range(9, 13)))
        self.options = options_of(_c.borrowed(self._noun + "_settings", self))
        losses = np.zeros((3, 1), _c.ESTIMATE)
        self._find_losses(*losses)
        self.edot, self.lzdot, self.qdot = (Estimate(*loss.item()) for loss in losses)

    def _find_losses(self, *out: NDArray[Any]) -> None:
        _c.call(self._noun + "_losses", self, *out)

    @classmethod
    def _restore(cls: Type[_Kind], verb: str, warn: bool, *arguments: Any) -> _Kind:
        force = cls.__new__(cls)
        _c.Handle.__init__(force, cls._noun)
        outcome = _c.attempt(f"{cls._noun}_{verb}", *arguments, force._slot)
        force._describe((warn or outcome[0] != _c.TOLERANCE_NOT_MET) and _c.check(outcome))
        return force

    def save(self, path: "Union[str, os.PathLike[str]]") -> None:
        """Writes the file that `load` and gsf-calc read. It is replaced whole or not at all."""
        _c.call(self._noun + "_save", self, _c.path(path))

    @classmethod
    def load(cls: Type[_Kind], path: "Union[str, os.PathLike[str]]") -> _Kind:
        """Reads a saved force, and warns if it had missed its tolerance."""
        return cls._restore("load", True, _c.path(path))

    def to_bytes(self) -> bytes:
        """What `save` would write."""
        return _c.to_bytes(self._noun, self)

    @classmethod
    def from_bytes(cls: Type[_Kind], data: bytes, warn: bool = True) -> _Kind:
        """The same as `load`, from memory."""
        data = memoryview(data).tobytes()
        return cls._restore("from_bytes", warn, ctypes.c_size_t(len(data)), data)

    def __reduce__(self) -> Tuple[Any, ...]:
        return type(self).from_bytes, (self.to_bytes(), False)

    def _evaluate(self, q_r: ArrayLike, q_theta: ArrayLike, part: str) -> NDArray[Any]:
        which = force_part(part)
        return _c.each(self._record, lambda radial, polar, out: _c.call(
            self._noun + "_evaluate", self, which, _c.real(radial), _c.real(polar), out),
            q_r, q_theta)

    def _lmode(self, side: str, ell: ArrayLike, q_r: ArrayLike, q_theta: ArrayLike) -> NDArray[Any]:
        return _c.each(self._record, lambda index, radial, polar, out: _c.call(
            self._noun + "_lmode", self, _c.side(side), _c.integer(index), _c.real(radial),
            _c.real(polar), out), _c.integers(ell), q_r, q_theta)

    def fourier(self, nmax: int, kmax: int = 0, part: ForcePart = "total") -> Estimates:
        """The coefficients of exp(i n q_r + i k q_theta) in the covariant components c.

        They are indexed [n + nmax, k + kmax, c].
        """
        limits = [_c.integer(nmax), _c.integer(kmax)]
        out = np.zeros((2 * _c.mode_count(nmax) - 1, 2 * _c.mode_count(kmax) - 1, 4),
                       _c.COMPLEX_ESTIMATE)
        _c.call(self._noun + "_fourier", self, force_part(part), *limits, out)
        return estimates(out)


class Vector(NamedTuple):
    """Contravariant and covariant components, with t, r, theta and phi along the last axis."""

    upper: Estimates
    lower: Estimates


def _vector(records: NDArray[Any]) -> Vector:
    return Vector(estimates(records["upper"]), estimates(records["lower"]))


class Force(_Force):
    """The self-acceleration on any bound orbit, and the average losses edot, lzdot and qdot."""

    _noun, _record = "force", _c.VECTOR

    def _find_losses(self, *out: NDArray[Any]) -> None:
        super()._find_losses(*out[:2])
        _c.call("force_carter_loss", self, out[2])

    def evaluate(self, q_r: ArrayLike = 0, q_theta: ArrayLike = 0,
                 part: ForcePart = "total") -> Vector:
        """A part of the force at some Mino phases."""
        return _vector(self._evaluate(q_r, q_theta, part))

    def lmode(self, side: Literal["in", "up"], ell: ArrayLike, q_r: ArrayLike = 0,
              q_theta: ArrayLike = 0) -> Vector:
        """The unregularized l-modes from one side."""
        return _vector(self._lmode(side, ell, q_r, q_theta))


class ScalarValue(NamedTuple):
    """The covariant force, with t, r, theta and phi along the last axis, and the regular field."""

    lower: Estimates
    field: Estimates


def _scalar_value(records: NDArray[Any]) -> ScalarValue:
    return ScalarValue(estimates(records["force"]), estimates(records["field"]))


class ScalarForce(_Force):
    """The self-force on a unit scalar charge, and the average losses edot, lzdot and qdot."""

    _noun, _record = "scalar_force", _c.SCALAR_VALUE

    def evaluate(self, q_r: ArrayLike = 0, q_theta: ArrayLike = 0,
                 part: ForcePart = "total") -> ScalarValue:
        """A part of the force and of the field at some Mino phases."""
        return _scalar_value(self._evaluate(q_r, q_theta, part))

    def lmode(self, side: Literal["in", "up"], ell: ArrayLike, q_r: ArrayLike = 0,
              q_theta: ArrayLike = 0) -> ScalarValue:
        """The unregularized l-modes from one side."""
        return _scalar_value(self._lmode(side, ell, q_r, q_theta))
