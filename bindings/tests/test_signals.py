"""Plans, models, and signals on the sky."""
import pickle

import numpy as np
import pytest

import gsf

ANGLES = (1.0, 2.0, 0.5, 4.0)


@pytest.fixture(scope="module")
def model():
    return gsf.Model(0.7, (3, 6), options=gsf.Options(1e-8), amplitudes=1e-2)


def test_a_model_is_kept_and_shared_out(tmp_path):
    box = dict(a=(0.5, 0.6), p=(20, 21), options=gsf.Options(1e-5))
    model = gsf.Model(**box)
    assert model.tolerance_met and model.a == (0.5, 0.6) and model.achieved <= 1e-5
    model.save(tmp_path / "m")
    for same in (gsf.Model.load(tmp_path / "m"), pickle.loads(pickle.dumps(model)),
                 gsf.Model(**box, map=map)):
        assert same.to_bytes() == model.to_bytes()
    orbit = gsf.Orbit(0.55, 20.5)
    found = gsf.rates(orbit, model=model).pdot
    assert abs(found.value - gsf.rates(orbit).pdot.value) < found.error < 2e-5 * abs(found.value)
    with pytest.raises(gsf.InvalidArgumentError, match="no p above 21"):
        gsf.rates(gsf.Orbit(0.55, 22), model=model)
    with pytest.raises(gsf.BadDataError, match="checksum"):
        gsf.Model.from_bytes(model.to_bytes()[:-1] + bytes([model.to_bytes()[-1] ^ 1]))


def test_the_plunge_from_both_ends(model):
    forth = gsf.Inspiral(gsf.BeforePlunge(0.7, time=1e5), 1e-4, model=model)
    back = gsf.Inspiral(gsf.BeforePlunge(0.7), 1e-4, duration=-1e5, model=model)
    assert forth.duration.value == 1e5 == -back.duration.value
    assert back.evaluate(-1e5).p.value == pytest.approx(forth.orbit.p, abs=1e-9)
    assert pickle.loads(pickle.dumps(forth)).initial_p == forth.initial_p


def test_the_tolerance_covers_the_phases():
    orbit = gsf.Orbit(0, 9.46)
    inspiral = gsf.Inspiral(orbit, 1e-5)
    wave = gsf.Waveform(inspiral, theta=1)
    assert wave.tolerance_met and wave.evaluate(inspiral.duration).plus.error < 1e-3
    with pytest.warns(gsf.ToleranceWarning, match="phases of the inspiral"):
        gsf.Waveform(gsf.Inspiral(orbit, 1e-5, gsf.Options(1e-6)), theta=1)


@pytest.mark.parametrize("x", [1, -1])
def test_the_callable_follows_the_recipe_of_fastemriwaveforms(x):
    """Its relativistic models sum H Y in the source frame, negate that, and turn the axes."""
    sky, longitude, spin, spin_longitude = ANGLES
    phase, radial = 0.4, 1.3
    h = gsf.EMRIWaveform(options=gsf.Options(1e-6, basis="spherical"))(
        1e6, 1e-6, 0.7, 12, 0.3, x, 2, *ANGLES, phase, 0, radial, T=1e-5, dt=100,
        mode_selection=[(3, 2, 1)])
    if x < 0:
        spin, spin_longitude, phase = np.pi - spin, spin_longitude + np.pi, phase + np.pi
    orbit, apart = gsf.Orbit(0.7 * x, 12, 0.3), longitude - spin_longitude
    theta = np.arccos(-np.sin(sky) * np.sin(spin) * np.cos(apart) - np.cos(sky) * np.cos(spin))
    psi = -np.arctan2(np.cos(sky) * np.sin(spin) * np.cos(apart) - np.cos(spin) * np.sin(sky),
                      np.sin(spin) * np.sin(apart))
    t = 100 * np.arange(4) / (1e6 * gsf.SOLAR_MASS_SECONDS)
    turn = 2 * (phase + orbit.omega_phi.value * t + np.pi / 2) + radial + orbit.omega_r.value * t
    total = sum(
        gsf.strain_amplitudes(orbit, 3, 2 * sign, 0, sign, gsf.Options(basis="spherical")).value
        * gsf.Harmonic(-2, 3, 2 * sign, 0).evaluate(theta).value * np.exp(-1j * sign * turn)
        for sign in (1, -1))
    expected = -total * np.exp(-2j * psi) * 1e-6 * gsf.SOLAR_MASS_GIGAPARSECS / 2
    np.testing.assert_allclose(h, expected, rtol=1e-6)


def test_a_signal_that_plunges(model, caplog):
    source = (1e6, 1e3, 0.7, 4, 0, 1, 1, *ANGLES, 0, 0, 0)
    short = gsf.EMRIWaveform(model)(*source, T=1e-3)
    assert "ends early" in caplog.text
    plus, cross = gsf.EMRIWaveform(model, return_list=True, pad_output=True)(*source, T=1e-3)
    assert len(short) < len(plus) == 3156 and not plus[len(short):].any()
    np.testing.assert_allclose((plus - 1j * cross)[:len(short)], short, rtol=1e-12)
    far = gsf.EMRIWaveform(model)(5e5, 500, *source[2:], T=1e-3, redshift=1)
    np.testing.assert_allclose(far, short, rtol=1e-12)
    before = gsf.EMRIWaveform(model)(*source, T=1e-4, backwards=True)
    assert len(before) == 316 and abs(before[-1] / short[0] - 1) < 1e-2
