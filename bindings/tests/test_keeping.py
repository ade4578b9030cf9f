"""Saved forces, and calls that are cut short."""
import copy
import os
import pickle
import signal

import numpy as np
import pytest

import gsf


@pytest.mark.parametrize("kind", [gsf.Force, gsf.ScalarForce])
def test_a_force_is_kept_and_not_computed_again(kind, tmp_path):
    reports = []
    force = kind(gsf.Orbit(0.9, 12, 0.1), gsf.Options(1e-3, gauge="irg", progress=reports.append))
    reports.clear()
    force.save(tmp_path / "a.gsf")
    assert (tmp_path / "a.gsf").read_bytes() == force.to_bytes()
    for twin in (kind.load(tmp_path / "a.gsf"), pickle.loads(pickle.dumps(force)), copy.copy(force),
                 copy.deepcopy(force)):
        assert np.array_equal(twin.evaluate([1, 2]).lower.value, force.evaluate([1, 2]).lower.value)
        assert (twin.edot, twin.lmax, twin.orbit.e) == (force.edot, force.lmax, 0.1)
        assert twin.tolerance_met and twin.options == gsf.Options(1e-3, gauge="irg")
    assert not reports
    with pytest.raises(gsf.BadDataError, match="cut short"):
        kind.from_bytes(force.to_bytes()[:-9])
    with pytest.raises(OSError, match="b.gsf"):
        kind.load(tmp_path / "b.gsf")


def test_a_missed_tolerance_is_kept_too():
    with pytest.warns(gsf.ToleranceWarning):
        force = gsf.Force(gsf.Orbit(0.9, 6), gsf.Options(lmax=10))
    assert not copy.copy(force).tolerance_met
    with pytest.warns(gsf.ToleranceWarning):
        gsf.Force.from_bytes(force.to_bytes())


def test_a_time_budget_gives_the_best_so_far():
    reports = []
    with pytest.warns(gsf.ToleranceWarning, match="time"):
        rough = gsf.Redshift(gsf.Orbit(0.9, 8, 0.3, 0.5),
                             gsf.Options(1e-14, max_time=2, progress=reports.append))
    assert 0 < rough.delta_u.error < 1e-2 and not rough.tolerance_met
    assert len(reports[-1]) == 4 and reports[-1].remaining > 0


def test_advice_is_given_only_where_it_holds():
    advice = gsf.options.advice
    assert "another 1e+05 s. About 1e-06 can be had in ten" in advice(gsf.Options(), 1e5, 1e-6)
    assert advice(gsf.Options(), np.inf, 1e-6).endswith("out of reach. About 1e-06 can be had")
    assert not advice(gsf.Options(), 100, 1e-6) and not advice(gsf.Options(lmax=90), 1e5, 1e-6)


def test_ctrl_c_can_keep_the_best_so_far():
    signal.signal(signal.SIGINT, signal.default_int_handler)
    sent = []

    def interrupt(progress):
        if progress.achieved < 1e-2 and not sent:
            sent.append(os.kill(os.getpid(), signal.SIGINT))

    with pytest.warns(gsf.ToleranceWarning):
        rough = gsf.Redshift(gsf.Orbit(0.9, 8, 0.3, 0.5),
                             gsf.Options(1e-14, keep_best=True, progress=interrupt))
    assert rough.delta_u.error < 1e-2
