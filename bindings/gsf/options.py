"""Settings, and the running of long calls."""
import ctypes
import logging
import threading
import time
from dataclasses import dataclass
from typing import Any, Callable, Dict, List, Literal, NamedTuple, Optional

import numpy as np

from . import _c

_WORDS = {"gauge": ("org", "irg"), "basis": ("spheroidal", "spherical"),
          "regularization": ("analytic", "matched"), "frame": ("none", "hole", "centre")}


class _Counts(NamedTuple):
    multipole: int
    quad: bool
    modes: int
    achieved: float


class Progress(_Counts):
    """The state of a running mode sum, or of a job of many. It unpacks as its first four members.

    `remaining` is in seconds: 0 while unknown, and infinite if the sum will not get there.
    `attainable` is the error to expect after ten more minutes, or at the end of `max_time`.
    """

    remaining = 0.0
    attainable = float("inf")

    def __repr__(self) -> str:
        return (f"{super().__repr__()[:-1]}, remaining={self.remaining:.3g}, "
                f"attainable={self.attainable:.1g})")


@dataclass(frozen=True)
class Options:
    """The settings of gsf/core.h. `progress` runs on a helper thread, and may raise to cancel.

    With `keep_best`, Ctrl-C ends a call like `max_time` does: with its best result and a warning.

    The tolerance is 1e-8 for every call, although without options an Inspiral has 1e-6 and a
    Waveform 1e-3. None leaves each call its own, as in Options(tolerance=None, threads=1).
    """

    tolerance: Optional[float] = 1e-8
    lmax: int = 0
    threads: int = 0
    gauge: Literal["org", "irg"] = "org"
    basis: Literal["spheroidal", "spherical"] = "spheroidal"
    regularization: Literal["analytic", "matched"] = "analytic"
    frame: Literal["none", "hole", "centre"] = "none"
    escalation: bool = True
    progress: Optional[Callable[[Progress], object]] = None
    max_time: float = 0
    keep_best: bool = False


class _Progress(ctypes.Structure):
    _fields_ = [("l", ctypes.c_int), ("quad", ctypes.c_int), ("modes", ctypes.c_double),
                ("achieved", ctypes.c_double), ("remaining", ctypes.c_double),
                ("attainable", ctypes.c_double)]


def options_of(settings: ctypes.c_void_p) -> Options:
    """From a gsf_settings."""
    record = np.frombuffer(ctypes.string_at(settings, _c.SETTINGS.itemsize), _c.SETTINGS)[0]
    words: Dict[str, Any] = {name: words[record[name]] for name, words in _WORDS.items()}
    return Options(float(record["tolerance"]), int(record["lmax"]),
                   escalation=bool(record["escalation"]), **words)


def advice(options: Options, remaining: float, attainable: float) -> str:
    """What to say of a forecast, if the tolerance is hopeless and a looser one would help."""
    budget = float(options.max_time)
    if options.lmax or not (remaining > (3 * budget or 3600) and attainable < 0.1):
        return ""
    if remaining == float("inf"):
        return f"at this rate the tolerance is out of reach. About {attainable:.0e} can be had"
    return (f"at this rate the tolerance takes another {remaining:.2g} s. About {attainable:.0e} "
            f"can be had in {'max_time' if budget else 'ten minutes'}")


class _Call(threading.Thread):
    """A long call has a thread of its own, so that the caller's stays free to see Ctrl-C."""

    def __init__(self, options: Options, name: str, *arguments: Any) -> None:
        super().__init__(target=self._work, args=(name, *arguments))
        self.options = options
        self.sum_start, self.last_l, self.advised = time.monotonic(), 0, False
        self.failure: Optional[BaseException] = None
        self.outcome: _c.Outcome = (_c.OK, "")
        self.done = threading.Event()

    def _work(self, name: str, *arguments: Any) -> None:
        try:
            self.outcome = _c.attempt(name, *arguments)
        except Exception as failure:
            self.failure = failure
        finally:
            self.done.set()

    def finish(self) -> _c.Outcome:
        try:
            self.start()
            self.done.wait()
        except BaseException as interruption:
            self.failure = interruption
            if self.ident is not None:
                self.done.wait()
        kept = (self.options.keep_best and isinstance(self.failure, KeyboardInterrupt)
                and self.done.is_set() and self.outcome[0] == _c.TOLERANCE_NOT_MET)
        if self.failure is not None and not kept:
            raise self.failure
        return self.outcome

    def report(self, now: _Progress) -> None:
        # The first forecasts of a sum are too rough, and one call may make many sums.
        if now.l < self.last_l:
            self.sum_start = time.monotonic()
        self.last_l = now.l
        if not self.advised and time.monotonic() > self.sum_start + 1:
            words = advice(self.options, now.remaining, now.attainable)
            if words:
                self.advised = True
                logging.getLogger("gsf").warning("gsf: %s", words)
        if self.options.progress is not None:
            progress = Progress(now.l, bool(now.quad), int(now.modes), now.achieved)
            progress.remaining, progress.attainable = now.remaining, now.attainable
            self.options.progress(progress)


@ctypes.CFUNCTYPE(ctypes.c_int, ctypes.POINTER(_Progress), ctypes.c_void_p)  # type: ignore[misc]
def _report(state: Any, _: Any) -> bool:
    call = threading.current_thread()
    if not isinstance(call, _Call):
        return False
    if call.failure is None:
        try:
            call.report(state.contents)
        except BaseException as failure:
            call.failure = failure
    return call.failure is not None


class Settings(_c.Handle):
    """Options as a C handle. `tolerance` is the default of the call."""

    def __init__(self, options: Optional[Options], tolerance: float = 1e-8) -> None:
        super().__init__("options", options, tolerance)
        self.options = options = options or Options(tolerance=None)
        _c.call("options_create", self._slot)
        values = {
            "tolerance": _c.real(tolerance if options.tolerance is None else options.tolerance),
            "lmax": _c.integer(options.lmax),
            "threads": _c.integer(options.threads),
            "escalation": _c.integer(bool(options.escalation)),
            "max_time": _c.real(options.max_time),
            "keep_best": _c.integer(bool(options.keep_best)),
            **{name: _c.choice(getattr(options, name), *words) for name, words in _WORDS.items()},
        }
        for name, value in values.items():
            _c.call("options_set_" + name, self, value)
        _c.call("options_set_progress", self, _report, None)

    def run(self, name: str, *arguments: Any) -> bool:
        """Makes a long call that Ctrl-C can stop. Says whether it met the tolerance."""
        return _c.check(self.attempt(name, *arguments))

    def attempt(self, name: str, *arguments: Any) -> _c.Outcome:
        return _Call(self.options, name, *arguments).finish()


def kernels() -> str:
    """The kernels in use, which the environment variable GSF_KERNELS may pick."""
    return _c.text("gsf_kernels")


def kernels_available() -> List[str]:
    """Those that this build has and this processor can run, from the slowest."""
    return _c.text("gsf_kernels_available").split()
