"""Runs tables of published data through gsf-calc, and reports on the errors and their estimates.

Usage: validate.py [--pin] BUILD REFERENCE [ROWS [NAME]]

ROWS, unless 0, limits each table to that many evenly spaced rows and leaves out the slow orbits.
NAME is a regular expression that picks tables. A value is uncovered if it is further from the
reference than our estimate and the reference's together. That fails the run, unless the value is
disputed: other checks side with us, as docs/accuracy.md records. data/disputed.tsv lists those,
each with our own value pinned, and they must agree with the pin instead. The run also fails if
it compares nothing, if a table is empty, or if a full table has no use for one of its pins.

--pin prints fresh lines for data/disputed.tsv in place of the report: every value that is still
uncovered at a tolerance 100 times tighter. Add a line only once other checks side with us.
"""
import re
import sys
import time
from collections import Counter
from pathlib import Path
from typing import Dict, Iterator, List, NamedTuple, Optional, Tuple

from published.harness import Check, Comparison, Row, Skip, run
from published.tables import TABLES

PINNING = sys.argv[1:2] == ["--pin"]
ARGUMENTS = sys.argv[1 + PINNING:]
BUILD = Path(ARGUMENTS[0]) if len(ARGUMENTS) > 1 else sys.exit(__doc__)
REFERENCE = Path(ARGUMENTS[1])
ROWS = int(ARGUMENTS[2]) if len(ARGUMENTS) > 2 else 0
NAME = ARGUMENTS[3] if len(ARGUMENTS) > 3 else ""
DISPUTED = Path(__file__).parent / "data" / "disputed.tsv"


class Pin(NamedTuple):
    value: complex
    error: float


Pins = Dict[Tuple[str, str], Pin]  # By inputs and quantity.


def read_rows(path: Path) -> List[Row]:
    lines = path.read_text().splitlines()
    return [line.split() for line in lines if line.strip() and not line.startswith("#")]


def read_pins(name: str) -> Pins:
    return {(inputs, quantity): Pin(complex(value), float(error))
            for source, inputs, quantity, value, error in read_rows(DISPUTED) if source == name}


def compare_rows(name: str, check: Check,
                 skipped: "Counter[str]") -> Iterator[Tuple[Row, List[Comparison]]]:
    rows = read_rows(REFERENCE / name)
    for row in rows[::-(-len(rows) // ROWS) if ROWS and rows else 1]:
        try:
            yield row, list(check(row))
        except Skip as reason:
            skipped[str(reason)] += 1


def passes(c: Comparison, pin: Optional[Pin]) -> bool:
    return c.agrees_with(*pin) if pin else c.is_covered()


def describe(c: Comparison, pin: Optional[Pin]) -> str:
    text = (f"{c.inputs} {c.quantity}: ours {c.ours:.14g} +- {c.our_error:.1e}, "
            f"theirs {c.theirs:.14g} +- {c.their_error:.1e}")
    if pin and not passes(c, pin):
        return f"{text}, pinned {pin.value:.14g} +- {pin.error:.1e} (FAILS: off its pin)"
    return f"{text} ({'disputed' if pin else 'FAILS'})"


def faults_of_table(compared: List[Comparison], skipped: "Counter[str]", pins: Pins) -> List[str]:
    """What is wrong besides the values. A sample may miss pins, and may be all slow rows."""
    if not compared and not (ROWS and skipped):
        return ["nothing was compared"]
    unused = set() if ROWS else set(pins) - {(c.inputs, c.quantity) for c in compared}
    return [f"{inputs} {quantity} is pinned, but was not compared"
            for inputs, quantity in sorted(unused)]


def run_table(name: str, check: Check) -> Tuple[int, int]:
    """Prints one line, then what is uncovered. Returns the numbers of values and of failures."""
    run.missed_tolerances, start = 0, time.time()
    skipped: "Counter[str]" = Counter()
    pins = read_pins(name)
    compared = [c for _, found in compare_rows(name, check, skipped) for c in found]
    judged = [(c, pins.get((c.inputs, c.quantity))) for c in compared]
    worst = max((abs(c.ours / c.theirs - 1) for c in compared if c.theirs), default=0)
    uncovered = sum(not c.is_covered() for c in compared)
    disputed = sum(not c.is_covered() and passes(c, pin) for c, pin in judged)
    print(f"{name:42}{len(compared):7}{worst:10.1e}{uncovered:10}{disputed:9}"
          f"{run.missed_tolerances:7}{time.time() - start:6.0f} s",
          *(f"({n} skipped: {why})" for why, n in skipped.items()), flush=True)
    faults = faults_of_table(compared, skipped, pins)
    notes = [describe(c, pin) for c, pin in judged if not (c.is_covered() and passes(c, pin))]
    for note in notes + [f"{fault} (FAILS)" for fault in faults]:
        print(f"    {note}", flush=True)
    return len(compared), len(faults) + sum(not passes(c, pin) for c, pin in judged)


def compare_tightly(check: Check, row: Row) -> List[Comparison]:
    run.tightening = 100
    found = list(check(row))
    run.tightening = 1
    return found


def print_pins(name: str, check: Check) -> None:
    """Rows that are covered only thanks to our estimate are redone too: it may shrink one day."""
    for row, found in compare_rows(name, check, Counter()):
        if all(abs(c.ours - c.theirs) + c.our_error <= c.their_error for c in found):
            continue
        for c in compare_tightly(check, row):
            if not c.is_covered():
                value = c.ours if c.ours.imag else c.ours.real
                # The factor makes up for rounding the error to two digits.
                print(name, c.inputs, c.quantity, repr(value), f"{1.05 * c.our_error:.1e}",
                      sep="\t", flush=True)


def main() -> None:
    run.build, run.sample = BUILD, ROWS > 0
    tables = [(name, check) for name, check in TABLES if re.search(NAME, name)]
    if not tables:
        sys.exit(f"No table matches '{NAME}'.")
    if PINNING:
        for name, check in tables:
            print_pins(name, check)
        return
    print(f"{'table':42}{'values':>7}{'worst':>10}{'uncovered':>10}{'disputed':>9}{'missed':>7}")
    values, failures = map(sum, zip(*(run_table(name, check) for name, check in tables)))
    print(f"{values} values were compared, with {failures} failures.")
    sys.exit(failures > 0 or values == 0)


if __name__ == "__main__":
    main()
