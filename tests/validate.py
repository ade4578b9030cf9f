"""Runs tables of published data through gsf-calc, and reports on the errors and their estimates.

Usage: validate.py BUILD REFERENCE [ROWS [NAME]]

ROWS, unless 0, limits each table to that many evenly spaced rows and leaves out the slow orbits.
NAME is a regular expression that picks tables. A value is uncovered if it is further from the
reference than our estimate and the reference's together. That fails the run, unless the value is
disputed: other checks side with us, as docs/accuracy.md records. Both kinds are printed.
"""
import cmath
import json
import re
import subprocess
import sys
import time
from decimal import Decimal
from pathlib import Path
from typing import Any, Callable, Dict, Iterator, List, NamedTuple, Tuple

BUILD = Path(sys.argv[1]) if len(sys.argv) > 2 else sys.exit(__doc__)
REFERENCE = Path(sys.argv[2])
ROWS = int(sys.argv[3]) if len(sys.argv) > 3 else 0
NAME = sys.argv[4] if len(sys.argv) > 4 else ""

Row = List[str]
Result = Dict[str, Any]


class Comparison(NamedTuple):
    ours: complex
    our_error: float
    theirs: complex
    their_error: float
    disputed: bool = False


Check = Callable[[Row], Iterator[Comparison]]
TABLES: List[Tuple[str, Check]] = []
missed_tolerances = 0


class Skip(Exception):
    """The row is not compared, for the given reason."""


def table(*names: str) -> Callable[[Check], Check]:
    def register(check: Check) -> Check:
        TABLES.extend((name, check) for name in names)
        return check
    return register


def calc(command: str, names: str, values: Row, *flags: str) -> Result:
    global missed_tolerances
    words = [word for name, value in zip(names.split(), values) for word in (f"--{name}", value)]
    done = subprocess.run([str(BUILD / "gsf-calc"), command, *words, *flags, "--format", "json"],
                          capture_output=True, text=True)
    if done.returncode not in (0, 1):
        raise RuntimeError(f"{command} {' '.join(words)}: {done.stderr}")
    missed_tolerances += done.returncode
    return dict(json.loads(done.stdout))


def last_digit(number: str) -> float:
    exact = "." not in number
    return 0.0 if exact else 10.0 ** int(Decimal(number).as_tuple().exponent)


def compare(result: Result, key: str, *theirs: str, absolute: float = 0, relative: float = 0,
            factor: complex = 1, disputed: bool = False) -> Comparison:
    """Their error includes their last digit, and the rounding of their inputs to double."""
    ours = result[key] if key in result else complex(result[key + "_re"], result[key + "_im"])
    value = complex(*map(float, theirs))
    error = result[key + "_err"]
    return Comparison(factor * ours, float("inf") if error is None else error, value,
                      absolute + (relative + 2e-15) * abs(value) + sum(map(last_digit, theirs)),
                      disputed)


def enough_for(value: str, error: str) -> Tuple[str, str]:
    """A tenth of their error is enough to judge it, and the hardest rows would take hours."""
    return "--tol", repr(min(1e-3, max(1e-8, float(error) / abs(float(value)) / 10)))


def require_quick(condition: bool) -> None:
    if ROWS and not condition:
        raise Skip("slow")


@table("pybhpt_geodesics.tsv")
def geodesics(row: Row) -> Iterator[Comparison]:
    result = calc("orbit", "a p e x", row)
    for key, value in zip("energy lz carter omega_r omega_theta omega_phi z0".split(), row[4:]):
        yield compare(result, key, value, relative=2 * float(row[12]))


@table("swsh_eigenvalues.tsv", "swsh_values.tsv")
def harmonics(row: Row) -> Iterator[Comparison]:
    if abs(int(row[0])) > 2:
        raise Skip("|s| > 2")
    slack = 2 * float(row[-1]) + 1e-15
    if len(row) == 6:
        yield compare(calc("harmonic", "s l m c", row), "lambda", row[4], absolute=slack)
        return
    key = ("value", "dtheta", "dtheta2")[int(row[6])]
    yield compare(calc("harmonic", "s l m c theta", row), key, *row[7:9], absolute=slack,
                  factor=cmath.exp(1j * int(row[2]) * float(row[5])))


@table("pybhpt_radial.tsv")
def radial(row: Row) -> Iterator[Comparison]:
    result = calc("radial", "s a l m omega r", row)
    for i, key in enumerate(("dlog_in", "dlog_up", "in", "up")):
        scale = 2.0 ** result.get(key + "_exp2", 0)
        found = compare(result, key, *row[7 + 2 * i:9 + 2 * i], factor=scale,
                        relative=2 * float(row[16 + i // 2]))
        yield found._replace(our_error=found.our_error * scale)


@table("teukolsky_radial.tsv", "teukolsky_static.tsv")
def toolkit_radial(row: Row) -> Iterator[Comparison]:
    static = len(row) == 9
    if not static and row[7] != "0":
        raise Skip("a derivative, which gsf-calc does not print")
    result = calc("radial", "s l m a omega r", row)
    key, theirs = "up" if row[6] == "1" else "in", row[7:9] if static else row[8:10]
    found = compare(result, key, *theirs, relative=0 if static else 2 * float(row[10]))
    # The Toolkit's static In solution has another phase; see docs/conventions.md.
    yield found._replace(ours=abs(found.ours), theirs=abs(found.theirs)) if static else found


@table("teukolsky_amplitudes.tsv")
def amplitudes(row: Row) -> Iterator[Comparison]:
    if abs(int(row[0])) != 2:
        raise Skip("not gravitational")
    result = calc("mode", "s l m n k a p e x", row)
    yield compare(result, "z_up", *row[9:11], relative=1e-6)
    yield compare(result, "z_in", *row[11:13], relative=1e-6)


@table("pybhpt_mode_fluxes.tsv")
def mode_fluxes(row: Row) -> Iterator[Comparison]:
    result = calc("mode", "a p e x l m k n", row, "--tol", "1e-11")
    allowed = max(1e-12, 10 * max(map(float, row[14:17])))
    disputed = [float(cell) for cell in row[:8]] == [0.9, 8, 0.3, 0.05, 2, 0, 2, 1]
    yield compare(result, "edot_inf", row[10], relative=allowed, disputed=disputed)
    yield compare(result, "edot_hor", row[11], relative=allowed, disputed=disputed)


@table("teukolsky_mode_fluxes.tsv")
def other_mode_fluxes(row: Row) -> Iterator[Comparison]:
    result = calc("mode", "l m n k a p e x", row)
    for key, value in zip(("edot_inf", "edot_hor", "lzdot_inf", "lzdot_hor"), row[8:]):
        yield compare(result, key, value, relative=1e-8)


FLUXES = ("edot_inf", "edot_hor", "lzdot_inf", "lzdot_hor", "qdot_inf", "qdot_hor")


@table("pybhpt_total_fluxes.tsv")
def total_fluxes(row: Row) -> Iterator[Comparison]:
    result = calc("flux", "a p e x", row, "--tol", "1e-10")
    for i, key in enumerate(FLUXES):
        yield compare(result, key, row[4 + i], relative=1e-13 + 2 * float(row[13 + i % 2]))


@table("flux_kerr_generic_gsn.tsv")
def generic_fluxes(row: Row) -> Iterator[Comparison]:
    require_quick(False)
    result = calc("flux", "a p e x", row)
    for i, key in enumerate(FLUXES):
        yield compare(result, key, row[4 + i], relative=1e-8, disputed=True)


@table("flux_circular.tsv")
def circular_fluxes(row: Row) -> Iterator[Comparison]:
    require_quick(float(row[1]) > 6)
    result = calc("flux", "a p", row, "--tol", "1e-11")
    yield compare(result, "edot_inf", row[2], relative=1e-11, disputed=float(row[1]) < 3)
    yield compare(result, "edot_hor", row[3], relative=1e-11, disputed=float(row[1]) > 60)


@table("redshift_kerr_circular_wasabi.tsv")
def circular_invariants(row: Row) -> Iterator[Comparison]:
    yield compare(calc("redshift", "a p", row, "--tol", "1e-11"), "delta_u", row[2],
                  absolute=3 * float(row[3]), disputed=float(row[1]) < 2.5)
    yield compare(calc("invariants", "a p", row, *enough_for(*row[6:8])), "delta_psi", row[6],
                  absolute=3 * float(row[7]), disputed=True)


@table("bini_kerr_spin.dat")
def kerr_spin(row: Row) -> Iterator[Comparison]:
    require_quick(float(row[1]) > 6)
    yield compare(calc("invariants", "a p", row, *enough_for(*row[2:4])), "delta_psi", row[2],
                  absolute=3 * float(row[3]), disputed=float(row[1]) < 10)


@table("dolan_redshift_spin.dat", "dolan_tidal.dat")
def schwarzschild_invariants(row: Row) -> Iterator[Comparison]:
    result = calc("invariants", "p", row, "--tol", "1e-9")
    keys = ["u", "psi"] if len(row) == 3 else "lambda_e1 lambda_e2 lambda_e3 lambda_b chi".split()
    for key, value in zip(keys, row[1:]):
        yield compare(result, "delta_" + key, value, absolute=9 * last_digit(value),
                      disputed=len(row) > 3 and float(row[0]) == 4)


@table("redshift_pn_schwarzschild_circular.tsv")
def circular_series(row: Row) -> Iterator[Comparison]:
    yield compare(calc("redshift", "p", row, "--tol", "1e-11"), "delta_u", row[1],
                  absolute=float(row[2]))


@table("redshift_pn_schwarzschild_eccentric.tsv", "redshift_pn_kerr_eccentric.tsv")
def eccentric_series(row: Row) -> Iterator[Comparison]:
    row = ["0"] + row if len(row) == 10 and float(row[0]) > 1 else row
    yield compare(calc("redshift", "a p e", row), "delta_u", row[3],
                  absolute=3 * (float(row[4]) + float(row[5])))


@table(*(f"redshift_nasipak_{name}.tsv"
         for name in ("circular_a0.999", "equatorial", "equatorial_grid", "inclined")))
def generalized_redshift(row: Row) -> Iterator[Comparison]:
    p, e, inclined = float(row[1]), float(row[2]), abs(float(row[3])) != 1
    if float(row[6]) > 1e-3:
        raise Skip("the reference did not converge")
    require_quick(p > 6 and e <= (0.1 if inclined else 0.3))
    yield compare(calc("redshift", "a p e x", row, *enough_for(*row[5:7])), "z1", row[5],
                  absolute=3 * float(row[6]))


@table("isco_shift.tsv")
def isco_shift(row: Row) -> Iterator[Comparison]:
    require_quick(row[0] == "-0.9")
    printed = subprocess.check_output([str(BUILD / "examples/isco_shift"), row[0]], text=True)
    yield Comparison(float(printed.split()[-1]), 1e-8, float(row[1]), float(row[2]))


def run_table(name: str, check: Check) -> int:
    """Prints one line, then the rows that are uncovered. Returns how many values fail."""
    global missed_tolerances
    missed_tolerances, start = 0, time.time()
    lines = (REFERENCE / name).read_text().splitlines()
    rows = [line.split() for line in lines if line.strip() and not line.startswith("#")]
    compared: List[Comparison] = []
    uncovered: List[Tuple[Row, Comparison]] = []
    skipped: Dict[str, int] = {}
    for row in rows[::-(-len(rows) // ROWS) if ROWS else 1]:
        try:
            found = list(check(row))
        except Skip as reason:
            skipped[str(reason)] = skipped.get(str(reason), 0) + 1
            continue
        compared += found
        uncovered += [(row, c) for c in found
                      if not abs(c.ours - c.theirs) <= c.our_error + c.their_error]
    worst = max((abs(c.ours / c.theirs - 1) for c in compared if c.theirs), default=0)
    failures = sum(not c.disputed for _, c in uncovered)
    print(f"{name:42}{len(compared):7}{worst:10.1e}{len(uncovered):10}"
          f"{len(uncovered) - failures:9}{missed_tolerances:7}{time.time() - start:6.0f} s",
          *(f"({n} skipped: {why})" for why, n in skipped.items()), flush=True)
    for row, c in uncovered:
        print(f"    {' '.join(cell[:8] for cell in row[:4])}: ours {c.ours:.14g} +- "
              f"{c.our_error:.1e}, theirs {c.theirs:.14g} +- {c.their_error:.1e}"
              f"{' (disputed)' if c.disputed else ''}", flush=True)
    return failures


def main() -> None:
    print(f"{'table':42}{'values':>7}{'worst':>10}{'uncovered':>10}{'disputed':>9}{'missed':>7}")
    failures = sum(run_table(name, check) for name, check in TABLES if re.search(NAME, name))
    print(f"{failures} values are uncovered and not disputed.")
    sys.exit(failures > 0)


if __name__ == "__main__":
    main()
