"""Pictures, with matplotlib. Each function draws on `axes`, or on a new figure, and returns it."""
from typing import Any, Optional, SupportsFloat, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _c
from .force import Force, ForcePart, ScalarForce
from .inspiral import Inspiral, Waveform
from .orbit import Orbit, Phases, separatrix

try:
    from matplotlib import pyplot  # type: ignore
except ImportError as missing:
    raise ImportError("gsf.plot needs matplotlib: pip install matplotlib") from missing

_SYMBOLS = {"t": "t", "r": "r", "theta": r"\theta", "phi": r"\phi"}


def _axes(given: Any, **keywords: Any) -> Any:
    if given is not None:
        return given
    return pyplot.figure(constrained_layout=True).add_subplot(**keywords)


def _name(force: Union[Force, ScalarForce], component: str) -> str:
    return f"{'a' if isinstance(force, Force) else 'F'}_{{{_SYMBOLS[component]}}}"


def orbit(orbit: Orbit, turns: SupportsFloat = 10, start: Optional[Phases] = None,
          axes: Any = None) -> Any:
    """The path and the horizon: in the plane if the orbit is equatorial, else in 3D."""
    period, turns = 2 * np.pi / orbit.omega_theta.value, float(turns)
    steps = int(min(200 * turns / (1 - orbit.e), 1e5)) + 2
    path = orbit.trajectory(np.linspace(0, turns * period, steps), start=start)
    ring = path.r * np.sin(path.theta) * np.exp(1j * path.phi)
    horizon = 1 + np.sqrt(1 - orbit.a**2)
    circle = horizon * np.exp(2j * np.pi * np.linspace(0, 1, 33))
    if abs(orbit.x) == 1:
        axes = _axes(axes)
        axes.set_aspect("equal")
        axes.plot(ring.real, ring.imag, linewidth=0.8)
        axes.fill(circle.real, circle.imag, "black")
    else:
        axes = _axes(axes, projection="3d")
        axes.plot(ring.real, ring.imag, path.r * np.cos(path.theta), linewidth=0.8)
        angle = np.linspace(0, np.pi, 9)[:, None]
        axes.plot_surface(np.sin(angle) * circle.real, np.sin(angle) * circle.imag,
                          np.cos(angle) * np.abs(circle), color="black")
        limits = (-path.r.max(), path.r.max())
        axes.set(xlim=limits, ylim=limits, zlim=limits, zlabel="z / M", box_aspect=(1, 1, 1))
    axes.set(xlabel="x / M", ylabel="y / M",
             title=f"(a, p, e, x) = ({orbit.a:.3g}, {orbit.p:.3g}, {orbit.e:.3g}, {orbit.x:.3g})")
    return axes


def force(force: Union[Force, ScalarForce], component: str = "r", part: ForcePart = "total",
          axes: Any = None) -> Any:
    """A covariant component: on the torus of phases, or with its error if one phase counts."""
    index, axes = _c.choice(component, *_SYMBOLS).value, _axes(axes)
    q, label = np.linspace(0, 2 * np.pi, 65), f"${_name(force, component)}$, {part}"
    inclined = abs(force.orbit.x) < 1
    if inclined and force.orbit.e > 0:
        values = force.evaluate(q, q[:, None], part).lower.value[..., index]
        axes.figure.colorbar(axes.contourf(q, q, values, 16), ax=axes, label=label)
        axes.set(xlabel="$q_r$", ylabel=r"$q_\theta$")
        return axes
    value, error = (array[:, index] for array in force.evaluate(q, q * inclined, part).lower)
    axes.plot(q, value)
    axes.fill_between(q, value - error, value + error, alpha=0.3)
    axes.set(xlabel=r"$q_\theta$" if inclined else "$q_r$", ylabel=label)
    return axes


def lmodes(force: Union[Force, ScalarForce], component: str = "r", q_r: SupportsFloat = 0,
           q_theta: SupportsFloat = 0, axes: Any = None) -> Any:
    """The l-modes of a covariant component, as A and B are taken away."""
    index, axes = _c.choice(component, *_SYMBOLS).value, _axes(axes)
    phases = float(q_r), float(q_theta)
    ell = np.arange(2 if isinstance(force, Force) else 0, force.lmax + 1)
    inside, outside = (force.lmode(side, ell, *phases).lower.value[:, index] for side in _c.SIDES)
    mean, b = (inside + outside) / 2, force.evaluate(*phases, "b").lower.value[index]
    for label, modes in (("outside", outside), ("mean of the sides", mean), ("less B", mean - b)):
        axes.loglog(ell + 0.5, np.abs(modes), ".-", label=label)
    axes.set(xlabel=r"$\ell + 1/2$", ylabel=rf"$|{_name(force, component)}^\ell|$")
    axes.legend()
    return axes


def inspiral(inspiral: Inspiral, axes: Any = None) -> Any:
    """The track in the plane of p and e, and the separatrix."""
    track, axes = inspiral.sample(np.linspace(0, 1, 200)), _axes(axes)
    e = np.linspace(0, min(1.1 * track.e.value.max() + 0.01, 0.999), 30)
    axes.plot(track.p.value, track.e.value, label="inspiral")
    axes.plot(separatrix(inspiral.orbit.a, e, track.x.value[-1]).value, e, "k--",
              label="separatrix at the last x")
    axes.set(xlabel="p / M", ylabel="e")
    axes.legend()
    return axes


def waveform(waveform: Waveform, t: ArrayLike, axes: Any = None) -> Any:
    """Both polarizations at some times."""
    t = _c.reals(t)
    strain, axes = waveform.evaluate(t), _axes(axes)
    axes.plot(t, strain.plus.value, label="$h_+$", linewidth=0.8)
    axes.plot(t, strain.cross.value, label=r"$h_\times$", linewidth=0.8)
    axes.set(xlabel="t / M", ylabel=r"$h\,D / \mu$")
    axes.legend(loc="upper right")
    return axes
