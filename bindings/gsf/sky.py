"""A source as the solar system sees it, in the conventions of FastEMRIWaveforms."""
import logging
from typing import Any, List, Literal, Optional, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _c
from .errors import InvalidArgumentError
from .inspiral import Inspiral, Units, View, Waveform
from .model import Model
from .options import Options
from .orbit import Orbit, Phases

#: The sidereal year in seconds, in which FastEMRIWaveforms counts its T.
YEAR_SECONDS = 31558149.763545595


class EMRIWaveform:
    """A callable that stands in for GenerateEMRIWaveform of FastEMRIWaveforms.

    With a `model` that has amplitudes, a signal is quick, and is smooth in its parameters.
    The `options` are those of its Waveform. `return_list` gives [h+, hx] in place of h+ - i hx.
    `pad_output` fills the time after the plunge with zeros. In the `frame` "source" the axes are
    the hole's, and the strain is for a unit body at unit distance.
    """

    def __init__(self, model: Optional[Model] = None, options: Optional[Options] = None,
                 frame: Literal["detector", "source"] = "detector", return_list: bool = False,
                 pad_output: bool = False) -> None:
        _c.choice(frame, "detector", "source")
        self.model, self.options, self.frame = model, options, frame
        self.return_list, self.pad_output = return_list, pad_output

    def __call__(self, m1: float, m2: float, a: float, p0: float, e0: float, x0: float, dist: float,
                 qS: float, phiS: float, qK: float, phiK: float, Phi_phi0: float, Phi_theta0: float,
                 Phi_r0: float, *, T: float = 1, dt: float = 10, redshift: float = 0,
                 mode_selection: Optional[ArrayLike] = None,
                 backwards: bool = False) -> Union[NDArray[Any], List[NDArray[Any]]]:
        """The signal for `T` years, at steps of `dt` seconds.

        The masses are in suns, and `dist` is the luminosity distance in gigaparsecs. A `redshift`
        makes the masses those in the source's frame. `mode_selection` lists modes (l, m, k, n), or
        (l, m, n) for k = 0, in the basis of the options. With `backwards`, the orbit and the phases
        are those of the last sample.
        """
        if not (m1 > 0 and m2 > 0 and dt > 0 and 1 <= T * YEAR_SECONDS / dt < 1e12):
            raise InvalidArgumentError("m1, m2 and dt must be above 0, and T from 1 to 1e12 steps")
        # FastEMRIWaveforms gives the hole the total mass, and the body the reduced mass.
        mass, ratio = m1 + m2, m1 * m2 / (m1 + m2)**2
        units = Units.of_observer(mass, ratio, dist, redshift)
        view = View.from_sky(qS, phiS, qK, phiK)
        # It turns a retrograde orbit upside down, and counts its phases and its m there.
        start = (Phases(Phi_r0, Phi_theta0, Phi_phi0) if x0 >= 0
                 else Phases(Phi_r0, Phi_theta0 + np.pi, -Phi_phi0))
        steps = int(T * YEAR_SECONDS / dt * (1 + 1e-15))
        times = (np.arange(steps + 1) - (steps if backwards else 0)) * (dt / units.time)
        inspiral = Inspiral.rough(Orbit(a, p0, e0, x0), ratio, self.options, start,
                                  duration=times[0] if backwards else times[-1], model=self.model,
                                  phase_kind="time")
        detector = self.frame == "detector"
        wave = Waveform(inspiral, view if detector else view._replace(polarization=0),
                        options=self.options, modes=_modes(mode_selection, x0 < 0))
        if times[-1] > wave.span[1] and not self.pad_output:
            times = times[times <= wave.span[1]]
            logging.getLogger("gsf").warning(
                "gsf: the signal ends early, with the plunge after %.6g years; pad_output fills "
                "the rest with zeros", wave.span[1] * units.time / YEAR_SECONDS)
        strain, scale = wave.evaluate(times, pad=True), units.strain if detector else 1
        if self.return_list:
            return [scale * strain.plus.value, scale * strain.cross.value]
        h = np.empty(times.size, complex)
        h.real, h.imag = scale * strain.plus.value, -scale * strain.cross.value
        return h


def _modes(selection: Optional[ArrayLike], upside_down: bool) -> Optional[ArrayLike]:
    if selection is None:
        return None
    numbers = _c.integers(selection)
    if numbers.shape[1:] == (3,):
        numbers = np.insert(numbers, 2, 0, axis=1)
    return numbers * [1, -1, 1, 1] if upside_down and numbers.shape[1:] == (4,) else numbers
