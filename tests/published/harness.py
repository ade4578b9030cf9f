"""Runs gsf-calc on a row of a table, and sets a result beside a published value."""
import json
import subprocess
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any, Callable, Dict, Iterator, List, NamedTuple, Optional, Tuple

Row = List[str]
Result = Dict[str, Any]


class Comparison(NamedTuple):
    inputs: str
    quantity: str
    ours: complex
    our_error: float
    theirs: complex
    their_error: float

    def agrees_with(self, value: complex, error: float) -> bool:
        return abs(self.ours - value) <= self.our_error + error

    def is_covered(self) -> bool:
        return self.agrees_with(self.theirs, self.their_error)


Check = Callable[[Row], Iterator[Comparison]]
TABLES: List[Tuple[str, Check]] = []


@dataclass
class Run:
    """What the checks need to know of the run, and what they count."""

    build: Path = Path("build")
    sample: bool = False
    tightening: float = 1
    missed_tolerances: int = 0


run = Run()


class Skip(Exception):
    """The row is not compared, for the given reason."""


def table(*names: str) -> Callable[[Check], Check]:
    def register(check: Check) -> Check:
        TABLES.extend((name, check) for name in names)
        return check
    return register


def calc(command: str, names: str, values: Row, tolerance: Optional[float] = None) -> Result:
    """The output of gsf-calc, with the row's inputs as one word under "inputs"."""
    inputs = list(zip(names.split(), values))
    words = [word for name, value in inputs for word in (f"--{name}", value)]
    if tolerance:
        words += ["--tol", repr(max(tolerance / run.tightening, 1e-13))]
    done = subprocess.run([run.build / "gsf-calc", *command.split(), *words, "--format=json"],
                          capture_output=True, text=True)
    if done.returncode not in (0, 1):
        raise RuntimeError(f"{command} {' '.join(words)}: {done.stderr}")
    run.missed_tolerances += done.returncode
    return dict(json.loads(done.stdout),
                inputs=",".join(f"{name}={float(value)!r}" for name, value in inputs))


def error_of(result: Result, key: str) -> float:
    error = result[key + "_err"]
    return float("inf") if error is None else float(error)


def last_digit(number: str) -> float:
    exact = "." not in number
    return 0.0 if exact else 10.0 ** int(Decimal(number).as_tuple().exponent)


def compare(result: Result, key: str, *theirs: str, absolute: float = 0, relative: float = 0,
            factor: complex = 1) -> Comparison:
    """Their error includes their last digit, and the rounding of their inputs to double."""
    ours = result[key] if key in result else complex(result[key + "_re"], result[key + "_im"])
    value = complex(*map(float, theirs))
    return Comparison(result["inputs"], key, factor * ours, error_of(result, key), value,
                      absolute + (relative + 2e-15) * abs(value) + sum(map(last_digit, theirs)))


def enough_for(value: str, error: str) -> float:
    """A tenth of their error is enough to judge it, and the hardest rows would take hours."""
    return min(1e-3, max(1e-8, float(error) / abs(float(value)) / 10))


def require_quick(condition: bool) -> None:
    if run.sample and not condition:
        raise Skip("slow")
