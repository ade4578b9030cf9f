"""Settings, and the running of long calls."""
import ctypes
import threading
from dataclasses import dataclass
from typing import Any, Callable, Literal, NamedTuple, Optional

from . import _c


class Progress(NamedTuple):
    """The state of a running mode sum."""

    multipole: int
    quad: bool
    modes: int
    achieved: float


@dataclass(frozen=True)
class Options:
    """The settings of gsf/core.h. `progress` runs on a helper thread, and may raise to cancel."""

    tolerance: float = 1e-8
    lmax: int = 0
    threads: int = 0
    gauge: Literal["org", "irg"] = "org"
    basis: Literal["spheroidal", "spherical"] = "spheroidal"
    regularization: Literal["analytic", "matched"] = "analytic"
    frame: Literal["none", "hole", "centre"] = "none"
    escalation: bool = True
    progress: Optional[Callable[[Progress], object]] = None


class _Progress(ctypes.Structure):
    _fields_ = [("l", ctypes.c_int), ("quad", ctypes.c_int), ("modes", ctypes.c_double),
                ("achieved", ctypes.c_double)]


class _Call(threading.Thread):
    """A long call has a thread of its own, so that the caller's stays free to see Ctrl-C.

    OpenMP's team ends with that thread, and so a later fork() inherits none.
    """

    def __init__(self, options: Options, name: str, *arguments: Any) -> None:
        super().__init__(target=self._work, args=(name, *arguments))
        self.progress = options.progress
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
        if self.failure is not None:
            raise self.failure
        return self.outcome


@ctypes.CFUNCTYPE(ctypes.c_int, ctypes.POINTER(_Progress), ctypes.c_void_p)  # type: ignore[misc]
def _report(state: Any, _: Any) -> bool:
    call = threading.current_thread()
    if not isinstance(call, _Call):
        return False
    if call.progress is not None and call.failure is None:
        now = state.contents
        try:
            call.progress(Progress(now.l, bool(now.quad), int(now.modes), now.achieved))
        except BaseException as failure:
            call.failure = failure
    return call.failure is not None


class Settings(_c.Handle):
    """Options as a C handle."""

    def __init__(self, options: Optional[Options]) -> None:
        super().__init__("options", options)
        self.options = options = options or Options()
        _c.call("options_create", self._slot)
        values = {
            "tolerance": _c.real(options.tolerance),
            "lmax": _c.integer(options.lmax),
            "threads": _c.integer(options.threads),
            "gauge": _c.choice(options.gauge, "org", "irg"),
            "basis": _c.choice(options.basis, "spheroidal", "spherical"),
            "regularization": _c.choice(options.regularization, "analytic", "matched"),
            "frame": _c.choice(options.frame, "none", "hole", "centre"),
            "escalation": _c.integer(bool(options.escalation)),
        }
        for name, value in values.items():
            _c.call("options_set_" + name, self, value)
        _c.call("options_set_progress", self, _report, None)

    def run(self, name: str, *arguments: Any) -> bool:
        """Makes a long call that Ctrl-C can stop. Says whether it met the tolerance."""
        return _c.check(_Call(self.options, name, *arguments).finish())
