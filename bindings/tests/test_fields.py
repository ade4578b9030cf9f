"""Charges, scattering, fields at many points, and gauges."""
import pickle
import tracemalloc

import numpy as np
import pytest

import gsf


def test_the_scalar_force():
    orbit = gsf.Orbit(0.9, 4)
    force = gsf.ScalarForce(orbit)
    # Warburton and Barack, arXiv:1003.1860.
    assert force.evaluate().lower.value[:2] == pytest.approx([1.14204820e-3, -9.5941e-4], abs=1e-8)
    flux = gsf.Weyl(orbit).flux(0)
    assert force.edot.value == pytest.approx((flux["edot_inf"] + flux["edot_hor"]).value)
    assert force.lmode("up", [0, 1]).field.value.shape == (2,)
    assert force.fourier(0).value[0, 0, 1] == pytest.approx(-9.5941e-4, abs=1e-8)


def test_larmors_formula():
    flux = gsf.Weyl(gsf.Orbit(0, 1e6)).flux(-1)
    assert flux["edot_inf"].value * 1e24 == pytest.approx(2 / 3, 1e-5)


def test_scattering_conserves_energy():
    into = gsf.Radial(0, 1, 0, 0, 0.3).amplitudes("in")
    incidence, reflection, transmission = (abs(wave.value) ** 2 for wave in into)
    assert incidence == pytest.approx(reflection + 4 * transmission, rel=1e-12)


def test_a_bad_point_spoils_no_other():
    orbit, options = gsf.Orbit(0.9, 8), gsf.Options(1e-4)
    hertz, point = gsf.Hertz(orbit, options), (0, [[1], [20]], 1, [0, 1, 2])
    for field, spin in ((gsf.Weyl(orbit, options), (2,)), (hertz, ()), (gsf.Metric(hertz), ())):
        many, status = field.evaluate_many(*spin, *point)
        assert status.tolist() == [["invalid_argument"] * 3, ["ok"] * 3]
        one = field.evaluate(*spin, 0, 20, 1, 2)
        many, one = (getattr(values, "h", values) for values in (many, one))
        assert np.all(np.isinf(many.error[0]))
        assert np.all(abs(many.value[1, 2] - one.value) <= many.error[1, 2] + one.error)
        with pytest.raises(ValueError, match="horizon"):
            field.evaluate(*spin, *point)


@pytest.mark.parametrize("order", [0, 1, 2])
def test_a_picture_has_the_orders_that_were_asked_for(order):
    metric = gsf.Metric(gsf.Hertz(gsf.Orbit(0.9, 8), gsf.Options(1e-4)))
    point = (0, [[20], [30]], 1, [0, 1, 2])
    picture, _ = metric.evaluate_many(*point, order=order)
    for i, (many, whole) in enumerate(zip(picture, metric.evaluate(*point))):
        assert (many.value.shape, many.value.dtype) == (whole.value.shape, whole.value.dtype)
        assert np.all(abs(many.value - whole.value) <= many.error + whole.error)
        assert np.all(np.isfinite(many.error) == (i % 3 <= order))
    for twin in (pickle.loads(pickle.dumps(picture)), picture._replace(h=picture[0]), picture[:]):
        assert np.array_equal(twin[3], picture._asdict()["tetrad"])
    assert metric.evaluate_many(0, [], 1, 0, order)[0].dtetrad.value.shape == (0, 4, 4, 4)
    assert metric.evaluate_many(0, 20, 1, 0, order)[0].h.value.shape == (4, 4)
    assert isinstance(picture, gsf.MetricValue) and repr(picture).startswith("MetricValue(h=Est")


@pytest.mark.parametrize("member", ["h", "tetrad"])
def test_a_picture_of_500_by_500_would_fit_in_200_mb(member):
    metric = gsf.Metric(gsf.Hertz(gsf.Orbit(0.9, 8), gsf.Options(1e-2)))
    tracemalloc.start()
    picture, _ = metric.evaluate_many(0, [[20], [30]], 1, np.linspace(0, 6, 5000))
    assert np.all(np.isfinite(getattr(picture, member).error))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak / 10000 * 500**2 < 200e6


def test_a_point_that_misses_its_tolerance_warns():
    with pytest.warns(gsf.ToleranceWarning):
        psi = gsf.Weyl(gsf.Orbit(0, 10), gsf.Options(lmax=12)).evaluate(2, 0, [3, 20], 1, 1)
    assert np.all(psi.error < abs(psi.value))


def test_the_metric_is_its_lmodes_and_its_completion():
    metric, point = gsf.Metric(gsf.Hertz(gsf.Orbit(0.9, 6))), (0, 40, 1, 2)
    total = metric.lmodes("up", *point, 24).h.value.sum(axis=0)
    np.testing.assert_allclose(total + metric.completion("up", *point).h.value,
                               metric.evaluate(*point).h.value, atol=1e-6)


def test_the_inversion_of_one_mode():
    orbit = gsf.Orbit(0.9, 6)
    mode, mirror = (gsf.Weyl(orbit).modes(2, [2, 3], m) for m in (2, -2))
    inverted = gsf.Hertz.invert(0.9, 2, "up", "org", [2, 3], 2, mode.omega.value, mode.z_up,
                                mirror.z_up)
    np.testing.assert_allclose(inverted.value, gsf.Hertz(orbit).modes(-2, "up", [2, 3], 2).value)


def test_the_axisymmetric_modes_near_their_limit():
    weyl = gsf.Weyl(gsf.Orbit(0, 10))
    mean = (weyl.axisymmetric_lmodes("in", 40) + weyl.axisymmetric_lmodes("up", 40)) / 2
    assert mean.value[40] == pytest.approx(weyl.axisymmetric_limit().value, rel=1e-2)


def test_gauges():
    orbit, zero = gsf.Orbit(0.5, 10), [0] * 4
    np.testing.assert_allclose(gsf.gauge_force(orbit, 0, [0, 1, 0, 0], zero, zero),
                               gsf.gauge_force_helical(orbit, [0, 1, 0, 0]), atol=1e-16)
    xi = gsf.gauge_vector(0, 0, 0, "outgoing", lambda r, theta: [r**-3, 0, 0, 0, 0], 5, 1)
    assert abs(xi.value[0]) == pytest.approx(1 / 100)
    with pytest.raises(ZeroDivisionError):
        gsf.gauge_vector(0, 0, 0, "outgoing", lambda r, theta: 1 / 0, 5, 1)
