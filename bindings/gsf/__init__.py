"""The gravitational self-force on a small body orbiting a Kerr black hole.

G = c = M = 1, and results are per unit small mass. The conventions are those of the C API.

    >>> import gsf
    >>> round(gsf.Redshift(gsf.Orbit(a=0.9, p=6)).delta_u.value, 8)
    -0.20325502
"""
from ._c import text as _text
from .errors import (BadDataError, Error, FileError, InvalidArgumentError, NoOrbitError,
                     NotSupportedError, OutOfMemoryError, OutOfReachError, ToleranceWarning)
from .fields import Hertz, Metric
from .force import Force, ScalarForce, ScalarValue, Vector
from .gauge import gauge_force, gauge_force_helical, gauge_vector
from .inspiral import (SOLAR_MASS_GIGAPARSECS, SOLAR_MASS_SECONDS, BeforePlunge, Inspiral,
                       InspiralState, Rates, Strain, Units, View, Waveform, osculating_rates, rates,
                       strain_amplitudes)
from .metric_value import MetricValue
from .model import Model
from .modes import Harmonic, Radial, RadialValue, Scattering
from .modesum import ModeSum
from .options import Options, Progress, kernels, kernels_available
from .orbit import Orbit, Phases, Trajectory, separatrix
from .results import Estimate, Estimates, Scaled
from .selfforce import Invariants, Redshift
from .sky import YEAR_SECONDS, EMRIWaveform
from .weyl import Modes, Weyl

__version__ = _text("gsf_version")
__all__ = [
    "BadDataError", "BeforePlunge", "EMRIWaveform", "Error", "Estimate", "Estimates", "FileError",
    "Force", "Harmonic", "Hertz", "Inspiral", "InspiralState", "InvalidArgumentError", "Invariants",
    "Metric", "MetricValue", "ModeSum", "Model", "Modes", "NoOrbitError", "NotSupportedError",
    "Options", "Orbit", "OutOfMemoryError", "OutOfReachError", "Phases", "Progress", "Radial",
    "RadialValue", "Rates", "Redshift", "SOLAR_MASS_GIGAPARSECS", "SOLAR_MASS_SECONDS",
    "ScalarForce", "ScalarValue", "Scaled", "Scattering", "Strain", "ToleranceWarning",
    "Trajectory", "Units", "Vector", "View", "Waveform", "Weyl", "YEAR_SECONDS", "gauge_force",
    "gauge_force_helical", "gauge_vector", "kernels", "kernels_available", "osculating_rates",
    "rates", "separatrix", "strain_amplitudes",
]
