"""From an orbit to its waveform."""
import pickle

import numpy as np
import pytest

import gsf


def test_an_orbit_comes_back_from_other_data():
    orbit, start = gsf.Orbit(0.9, 8, 0.3, 0.5), gsf.Phases(1, 2, 3)
    at = orbit.trajectory(0, start=start)
    through, phases = gsf.Orbit.from_state(0.9, at[:4], at.u)
    assert phases == pytest.approx(start)
    for found in (
        through, gsf.Orbit.from_y(0.9, 8, 0.3, orbit.y.value),
        gsf.Orbit.from_constants(0.9, orbit.energy.value, orbit.lz.value, orbit.carter.value),
        *gsf.Orbit.from_frequencies(0.9, orbit.omega_r.value, orbit.omega_theta.value,
                                    orbit.omega_phi.value),
    ):
        assert (found.p, found.e, found.x) == pytest.approx((8, 0.3, 0.5), rel=1e-9)
        assert 0 < pickle.loads(pickle.dumps(found)).errors[2] < 1e-9


def test_the_time_of_a_state_plays_no_part():
    orbit, start = gsf.Orbit.from_state(0.5, (100, 10, 1, 2), (1, 0.01, 0.01, 0.035))
    assert orbit.trajectory(0, start=start)[1:4] == pytest.approx((10, 1, 2))
    assert "t of the position plays no part" in gsf.Orbit.from_state.__doc__


def test_the_threads_can_be_set_alone():
    orbit, alone = gsf.Orbit(0, 100), gsf.Options(tolerance=None, threads=1)
    assert (gsf.Inspiral(orbit, 1e-5, alone, end_gap=90).duration
            == gsf.Inspiral(orbit, 1e-5, end_gap=90).duration)
    default, same, tight = (gsf.Waveform(orbit, 1, options=options).evaluate(0).plus
                            for options in (None, alone, gsf.Options(threads=1)))
    assert default == same and tight.error < 1e-3 * default.error
    assert gsf.Redshift(orbit, alone).delta_u == gsf.Redshift(orbit).delta_u


def test_the_mass_of_the_sun():
    gm, c, gigaparsec = 1.3271244e20, 299792458, 149597870700 * 648000e9 / np.pi
    np.testing.assert_allclose([gsf.SOLAR_MASS_SECONDS, gsf.SOLAR_MASS_GIGAPARSECS],
                               [gm / c**3, gm / c**2 / gigaparsec], rtol=1e-15)


def test_a_resonance():
    orbit = gsf.Orbit.on_resonance(0.9, 0.2, 0.9, 2, 3)
    assert (orbit.omega_r / orbit.omega_theta).value == pytest.approx(2 / 3)
    weyl = gsf.Weyl(orbit, gsf.Options(1e-3))
    flux = weyl.resonant_flux(2, 3, np.arange(4) * np.pi / 4)["qdot_hor"].value
    assert flux.mean() == pytest.approx(weyl.flux()["qdot_hor"].value, rel=2e-3)
    assert np.ptp(flux) > 1e-2 * abs(flux.mean())


def test_the_rates():
    orbit = gsf.Orbit(0.7, 10, 0.3)
    assert gsf.rates(orbit).pdot.value == pytest.approx(-0.011514135697943613, rel=1e-6)
    rates = gsf.osculating_rates(gsf.Force(orbit, gsf.Options(1e-2)), [-1, 1], part="conservative")
    assert rates.pdot.value[0] == pytest.approx(-rates.pdot.value[1]) != 0


def test_a_wide_circle_follows_peters():
    inspiral = gsf.Inspiral(gsf.Orbit(0, 1e4), 1e-2, end_gap=5e3 - 6)
    assert inspiral.duration.value == pytest.approx(5 / 256e-2 * (1e16 - 5e3**4), rel=1e-3)
    middle = inspiral.sample([[0.5]])
    assert inspiral.evaluate(middle.t.value).p.value == pytest.approx(middle.p.value)
    t = np.linspace(0, 1e7, 40001)
    for source in (inspiral, gsf.Orbit(0, 1e4)):
        h = gsf.Waveform(source, theta=0, duration=t[-1]).evaluate(t)
        np.testing.assert_allclose(1e4 * (h.plus.value + 1j * h.cross.value),
                                   -4 * np.exp(2j * t / 1e6), rtol=1e-2)
    with pytest.raises(ValueError, match="time"):
        inspiral.evaluate(-1)


def test_an_amplitude_of_fastemriwaveforms():
    h = gsf.strain_amplitudes(gsf.Orbit(0.94071396, 3.03167504, 0.23666111), 3, 2, n=[4],
                              options=gsf.Options(basis="spherical"))
    np.testing.assert_allclose(h.value, [0.002753336140076555 + 0.004143260615912325j], rtol=1e-7)


@pytest.mark.parametrize("e, x", [(0.2, 1), (0, 0.5), (0.05, 0.9)])
def test_the_pictures_show_the_numbers(e, x):
    pytest.importorskip("matplotlib").use("agg")
    from gsf import plot
    orbit, options = gsf.Orbit(0.9, 20, e, x), gsf.Options(1e-2)
    force, waveform = gsf.Force(orbit, options), gsf.Waveform(orbit, 1, options=options)
    pictures = [plot.orbit(orbit), plot.force(force), plot.lmodes(force),
                plot.inspiral(gsf.Inspiral(orbit, 1e-5, options, end_gap=15)),
                plot.waveform(waveform, [0, 1])]
    for axes in pictures:
        axes.figure.canvas.draw()
    assert len(pictures[2].lines[0].get_xdata()) == force.lmax - 1
    assert list(pictures[4].lines[0].get_ydata()) == list(waveform.evaluate([0, 1]).plus.value)
