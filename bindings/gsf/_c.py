"""The C library, its structures as NumPy records, and how to call it."""
import ctypes
import importlib.util
import operator
import os
import warnings
from typing import Any, Callable, Dict, Literal, Optional, SupportsFloat, Tuple, Type, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import errors
from .results import Estimate, parts

_spec = importlib.util.find_spec("._libgsf", __package__)
if _spec is None or _spec.origin is None:
    raise ImportError("gsf is not built: install it with pip from the root of the source tree")
library = ctypes.CDLL(_spec.origin)


def _record(*fields: Any) -> "np.dtype[Any]":
    return np.dtype(list(fields), align=True)


def _reals(names: str) -> Tuple[Tuple[str, str], ...]:
    return tuple((name, "f8") for name in names.split())


def _estimated(names: str) -> Tuple[Tuple[str, Any], ...]:
    return tuple((name, ESTIMATE) for name in names.split())


FLUX_NAMES = ("edot_inf", "edot_hor", "lzdot_inf", "lzdot_hor", "qdot_inf", "qdot_hor")
ESTIMATE = _record(*_reals("value error"))
COMPLEX_ESTIMATE = _record(*_reals("re im error"))
SCALED = _record(*_reals("re im error"), ("exponent", np.intc))
POINT = _record(*_reals("t r theta phi"))
STATE = _record(*_reals("t r theta phi"), ("u", "f8", 4), *_reals("q_r q_theta"))
RADIAL_VALUE = _record(("value", SCALED), ("derivative", SCALED), ("dlog", COMPLEX_ESTIMATE))
SCATTERING = _record(*((name, SCALED) for name in ("incidence", "reflection", "transmission")))
ELEMENTS = _record(*_estimated("p e x"))
RATES = _record(*_estimated("pdot eccdot xdot"))
INSPIRAL_STATE = _record(*_estimated("t p e x phase_r phase_theta phase_phi"))
STRAIN = _record(*_reals("plus cross error"))
PLAN = _record(*_reals("a p e x mass_ratio time_to_plunge duration end_gap"), ("start", "f8", 3),
               ("phase_kind", np.intc))
MODEL_POINT = _record(*_reals("a p e x tolerance"), ("amplitudes", np.intc))
MODEL_SUMMARY = _record(
    ("sides", "f8", (4, 2)),
    *_reals("end_gap tolerance achieved amplitude_tolerance amplitude_achieved"),
    *((name, np.intc) for name in ("orbits", "amplitude_orbits", "modes")))
SCALAR_VALUE = _record(("force", ESTIMATE, 4), ("field", ESTIMATE))
SETTINGS = _record(*_reals("tolerance"), *(
    (name, np.intc) for name in "lmax gauge basis regularization frame escalation".split()))
FLUXES = _record(*((name, ESTIMATE) for name in FLUX_NAMES))
MODE = _record(("omega", ESTIMATE), ("z_in", SCALED), ("z_up", SCALED), ("flux", FLUXES))
AMPLITUDE = _record(("l", np.intc), ("m", np.intc), ("omega", "f8"), ("z", SCALED))
VECTOR = _record(("upper", ESTIMATE, 4), ("lower", ESTIMATE, 4))
METRIC_VALUE = _record(*(("d" * order + name, kind, (4,) * (2 + order))
                         for name, kind in (("h", ESTIMATE), ("tetrad", COMPLEX_ESTIMATE))
                         for order in range(3)))

SIDES: Tuple[Literal["in", "up"], ...] = ("in", "up")
OK, TOLERANCE_NOT_MET = 0, 1
_EXCEPTIONS: Dict[int, Type[errors.Error]] = {
    2: errors.InvalidArgumentError, 3: errors.NoOrbitError, 4: errors.NotSupportedError,
    5: errors.OutOfReachError, 6: errors.OutOfMemoryError, 8: errors.FileError,
    9: errors.BadDataError,
}

# A status and its message.
Outcome = Tuple[int, str]


def text(name: str) -> str:
    """What a function without arguments gives as a string."""
    function = getattr(library, name)
    function.restype = ctypes.c_char_p
    return str(function().decode())


def status_name(status: int) -> str:
    library.gsf_status_name.restype = ctypes.c_char_p
    return str(library.gsf_status_name(int(status)).decode())


def real(value: SupportsFloat) -> ctypes.c_double:
    return ctypes.c_double(float(value))


def plain(values: ArrayLike) -> NDArray[Any]:
    """An array in which each estimate is its value."""
    return np.asarray(parts(values)[0])


def reals(values: ArrayLike, shape: Optional[Tuple[int, ...]] = None) -> NDArray[np.float64]:
    array = plain(values)
    if array.dtype.kind == "c" or (shape is not None and array.shape != shape):
        raise errors.InvalidArgumentError(f"expected real numbers in the shape {shape or 'given'}")
    return np.array(array, float, order="C")


def size(array: NDArray[Any]) -> ctypes.c_size_t:
    return ctypes.c_size_t(array.size)


def path(name: "Union[str, os.PathLike[str]]") -> bytes:
    if b"\0" in os.fsencode(name):
        raise errors.InvalidArgumentError("the name of the file holds a NUL")
    return os.fsencode(name)


def integer(value: int) -> ctypes.c_int:
    """ctypes would wrap a large number round without a word."""
    if abs(operator.index(value)) >= 2**31:
        raise errors.InvalidArgumentError(f"{value} is out of range")
    return ctypes.c_int(operator.index(value))


def integers(values: ArrayLike) -> NDArray[np.intc]:
    array = np.asarray(values)
    if array.size and (array.dtype.kind not in "iu" or np.any(np.abs(array * 1.0) >= 2**31)):
        raise errors.InvalidArgumentError("mode numbers must be integers that fit a C int")
    return array.astype(np.intc)


def mode_count(lmax: int) -> int:
    """Room for the l-modes. The library refuses an lmax that is out of range before it writes."""
    return lmax + 1 if 0 <= lmax <= 1000 else 1


def mode_indices(*numbers: ArrayLike) -> NDArray[np.intc]:
    """An array of gsf_mode_index, with l, m, k and n along a last axis."""
    return np.ascontiguousarray(np.stack(np.broadcast_arrays(*map(integers, numbers)), axis=-1))


def choice(word: str, *words: str) -> ctypes.c_int:
    """The words are in the order of their enumeration."""
    if word not in words:
        raise errors.InvalidArgumentError(f"{word!r} is not one of {', '.join(words)}")
    return ctypes.c_int(words.index(word))


def side(word: str) -> ctypes.c_int:
    return choice(word, *SIDES)


def attempt(name: str, *arguments: Any) -> Outcome:
    """Calls gsf_NAME. Arrays are passed as pointers, and the gsf_error is added."""
    message = ctypes.create_string_buffer(256)
    passed = (ctypes.c_void_p(a.ctypes.data) if isinstance(a, np.ndarray) else a for a in arguments)
    status = getattr(library, "gsf_" + name)(*passed, message)
    return status, message.value.decode(errors="replace")


def check(outcome: Outcome) -> bool:
    """Raises or warns as the status demands, and says whether the tolerance was met."""
    status, message = outcome
    if status == TOLERANCE_NOT_MET:
        warnings.warn(message, errors.ToleranceWarning, stacklevel=4)
    elif status != OK:
        raise _EXCEPTIONS.get(status, errors.Error)(message)
    return status == OK


def call(name: str, *arguments: Any) -> None:
    check(attempt(name, *arguments))


def estimate(name: str, *arguments: Any) -> Estimate:
    out = np.zeros((), ESTIMATE)
    call(name, *arguments, out)
    return Estimate(float(out["value"]), float(out["error"]))


def each(kind: "np.dtype[Any]", fill: Callable[..., Any], *inputs: ArrayLike) -> NDArray[Any]:
    """Broadcasts the inputs, and calls fill(*elements, out) for each record of the result."""
    arrays = np.broadcast_arrays(*map(plain, inputs))
    out = np.zeros(arrays[0].size, kind)
    for i, elements in enumerate(zip(*(array.flat for array in arrays))):
        fill(*elements, out[i:i + 1])
    return out.reshape(arrays[0].shape)


def point(t: SupportsFloat, r: SupportsFloat, theta: SupportsFloat,
          phi: SupportsFloat) -> NDArray[Any]:
    return np.array((float(t), float(r), float(theta), float(phi)), POINT)


def points(*coordinates: ArrayLike) -> NDArray[Any]:
    """An array of gsf_point, from t, r, theta and phi."""
    columns = np.broadcast_arrays(*map(reals, coordinates))
    out = np.zeros(columns[0].shape, POINT)
    out["t"], out["r"], out["theta"], out["phi"] = columns
    return out


def borrowed(name: str, owner: "Handle") -> ctypes.c_void_p:
    """The pointer that gsf_NAME gives into a handle."""
    function = getattr(library, "gsf_" + name)
    function.restype = ctypes.c_void_p
    return ctypes.c_void_p(function(owner))


def to_bytes(noun: str, owner: "Handle") -> bytes:
    """What gsf_NOUN_to_bytes writes."""
    length = ctypes.c_size_t()
    call(noun + "_to_bytes", owner, ctypes.c_size_t(0), None, ctypes.byref(length))
    data = ctypes.create_string_buffer(length.value)
    call(noun + "_to_bytes", owner, length, data, ctypes.byref(length))
    return data.raw


class Handle:
    """Owns a C handle. It is pickled as its arguments, and built again where it arrives."""

    def __init__(self, noun: str, *arguments: Any) -> None:
        self._as_parameter_ = ctypes.c_void_p()
        self._free = getattr(library, f"gsf_{noun}_free")
        self._arguments = arguments

    @property
    def _slot(self) -> Any:
        return ctypes.byref(self._as_parameter_)

    def __del__(self) -> None:
        if hasattr(self, "_free"):
            self._free(self._as_parameter_)

    def __reduce__(self) -> Tuple[Any, ...]:
        return type(self), self._arguments


def typed(handle: Handle, kind: Type[Handle]) -> Handle:
    """C would take anything for a pointer."""
    if not isinstance(handle, kind):
        raise TypeError(f"expected a gsf.{kind.__name__}, not {type(handle).__name__}")
    return handle
