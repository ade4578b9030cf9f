"""Estimates are pairs that count right."""
import io
import math
import pickle

import numpy as np
import pytest

import gsf

U, V = gsf.Estimate(3.0, 0.5), gsf.Estimate(-2.0, 0.25)


def test_they_unpack_and_index():
    value, error = U
    assert (value, error) == (U[0], U[1]) == U == pickle.loads(pickle.dumps(U))
    assert repr(U) == "Estimate(value=3.0, error=0.5)"


@pytest.mark.parametrize("formula", [
    lambda u, v: u + v, lambda u, v: u - v, lambda u, v: u * v, lambda u, v: u / v,
    lambda u, v: 2 * u, lambda u, v: 1 - u, lambda u, v: 1 / v, lambda u, v: -abs(v),
    lambda u, v: np.float64(2) * u, lambda u, v: sum([u, u]) / 2,
    lambda u, v: np.array([1, 2j]) * u, lambda u, v: np.array([1, 2]) - u,
    lambda u, v: u ** 2, lambda u, v: v ** 3, lambda u, v: v ** -2, lambda u, v: u ** 0.5,
    lambda u, v: u ** -1.5, lambda u, v: 2 ** v, lambda u, v: np.float64(2) ** v,
    lambda u, v: u ** v, lambda u, v: u ** np.array([1, 2, 3]), lambda u, v: +u,
])
def test_the_error_is_that_of_the_worst_corner(formula):
    value, error = formula(U, V)
    assert np.all(value == formula(3.0, -2.0))
    corners = [formula(u, v) for u in (2.5, 3.5) for v in (-2.25, -1.75)]
    np.testing.assert_allclose(error, np.abs(np.array(corners) - value).max(axis=0))


def test_a_divisor_that_may_be_zero():
    assert (U / gsf.Estimate(1.0, 2.0)).error == np.inf


def test_the_error_of_a_power_covers_every_base():
    random = np.random.default_rng(1)
    for exponent in (-3, -0.7, 0, 0.4, 1, 2.5, 7):
        base, error = random.normal(size=(500, 2)) @ [1, 1j], random.uniform(0, 0.5, 500)
        found = gsf.Estimates(base, error) ** exponent
        truth = (base + error * np.exp(2j * np.pi * random.random((50, 1)))) ** exponent
        assert np.all(abs(truth - found.value) <= found.error)
        assert np.isfinite(found.error).mean() > 0.7
    assert (V ** 0.5).error == (gsf.Estimate(1.0, 2.0) ** -1).error == np.inf


@pytest.mark.parametrize("use", [
    lambda u, v: np.array([u, v]), lambda u, v: np.array([u, v], float), lambda u, v: np.asarray(u),
    lambda u, v: np.allclose(u, v), lambda u, v: np.isclose(np.array([3, 0]), u),
    lambda u, v: np.isfinite(u), lambda u, v: np.subtract(u, v), lambda u, v: np.max([u, v], 0),
    lambda u, v: np.max(u), lambda u, v: np.array([3, 0]) == u, lambda u, v: np.ones(2) < u,
    lambda u, v: (7,) + u, lambda u, v: u + (7,), lambda u, v: sum([u, v], ()),
    lambda u, v: gsf.Phases() + u, lambda u, v: sorted([u, v]), lambda u, v: u < (3.0, 1),
    lambda u, v: "%g %g" % u, lambda u, v: hash(u), lambda u, v: u == 3.0,
])
def test_they_serve_as_plain_pairs(use):
    assert np.array_equal(use(U, V), use((3.0, 0.5), (-2.0, 0.25)))


def test_they_fill_tables():
    table, file = np.zeros((2, 2)), io.StringIO()
    table[0] = U
    table[1] += V
    np.savetxt(file, [U, V], "%g")
    assert table.tolist() == [[3, 0.5], [-2, 0.25]] and file.getvalue() == "3 0.5\n-2 0.25\n"
    assert np.array(gsf.separatrix([0, 0.5, 0.9])).shape == (2, 3)
    scaled = gsf.Radial(2, 2, 2, 0, 0.1).evaluate("in", 5).value
    assert np.array(scaled).shape == (3,) and len((5,) + scaled) == 4


def test_pandas_and_matplotlib_take_them():
    pandas, figure = pytest.importorskip("pandas"), pytest.importorskip("matplotlib.figure")
    flux = gsf.Weyl(gsf.Orbit(0, 10)).flux()
    assert tuple(pandas.DataFrame(flux)["edot_inf"]) == flux["edot_inf"]
    values, errors = figure.Figure().add_subplot().plot([6, 7], [U, V])
    assert list(values.get_ydata()) == [3, -2] and list(errors.get_ydata()) == [0.5, 0.25]


def test_they_serve_as_numbers():
    assert float(U) == 3 and math.exp(V) == math.exp(-2) and round(U / 7, 2) == 0.43
    assert f"{U:6.2f}|{V:.0e}|{gsf.separatrix(0):.3g}" == "  3.00|-2e+00|6" and f"{U}" == str(U)
    assert V < 0 < U and U >= 3 >= U and not U > 3 and max(U, 5) == 5
    assert (np.float64(1) < U) and not (U < np.float64(1)) and (np.int64(4) >= U)
    assert (gsf.separatrix([0, 0.9]) > 5).tolist() == [True, False]


def test_they_serve_as_arguments():
    def near(number):
        return gsf.Estimate(number, 1e-3)

    def results(n):
        orbit, options = gsf.Orbit(n(0.5), n(20.0), n(0.0)), gsf.Options(n(1e-2), max_time=n(1e3))
        hertz = gsf.Hertz.from_modes(n(0.5), 2, "up", 2, 2, n(0.1), [1.0])
        return [
            orbit.p, orbit.trajectory(n(2.0), start=gsf.Phases(0, 0, n(1.0))).phi,
            gsf.separatrix([n(0.1), 0.2], n(0.3)).value,
            gsf.Harmonic(2, 2, 2, n(0.1)).evaluate([[n(1.0)], [n(2.0)]]).value,
            gsf.Radial(2, 2, 2, 0, n(0.1)).evaluate("in", n(5.0)).dlog.value,
            hertz.evaluate(0, n(30.0), (n(1.0), 2), 0).value,
            gsf.Force(orbit, options).evaluate(n(1.0)).lower.value,
            gsf.Waveform(orbit, n(1.0), options=options).evaluate([n(3.0)]).plus.value,
            gsf.Orbit.from_constants(0, n(0.96), n(3.8)).p,
            gsf.gauge_force_helical(orbit, [0, n(1.0), 0, 0]),
        ]

    for found, expected in zip(results(near), results(float)):
        assert np.array_equal(found, expected)
    assert gsf.Orbit(0, gsf.separatrix(0) + 1).p == pytest.approx(7)


def test_a_mode_sum_takes_their_errors():
    modes = gsf.Estimates(1 / (np.arange(31) + 0.5) ** 2, np.full(31, 1e-9))
    total = gsf.ModeSum(*modes).total
    assert gsf.ModeSum(modes).total == total != gsf.ModeSum(modes.value).total
    assert gsf.ModeSum([gsf.Estimate(*pair) for pair in zip(*modes)]).total == total


@pytest.mark.parametrize("misuse", [
    lambda: U - (1, 2), lambda: U * "ab", lambda: U ** 1j, lambda: U < "ab",
    lambda: float(gsf.separatrix([0, 0.5])),
    lambda: 2 * gsf.Radial(2, 2, 2, 0, 0.1).evaluate("in", 5).value,
    lambda: np.float64(2) * gsf.Radial(2, 2, 2, 0, 0.1).evaluate("in", 5).value,
])
def test_what_cannot_be_right_is_an_error(misuse):
    with pytest.raises(TypeError):
        misuse()
