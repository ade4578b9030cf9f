"""The published tables: the names of their files, their columns, and how good they are."""
import cmath
import math
import subprocess
from typing import Iterator

from .harness import (TABLES, Comparison, Result, Row, Skip, calc, compare, enough_for, error_of,
                      last_digit, require_quick, run, table)

__all__ = ["TABLES"]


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
    field = ("scalar", "electromagnetic", "gravitational")[abs(int(row[0]))]
    result = calc(f"mode --field {field}", "s l m n k a p e x", row)
    yield compare(result, "z_up", *row[9:11], relative=1e-6)
    yield compare(result, "z_in", *row[11:13], relative=1e-6)


@table("pybhpt_mode_fluxes.tsv")
def mode_fluxes(row: Row) -> Iterator[Comparison]:
    result = calc("mode", "a p e x l m k n", row, 1e-11)
    allowed = max(1e-12, 10 * max(map(float, row[14:17])))
    yield compare(result, "edot_inf", row[10], relative=allowed)
    yield compare(result, "edot_hor", row[11], relative=allowed)


@table("teukolsky_mode_fluxes.tsv")
def other_mode_fluxes(row: Row) -> Iterator[Comparison]:
    result = calc("mode", "l m n k a p e x", row)
    for key, value in zip(("edot_inf", "edot_hor", "lzdot_inf", "lzdot_hor"), row[8:]):
        yield compare(result, key, value, relative=1e-8)


FLUXES = ("edot_inf", "edot_hor", "lzdot_inf", "lzdot_hor", "qdot_inf", "qdot_hor")


@table("pybhpt_total_fluxes.tsv")
def total_fluxes(row: Row) -> Iterator[Comparison]:
    result = calc("flux", "a p e x", row, 1e-10)
    for i, key in enumerate(FLUXES):
        yield compare(result, key, row[4 + i], relative=1e-13 + 2 * float(row[13 + i % 2]))


@table("flux_kerr_generic_gsn.tsv")
def generic_fluxes(row: Row) -> Iterator[Comparison]:
    require_quick(False)
    result = calc("flux", "a p e x", row, 1e-8)
    for i, key in enumerate(FLUXES):
        yield compare(result, key, row[4 + i], relative=1e-8)


@table("flux_circular.tsv")
def circular_fluxes(row: Row) -> Iterator[Comparison]:
    require_quick(float(row[1]) > 6)
    result = calc("flux", "a p", row, 1e-11)
    yield compare(result, "edot_inf", row[2], relative=1e-11)
    yield compare(result, "edot_hor", row[3], relative=1e-11)


def equatorial_fluxes(result: Result, theirs: Row, share: float) -> Iterator[Comparison]:
    """For sources that know only how good their totals are: to that share of each."""
    for i, key in enumerate(FLUXES[:4]):
        total = float(theirs[i // 2 * 2]) + float(theirs[i // 2 * 2 + 1])
        yield compare(result, key, theirs[i], absolute=share * abs(total))


@table("flux_kerr_a0.99_nasipak.tsv")
def near_extremal_fluxes(row: Row) -> Iterator[Comparison]:
    """The one measure of their error is the distance from their own looser run."""
    require_quick(float(row[1]) > 4 and float(row[2]) < 0.45)
    result = calc("flux", "a p e", row, float(row[7]) / 10)
    yield from equatorial_fluxes(result, row[3:7], 3 * float(row[7]))


@table("flux_kerr_eccentric_few.tsv")
def eccentric_fluxes(row: Row) -> Iterator[Comparison]:
    """Their sums are cut short. The header gives the largest shortfall at three eccentricities."""
    p, e = float(row[1]), float(row[2])
    require_quick(p > 4 and e < 0.55)
    shortfall = 2e-6 if e < 0.3 else 1e-5 if e < 0.52 else 3e-4
    result = calc("flux", "a p e x", row, shortfall / 10)
    yield from equatorial_fluxes(result, row[4:8], 3 * shortfall)
    if p > 8 and e < 0.3:  # Elsewhere the map to the elements magnifies their shortfall.
        result = calc("rates", "a p e x", row, shortfall / 10)
        yield compare(result, "pdot", row[8], relative=10 * shortfall)


def with_total(result: Result, key: str) -> Result:
    return {**result, key: result[key + "_inf"] + result[key + "_hor"],
            key + "_err": error_of(result, key + "_inf") + error_of(result, key + "_hor")}


@table("flux_pn_kerr_generic.tsv")
def generic_flux_series(row: Row) -> Iterator[Comparison]:
    require_quick(float(row[2]) <= 0.3)
    result = calc("flux", "a p e x", row, min(map(float, row[6::2])) / 10)
    for key, value, error in zip(("edot", "lzdot", "qdot"), row[5::2], row[6::2]):
        yield compare(with_total(result, key), key, value, relative=3 * float(error))


@table("flux_pn_kerr_spherical.tsv")
def spherical_flux_series(row: Row) -> Iterator[Comparison]:
    result = calc("flux", "a p x", row, 1e-11)
    for key, value, error in zip(FLUXES, row[3::2], row[4::2]):
        yield compare(result, key, value, relative=3 * float(error))


@table("redshift_kerr_circular_wasabi.tsv")
def circular_invariants(row: Row) -> Iterator[Comparison]:
    yield compare(calc("redshift", "a p", row, 1e-11), "delta_u", row[2],
                  absolute=3 * float(row[3]))
    yield compare(calc("invariants", "a p", row, enough_for(*row[6:8])), "delta_psi", row[6],
                  absolute=3 * float(row[7]))


@table("bini_kerr_spin.dat")
def kerr_spin(row: Row) -> Iterator[Comparison]:
    require_quick(float(row[1]) > 6)
    yield compare(calc("invariants", "a p", row, enough_for(*row[2:4])), "delta_psi", row[2],
                  absolute=3 * float(row[3]))


@table("dolan_redshift_spin.dat", "dolan_tidal.dat")
def schwarzschild_invariants(row: Row) -> Iterator[Comparison]:
    result = calc("invariants", "p", row, 1e-9)
    keys = ["u", "psi"] if len(row) == 3 else "lambda_e1 lambda_e2 lambda_e3 lambda_b chi".split()
    for key, value in zip(keys, row[1:]):
        yield compare(result, "delta_" + key, value, absolute=9 * last_digit(value))


@table("redshift_pn_schwarzschild_circular.tsv")
def circular_series(row: Row) -> Iterator[Comparison]:
    yield compare(calc("redshift", "p", row, 1e-11), "delta_u", row[1],
                  absolute=float(row[2]))


@table("redshift_pn_schwarzschild_eccentric.tsv", "redshift_pn_kerr_eccentric.tsv")
def eccentric_series(row: Row) -> Iterator[Comparison]:
    row = ["0"] + row if len(row) == 10 and float(row[0]) > 1 else row
    yield compare(calc("redshift", "a p e", row, 1e-8), "delta_u", row[3],
                  absolute=3 * (float(row[4]) + float(row[5])))


@table("redshift_pn_high_e.tsv")
def very_eccentric_series(row: Row) -> Iterator[Comparison]:
    require_quick(float(row[2]) <= 0.5)
    yield compare(calc("redshift", "a p e", row, 1e-8), "delta_u", row[3],
                  absolute=3 * (float(row[4]) + float(row[5])))


@table(*(f"redshift_nasipak_{name}.tsv"
         for name in ("circular_a0.999", "equatorial", "equatorial_grid", "inclined")))
def generalized_redshift(row: Row) -> Iterator[Comparison]:
    p, e, inclined = float(row[1]), float(row[2]), abs(float(row[3])) != 1
    if float(row[6]) > 1e-3:
        raise Skip("the reference did not converge")
    require_quick(p > 6 and e <= (0.1 if inclined else 0.3))
    yield compare(calc("redshift", "a p e x", row, enough_for(*row[5:7])), "z1", row[5],
                  absolute=3 * float(row[6]))


@table("isco_shift.tsv")
def isco_shift(row: Row) -> Iterator[Comparison]:
    require_quick(row[0] == "-0.9")
    printed = subprocess.check_output([run.build / "examples/isco_shift", row[0]], text=True)
    yield Comparison(f"a={float(row[0])!r}", "isco_shift", float(printed.split()[-1]), 1e-8,
                     float(row[1]), float(row[2]))
    # The same from the force: W = 1 - 6/r + 8 a/r^1.5 - 3 a^2/r^2 vanishes at the ISCO.
    a, r = float(row[0]), calc("orbit", "a p", [row[0], "20"])["separatrix"]
    slope = (6 / r**2 - 12 * a / r**2.5 + 6 * a * a / r**3) * (r**1.5 + a) / (1.5 * r**0.5)
    shift = calc("invariants --periastron", "a p", [row[0], repr(r)],
                 1e-3 if run.sample else 1e-5)
    yield Comparison(f"a={a!r}", "delta_w", 1 + shift["delta_w"] / slope,
                     error_of(shift, "delta_w") / slope, float(row[1]), float(row[2]))


@table("periastron_advance_pn.tsv")
def periastron_series(row: Row) -> Iterator[Comparison]:
    yield compare(calc("invariants --periastron", "a p", row, max(enough_for(*row[3:5]), 1e-7)),
                  "delta_w", row[3], absolute=3 * float(row[4]))


@table("spin_precession_pn_eccentric.tsv")
def precession_series(row: Row) -> Iterator[Comparison]:
    require_quick(float(row[1]) <= 0.3)
    yield compare(calc("invariants", "p e", row, 1e-6), "delta_psi_eccentric", row[2],
                  absolute=3 * (float(row[3]) + float(row[4])))


@table("scalar_flux_pn_kerr_spherical.tsv")
def scalar_flux_series(row: Row) -> Iterator[Comparison]:
    result = calc("flux --field scalar", "a p x", row, 1e-11)
    for key, value, error in zip(FLUXES, row[3::2], row[4::2]):
        yield compare(result, key, value, relative=3 * float(error))


@table("scalar_flux_schwarzschild_eccentric.tsv")
def scalar_fluxes(row: Row) -> Iterator[Comparison]:
    """Their error is a balance, which does not see the modes that both its sides lack."""
    result = calc("flux --field scalar", "p e", row, 1e-10)
    for key, value, balance in (("edot", *row[2:4]), ("lzdot", *row[4:6])):
        yield compare(with_total(result, key), key, value, relative=3 * abs(float(balance)))


@table("scalar_force_kerr_circular.tsv")
def scalar_force(row: Row) -> Iterator[Comparison]:
    result = calc("force --field scalar", "a p", row, 1e-10)
    yield compare(result, "ft", row[2])
    yield compare(result, "fr", row[3])


@table("em_flux_kerr_eccentric.tsv")
def electromagnetic_fluxes(row: Row) -> Iterator[Comparison]:
    """Their sums stop at l = 6, and they state no accuracy."""
    result = calc("flux --field electromagnetic --lmax 6", "a p e", row, 1e-9)
    yield from equatorial_fluxes(result, row[3:7], 1e-6)


@table("resonance_flux_quadrupole.tsv")
def resonant_fluxes(row: Row) -> Iterator[Comparison]:
    """The part l = 2 has no error of its own, so it is held to that of their cut in n and k."""
    result = calc(f"flux --lmax 2 --resonance {row[4]}:{row[5]}", "a e x phase-theta",
                  [row[0], row[2], row[3], repr(math.radians(float(row[6])))], 1e-9)
    for key, theirs in zip(("edot_inf", "edot_hor", "lzdot_inf", "lzdot_hor"), row[7:]):
        cut = 5e-7 if row[4] == "1" else (3e-6 if key.endswith("inf") else 6e-5)
        yield compare({**result, key + "_err": 0}, key, theirs, relative=cut)


@table("teukolsky_in_amplitudes.tsv", "teukolsky_up_amplitudes.tsv")
def scattering(row: Row) -> Iterator[Comparison]:
    side, theirs = ("in", row[5:9]) if len(row) == 10 else ("up", row[8:12])
    if side == "up" and float(row[5]):
        raise Skip("a complex frequency")
    result = calc("radial --r 10", "s l m a omega", row)
    yield compare(result, side + "_incidence", *theirs[:2], relative=1e-11)
    yield compare(result, side + "_reflection", *theirs[2:], relative=1e-11)


@table("waveform_amplitudes_few.tsv")
def strain_amplitudes(row: Row) -> Iterator[Comparison]:
    yield compare(calc("waveform --basis spherical", "a p e l m n", row, 1e-9), "amplitude",
                  *row[6:8], absolute=1e-9)


@table("inspiral_few.tsv")
def inspirals(row: Row) -> Iterator[Comparison]:
    """Their fluxes are splines, and at e = 0.8 cut short by up to 3e-4."""
    if row[0] != "3":
        yield compare(calc("rates", "a p e", row[3:]), ("pdot", "eccdot")[row[0] == "2"], row[6],
                      relative=1e-5)
        return
    require_quick(False)
    large, small = map(float, row[1:3])
    result = calc(f"inspiral --mass {large + small} --mass-ratio "
                  f"{large * small / (large + small)**2} --end-gap 0.002", "a p e", row[3:], 1e-4)
    yield compare(result, "duration", row[6], relative=3e-4)
