"""Models: the rates and the amplitudes, interpolated over a box of orbits."""
import ctypes
import functools
import os
from typing import Any, Callable, Iterable, Optional, SupportsFloat, Tuple, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _c
from .errors import InvalidArgumentError
from .options import Options, Settings

#: a, p, e, x, the tolerance, and whether it is for the amplitudes.
_Point = Tuple[float, float, float, float, float, int]
_Map = Callable[[Callable[[_Point], bytes], Iterable[_Point]], Iterable[bytes]]


def _interval(name: str, side: ArrayLike) -> Tuple[float, float]:
    ends = _c.reals(side)
    if ends.shape not in ((), (2,)):
        raise InvalidArgumentError(f"{name} must be a number, or a pair (low, high)")
    return float(ends.flat[0]), float(ends.flat[-1])


def _sample(options: Optional[Options], point: _Point) -> bytes:
    settings, sample = Settings(options), _c.Handle("sample")
    settings.run("sample_create", np.array(point, _c.MODEL_POINT), settings, sample._slot)
    return _c.to_bytes("sample", sample)


class Model(_c.Handle):
    """The rates over a box of orbits that is cut at `end_gap` above the separatrix.

    Each of a, p, e and x is a pair (low, high) or one number. The tolerance is 1e-6 without
    options, or if theirs is None. `amplitudes` is the tolerance of the waveforms that the model is
    to serve, or 0 for none. A `map`, such as that of a multiprocessing.Pool, shares out the work.

    It has the members of gsf_model_summary, with the box as `a`, `p`, `e`, `x` and `end_gap`.
    """

    def __init__(self, a: ArrayLike, p: ArrayLike, e: ArrayLike = 0, x: ArrayLike = 1,
                 options: Optional[Options] = None, amplitudes: SupportsFloat = 0,
                 end_gap: SupportsFloat = 1e-4, map: Optional[_Map] = None) -> None:
        super().__init__("model")
        sides = [end for name, side in zip("apex", (a, p, e, x)) for end in _interval(name, side)]
        settings = Settings(options, tolerance=1e-6)
        arguments = (np.array([*sides, float(end_gap)]), _c.real(amplitudes), settings, self._slot)
        if map is None:
            self._describe(settings.run("model_create", *arguments))
        else:
            _c.call("model_begin", *arguments)
            self._describe(self._refine(functools.partial(_sample, options), map))

    def _refine(self, sample: Callable[[_Point], bytes], share_out: _Map) -> bool:
        count, outcome = ctypes.c_size_t(), (_c.OK, "")
        while True:
            _c.call("model_wanted", self, ctypes.byref(count), ctypes.c_size_t(0), None)
            if not count.value:
                return _c.check(outcome)
            points, refined = np.zeros(count.value, _c.MODEL_POINT), _c.Handle("model")
            _c.call("model_wanted", self, ctypes.byref(count), count, points)
            data = b"".join(share_out(sample, points.tolist()))
            outcome = _c.attempt("model_refine", self, ctypes.c_size_t(len(data)), data,
                                 refined._slot)
            if outcome[0] > _c.TOLERANCE_NOT_MET:
                _c.check(outcome)
            self._as_parameter_, refined._as_parameter_ = (refined._as_parameter_,
                                                           self._as_parameter_)

    def _describe(self, tolerance_met: bool) -> None:
        out = np.zeros((), _c.MODEL_SUMMARY)
        _c.call("model_describe", self, out)
        self.tolerance_met = tolerance_met
        self.a, self.p, self.e, self.x = (_interval("", side) for side in out["sides"])
        self.end_gap = float(out["end_gap"])
        self.tolerance, self.achieved = float(out["tolerance"]), float(out["achieved"])
        self.amplitude_tolerance = float(out["amplitude_tolerance"])
        self.amplitude_achieved = float(out["amplitude_achieved"])
        self.orbits, self.amplitude_orbits = int(out["orbits"]), int(out["amplitude_orbits"])
        self.modes = int(out["modes"])

    @classmethod
    def _restore(cls, verb: str, warn: bool, *arguments: Any) -> "Model":
        model = cls.__new__(cls)
        _c.Handle.__init__(model, "model")
        outcome = _c.attempt("model_" + verb, *arguments, model._slot)
        quiet = outcome[0] == _c.TOLERANCE_NOT_MET and not warn
        model._describe(not quiet and _c.check(outcome))
        return model

    def save(self, path: "Union[str, os.PathLike[str]]") -> None:
        """Writes the file that `load` and gsf-calc read. It is replaced whole or not at all."""
        _c.call("model_save", self, _c.path(path))

    @classmethod
    def load(cls, path: "Union[str, os.PathLike[str]]") -> "Model":
        """Reads a saved model, and warns if it had missed its tolerance."""
        return cls._restore("load", True, _c.path(path))

    def to_bytes(self) -> bytes:
        """What `save` would write."""
        return _c.to_bytes("model", self)

    @classmethod
    def from_bytes(cls, data: bytes, warn: bool = True) -> "Model":
        """The same as `load`, from memory."""
        data = bytes(memoryview(data))
        return cls._restore("from_bytes", warn, ctypes.c_size_t(len(data)), data)

    def __reduce__(self) -> Tuple[Any, ...]:
        return type(self).from_bytes, (self.to_bytes(), False)


def optional(model: Optional[Model]) -> Optional[_c.Handle]:
    """A model for C, or NULL."""
    return None if model is None else _c.typed(model, Model)
