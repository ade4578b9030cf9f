"""Tests of the installed package. The physics is tested in C; these follow it across."""
import multiprocessing
import os
import pickle
import signal
import warnings

import numpy as np
import pytest

import gsf

DELTA_U = -0.2032550190336143  # At a = 0.9, p = 6.


def test_the_main_job():
    orbit = gsf.Orbit(0.9, 6)
    redshift = gsf.Redshift(orbit, gsf.Options(tolerance=1e-11))
    assert abs(redshift.delta_u.value - DELTA_U) <= redshift.delta_u.error < 2.1e-12
    assert redshift.tolerance_met and redshift.lmodes.value.shape == (redshift.lmax + 1,)
    force = gsf.Force(orbit, gsf.Options(gauge="irg"))
    assert force.evaluate().lower.value[1] == pytest.approx(-0.014318208315448935 / 2, rel=1e-8)
    flux = gsf.Weyl(orbit).flux()
    assert force.edot.value == pytest.approx(flux["edot_inf"].value + flux["edot_hor"].value)
    assert gsf.Invariants(orbit).delta_psi.value == pytest.approx(0.07575527176628204, rel=1e-8)


def test_arrays_broadcast():
    orbit = gsf.Orbit(0, 20, 0.25)
    path = orbit.trajectory(np.zeros((2, 3)))
    assert path.u.shape == (2, 3, 4) and np.all(path.r == 16)
    np.testing.assert_allclose(gsf.separatrix(0, [0, 0.25], [[1], [0]]).value, [[6, 6.5]] * 2)
    theta = np.linspace(0, np.pi, 9)[::2]
    np.testing.assert_allclose(gsf.Harmonic(2, 2, 2).evaluate(theta).value,
                               np.sqrt(5 / np.pi) / 2 * np.sin(theta / 2) ** 4, atol=1e-15)
    assert gsf.Harmonic(2, 2, 2).mixing([1, 2]).value.tolist() == [0, 1]
    force = gsf.Force(orbit, gsf.Options(tolerance=1e-2))
    loop = force.evaluate([-1, 1], part="conservative").lower.value
    np.testing.assert_allclose(loop[0], loop[1] * [-1, 1, 1, -1], rtol=1e-12)
    assert force.lmode("up", [[2], [3]], [0, 1, 2]).upper.error.shape == (2, 3, 4)
    assert gsf.Weyl(orbit).modes(-2, [], 2).omega.value.shape == (0,)


def test_the_force_on_the_torus():
    force = gsf.Force(gsf.Orbit(0.9, 10, 0.1, 0.5), gsf.Options(tolerance=1e-2))
    torus = force.evaluate([[0], [1.0687822889932446]], [0, 1, 1.4396924049215873]).lower
    assert torus.value.shape == (2, 3, 4)
    assert abs(torus.value[1, 2, 2] - 2.0358144e-3) <= torus.error[1, 2, 2]
    series = force.fourier(8, 20).value
    assert series.shape == (17, 41, 4)
    assert series[..., 1].sum() == pytest.approx(torus.value[0, 0, 1])
    flux = gsf.Weyl(gsf.Orbit(0.9, 10, 0.1, 0.5)).flux()
    assert force.qdot.value == pytest.approx(flux["qdot_inf"].value + flux["qdot_hor"].value, 1e-2)
    with pytest.raises(ValueError, match="nmax"):
        force.fourier(-1)


def test_the_invariants_of_the_radial_motion():
    options = gsf.Options(tolerance=1e-4)
    circular = gsf.Invariants(gsf.Orbit(0, 50), options, periastron=True)
    assert circular.delta_w.value == pytest.approx(-0.073506267757, rel=1e-4)
    eccentric = gsf.Invariants(gsf.Orbit(0, 100, 0.05), options)
    assert eccentric.delta_psi_eccentric.value == pytest.approx(-9.748671439e-3, rel=1e-4)


def test_radial_values_keep_their_exponent():
    inside = gsf.Radial(2, 2, 2, 0.5, 0.1).evaluate("in", [10.0])
    np.testing.assert_allclose(inside.value.value, 0.8151274455692312 + 0.5569358329985331j)
    np.testing.assert_allclose(inside.dlog.value, inside.derivative.value / inside.value.value)
    assert gsf.Radial(-2, 150, 1, 0.9, 0.01).evaluate("up", 10).value.exponent == 1569


def test_own_amplitudes_give_the_field_of_the_orbit():
    orbit = gsf.Orbit(0.9, 12)
    ell, m = np.array([(j, i) for j in range(2, 16) for i in range(-j, j + 1)]).T
    modes = gsf.Weyl(orbit).modes(-2, ell, m)
    total = gsf.Weyl(orbit).flux()["edot_inf"]
    assert modes.flux["edot_inf"].value.sum() == pytest.approx(total.value)
    own = gsf.Hertz.from_modes(0.9, -2, "in", ell, m, modes.omega.value, modes.z_in)
    point = (0, 2.5, [0.7, 1.2], 1)
    np.testing.assert_allclose(own.evaluate(*point).value, gsf.Hertz(orbit).evaluate(*point).value)
    h = gsf.Metric(pickle.loads(pickle.dumps(own))).evaluate(*point)
    assert h.ddh.value.shape == (2, 4, 4, 4, 4)
    assert np.abs(h.tetrad.value[:, 1]).max() < 1e-12 * np.abs(h.tetrad.value).max()


def test_the_singular_field_is_near_the_retarded_one():
    weyl = gsf.Weyl(gsf.Orbit(0, 10), gsf.Options(tolerance=1e-4))
    point = (0, 11.5, 1.7, 0.05)
    assert weyl.singular(2, *point) == pytest.approx(weyl.evaluate(2, *point).value, rel=0.1)


def test_a_mode_sum():
    modes = 3 + 1 / ((np.arange(41) + 0.5) ** 2 + 1)
    assert gsf.ModeSum(modes).coefficient(0).value == pytest.approx(3, rel=1e-12)
    total = gsf.ModeSum(modes, known=[3]).total
    assert abs(total.value - np.pi / 2 * np.tanh(np.pi)) <= total.error < 1e-11


@pytest.mark.parametrize("call, exception, words", [
    (lambda: gsf.Orbit(0, 6, 0.25), gsf.NoOrbitError, "separatrix at p = 6.5"),
    (lambda: gsf.Orbit(float("nan"), 6), ValueError, "a = nan"),
    (lambda: gsf.Harmonic(0, 2, 3), gsf.InvalidArgumentError, "m = 3"),
    (lambda: gsf.Harmonic(0, 2**32 + 2, 0), ValueError, "out of range"),
    (lambda: gsf.Weyl(gsf.Orbit(0, 10)).modes(2, 2.5, 2), ValueError, "integers"),
    (lambda: gsf.Weyl(gsf.Orbit(0, 10), gsf.Options(gauge="lorenz")), ValueError, "org, irg"),
    (lambda: gsf.Invariants(gsf.Orbit(0, 10, 0, 0.5)), NotImplementedError, "equatorial"),
    (lambda: gsf.Redshift(10), TypeError, "Orbit"),
    (lambda: gsf.Weyl(gsf.Harmonic(0, 0, 0)), TypeError, "Orbit"),
    (lambda: gsf.Metric(gsf.Orbit(0, 10)), TypeError, "Hertz"),
])
def test_failures_carry_their_message(call, exception, words):
    with pytest.raises(exception, match=words):
        call()


def test_a_missed_tolerance_warns_and_keeps_the_result():
    with pytest.warns(gsf.ToleranceWarning, match="lmax = 10"):
        rough = gsf.Redshift(gsf.Orbit(0.9, 6), gsf.Options(lmax=10))
    assert not rough.tolerance_met and abs(rough.delta_u.value - DELTA_U) <= rough.delta_u.error
    with warnings.catch_warnings(), pytest.raises(gsf.ToleranceWarning):
        warnings.simplefilter("error")
        gsf.Redshift(gsf.Orbit(0.9, 6), gsf.Options(lmax=10))


def test_ctrl_c_stops_a_long_call():
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job ignores it.
    seen = []

    def interrupt_once(progress):
        seen.append(progress)
        if len(seen) == 1:
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        gsf.Redshift(gsf.Orbit(0.9, 6, 0.7, 0.5), gsf.Options(progress=interrupt_once))
    assert 2 <= seen[-1].multipole < 10


def test_a_progress_function_may_raise():
    with pytest.raises(ZeroDivisionError):
        gsf.Redshift(gsf.Orbit(0.9, 6), gsf.Options(progress=lambda _: 1 / 0))


def redshift_on_two_threads(orbit):
    return gsf.Redshift(orbit, gsf.Options(threads=2))


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_multiprocessing_after_threads_were_used(method):
    orbits = [gsf.Orbit(0.9, p) for p in (6, 7, 8)]
    here = [redshift_on_two_threads(orbit).delta_u for orbit in orbits]
    with multiprocessing.get_context(method).Pool(2) as pool:
        there = pool.map_async(redshift_on_two_threads, orbits).get(120)
        with pytest.raises(gsf.NoOrbitError, match="light ring"):
            pool.apply(gsf.Orbit, (0, 2))
    assert [result.delta_u for result in there] == here


def test_the_kernels_are_named():
    assert gsf.kernels_available()[0] == "baseline"
    assert gsf.kernels() in gsf.kernels_available()
