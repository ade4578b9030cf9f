"""The redshift, the self-force and the invariants. Each is computed when it is made."""
from typing import Any, Literal, NamedTuple, Optional, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _c
from .options import Options, Settings
from .orbit import Orbit
from .results import Estimate, Estimates, estimates

ForcePart = Literal["total", "dissipative", "conservative", "reconstructed", "completion",
                    "dipole", "inside", "outside", "a", "b"]


class _Result(_c.Handle):
    """`tolerance_met` is False where a ToleranceWarning was given."""

    def __init__(self, noun: str, orbit: Orbit, options: Optional[Options]) -> None:
        super().__init__(noun, orbit, options)
        settings = Settings(options)
        self.tolerance_met = settings.run(f"{noun}_create", _c.typed(orbit, Orbit), settings,
                                          self._slot)
        self.lmax = int(getattr(_c.library, f"gsf_{noun}_lmax")(self))


class _Values:
    """A result that is only numbers, and so is cheap to pickle."""

    def __init__(self, result: _Result) -> None:
        self.tolerance_met, self.lmax = result.tolerance_met, result.lmax

    def __repr__(self) -> str:
        shown = (f"{key}={value}" for key, value in vars(self).items() if key != "lmodes")
        return f"{type(self).__name__}({', '.join(shown)})"


class Redshift(_Values):
    """The generalized redshift of any bound orbit. `lmodes` holds the unregularized <h_uu>_l."""

    def __init__(self, orbit: Orbit, options: Optional[Options] = None) -> None:
        result = _Result("redshift", orbit, options)
        super().__init__(result)
        self.delta_u, self.z1, self.huu, self.huu_reconstructed, self.huu_completion, self.huu_b = (
            _c.estimate("redshift_get", result, i) for i in range(6))
        self.lmodes = estimates(_c.each(_c.ESTIMATE, lambda ell, out: _c.call(
            "redshift_lmode", result, _c.integer(ell), out), np.arange(self.lmax + 1)))


class Invariants(_Values):
    """The invariants of an equatorial orbit.

    A circular one has delta_u, delta_psi, delta_lambda_e1 to e3, delta_lambda_b and delta_chi;
    with `periastron` also delta_w. An eccentric one has delta_u and delta_psi_eccentric.
    """

    def __init__(self, orbit: Orbit, options: Optional[Options] = None,
                 periastron: bool = False) -> None:
        met = True
        if periastron:
            settings, shift = Settings(options), np.zeros((), _c.ESTIMATE)
            met = settings.run("periastron_shift", _c.typed(orbit, Orbit), settings, shift)
        result = _Result("invariants", orbit, options)
        super().__init__(result)
        self.tolerance_met &= met
        self.delta_u = _c.estimate("invariants_get", result, 0)
        if orbit.e > 0:
            self.delta_psi_eccentric = _c.estimate("invariants_get", result, 7)
        else:
            (self.delta_psi, self.delta_lambda_e1, self.delta_lambda_e2, self.delta_lambda_e3,
             self.delta_lambda_b, self.delta_chi) = (
                _c.estimate("invariants_get", result, i) for i in range(1, 7))
        if periastron:
            self.delta_w = Estimate(*shift.tolist())


class Vector(NamedTuple):
    """Contravariant and covariant components, with t, r, theta and phi along the last axis."""

    upper: Estimates
    lower: Estimates


def _vector(records: NDArray[Any]) -> Vector:
    return Vector(estimates(records["upper"]), estimates(records["lower"]))


class Force(_Result):
    """The self-acceleration on any bound orbit, and the average losses edot, lzdot and qdot.

    Unpickling computes it again, so send the arrays that it gives between processes.
    """

    def __init__(self, orbit: Orbit, options: Optional[Options] = None) -> None:
        super().__init__("force", orbit, options)
        losses = np.zeros(2, _c.ESTIMATE)
        _c.call("force_losses", self, losses[:1], losses[1:])
        self.edot, self.lzdot = (Estimate(*loss) for loss in losses.tolist())
        self.qdot = _c.estimate("force_carter_loss", self)

    def evaluate(self, q_r: ArrayLike = 0, q_theta: ArrayLike = 0,
                 part: ForcePart = "total") -> Vector:
        """A part of the force at some Mino phases."""
        which = _c.choice(part, *get_args(ForcePart))
        return _vector(_c.each(_c.VECTOR, lambda radial, polar, out: _c.call(
            "force_evaluate", self, which, _c.real(radial), _c.real(polar), out), q_r, q_theta))

    def fourier(self, nmax: int, kmax: int = 0, part: ForcePart = "total") -> Estimates:
        """The coefficients of exp(i n q_r + i k q_theta) in the covariant components c.

        They are indexed [n + nmax, k + kmax, c].
        """
        limits = [_c.integer(nmax), _c.integer(kmax)]
        # The library refuses what is out of range before it writes.
        shape = [2 * limit.value + 1 if 0 <= limit.value <= 1000 else 1 for limit in limits]
        out = np.zeros((*shape, 4), _c.COMPLEX_ESTIMATE)
        _c.call("force_fourier", self, _c.choice(part, *get_args(ForcePart)), *limits, out)
        return estimates(out)

    def lmode(self, side: Literal["in", "up"], ell: ArrayLike, q_r: ArrayLike = 0,
              q_theta: ArrayLike = 0) -> Vector:
        """The unregularized l-modes from one side."""
        return _vector(_c.each(_c.VECTOR, lambda index, radial, polar, out: _c.call(
            "force_lmode", self, _c.side(side), _c.integer(index), _c.real(radial), _c.real(polar),
            out), _c.integers(ell), q_r, q_theta))
