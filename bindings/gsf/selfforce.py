"""The redshift and the invariants. Each is computed when it is made."""
from typing import Optional

import numpy as np

from . import _c
from .force import Force, ForcePart, Vector
from .options import Options, Settings
from .orbit import Orbit
from .results import Estimate, estimates

__all__ = ["Force", "ForcePart", "Invariants", "Redshift", "Vector"]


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
