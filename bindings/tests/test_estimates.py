"""Estimates are pairs that count right."""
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
    lambda u, v: np.array([1, 2j]) * u,
])
def test_the_error_is_that_of_the_worst_corner(formula):
    value, error = formula(U, V)
    assert np.all(value == formula(3.0, -2.0))
    corners = [formula(u, v) for u in (2.5, 3.5) for v in (-2.25, -1.75)]
    np.testing.assert_allclose(error, np.abs(np.array(corners) - value).max(axis=0))


def test_a_divisor_that_may_be_zero():
    assert (U / gsf.Estimate(1.0, 2.0)).error == np.inf


@pytest.mark.parametrize("misuse", [
    lambda: np.mean([U, U]), lambda: np.sqrt(U), lambda: U + (1, 2), lambda: U * "ab",
    lambda: np.sum(gsf.separatrix([0, 0.5])),
    lambda: 2 * gsf.Radial(2, 2, 2, 0, 0.1).evaluate("in", 5).value,
])
def test_what_cannot_be_right_is_an_error(misuse):
    with pytest.raises(TypeError):
        misuse()
