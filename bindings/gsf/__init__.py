"""The gravitational self-force on a small body orbiting a Kerr black hole.

G = c = M = 1, and results are per unit small mass. The conventions are those of the C API.

    >>> import gsf
    >>> round(gsf.Redshift(gsf.Orbit(a=0.9, p=6)).delta_u.value, 8)
    -0.20325502
"""
from ._c import version as _version
from .errors import (Error, InvalidArgumentError, NoOrbitError, NotSupportedError,
                     OutOfMemoryError, OutOfReachError, ToleranceWarning)
from .fields import Hertz, Metric, MetricValue
from .modes import Harmonic, Radial, RadialValue
from .modesum import ModeSum
from .options import Options, Progress
from .orbit import Orbit, Trajectory, separatrix
from .results import Estimate, Estimates, Scaled
from .selfforce import Force, Invariants, Redshift, Vector
from .weyl import Modes, Weyl

__version__ = _version()
__all__ = [
    "Error", "Estimate", "Estimates", "Force", "Harmonic", "Hertz", "InvalidArgumentError",
    "Invariants", "Metric", "MetricValue", "ModeSum", "Modes", "NoOrbitError", "NotSupportedError",
    "Options", "Orbit", "OutOfMemoryError", "OutOfReachError", "Progress", "Radial", "RadialValue",
    "Redshift", "Scaled", "ToleranceWarning", "Trajectory", "Vector", "Weyl", "separatrix",
]
