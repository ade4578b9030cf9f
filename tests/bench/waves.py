"""Times inspirals and waveforms, from the fluxes and from models: CPU seconds on one thread.

Usage: waves.py GSF_CALC [RELEASE]

It needs the package gsf. If fastemriwaveforms is there too, its PN5 trajectory is timed beside
ours. RELEASE is the gsf-calc of release 1.1.0, whose time for one force is then the unit V.
"""
import importlib.util
import os
import resource
import subprocess
import sys
import tempfile
import time
from typing import Callable, Optional

import numpy as np

import gsf

MASS, RATIO = 1e6, 1e-5
SECOND = 1 / (MASS * gsf.SOLAR_MASS_SECONDS)
YEAR = gsf.YEAR_SECONDS * SECOND


def one_thread(tolerance: Optional[float] = None) -> gsf.Options:
    return gsf.Options(tolerance, threads=1)


def best_time(work: Callable[[], object]) -> float:
    """The best of the runs that begin within a second."""
    times = [0.0]
    while sum(times) < 1:
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times[1:])


def program_time(program: str, flags: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    subprocess.run([program, *flags.split(), "--threads", "1"], stdout=subprocess.DEVNULL,
                   check=True)
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before


def report(job: str, seconds: float, unit: Optional[float] = None, name: str = "V") -> None:
    ratio = f"   {seconds / unit:.2g} times {name}" if unit else ""
    print(f"  {job:66}{seconds:9.3g} s{ratio}", flush=True)


def peer_time(orbit: gsf.Orbit, years: float) -> Optional[float]:
    if not importlib.util.find_spec("few"):
        return None
    from few.trajectory.inspiral import EMRIInspiral
    from few.trajectory.ode import PN5
    trajectory = EMRIInspiral(func=PN5)
    arguments = (MASS, MASS * RATIO, orbit.a, orbit.p, orbit.e, float(orbit.y))
    try:
        trajectory(*arguments, T=years)  # The first call compiles it.
    except ValueError:  # It does not reach every plunge.
        return None
    return best_time(lambda: trajectory(*arguments, T=years))


def time_path(orbit: gsf.Orbit, model: gsf.Model, years: Optional[float]) -> None:
    duration = years and years * YEAR
    seconds = best_time(lambda: gsf.Inspiral(orbit, RATIO, duration=duration, model=model))
    report(f"inspiral from a model: {(orbit.a, orbit.p, orbit.e, orbit.x)}, "
           f"{'a year' if years else 'to the plunge'}", seconds, peer_time(orbit, years or 10),
           "PN5")


def time_models(calc: str, unit: Optional[float]) -> None:
    orbit = gsf.Orbit(0.9, 10, 0.3)
    model = gsf.Model(0.9, (9, 10), (0.25, 0.3), 1, one_thread(1e-7), amplitudes=1e-2)
    time_path(orbit, model, 1)
    time_path(orbit, gsf.Model(0.9, (2, 10), (0, 0.3), 1, one_thread(1e-5)), None)
    time_path(gsf.Orbit(0.9, 10, 0.3, 0.5),
              gsf.Model(0.9, (8.9, 10), (0.25, 0.3), (0.49, 0.5), one_thread(1e-5)), 1)

    def signal(duration: float) -> None:
        wave = gsf.Waveform(gsf.Inspiral(orbit, RATIO, duration=duration, model=model), theta=1)
        wave.evaluate(np.arange(0, duration, 10 * SECOND))

    report("a day of (0.9, 10, 0.3, 1) at 10 s steps from a model, 1e-2",
           best_time(lambda: signal(86400 * SECOND)))
    report("a year of it", best_time(lambda: signal(YEAR)), unit)
    with tempfile.TemporaryDirectory() as scratch:
        path = os.path.join(scratch, "year.model")
        model.save(path)
        report("the same as CSV", program_time(
            calc, f"waveform --a 0.9 --p 10 --e 0.3 --mass {MASS} --mass-ratio {RATIO} --theta 1 "
            f"--dt 10 --duration {gsf.YEAR_SECONDS} --model {path} --format csv"), unit)


def time_fluxes(calc: str, unit: Optional[float]) -> None:
    hour = (f"waveform --a 0.98 --p 10.1 --e 0.4 --y 0.7 --theta 1 --mass {MASS} --dt 10 "
            "--duration 3600")
    report("an hour of (0.98, 10.1, 0.4, Y = 0.7), 1e-3",
           program_time(calc, f"{hour} --mass-ratio {RATIO}"), program_time(calc, hour),
           "its geodesic")
    for shape in ("--e 0.3", "--e 0.5 --x 0.5"):
        report(f"inspiral to the separatrix, 1e-6: --a 0.9 --p 10 {shape}",
               program_time(calc, f"inspiral --a 0.9 --p 10 {shape} --mass-ratio {RATIO}"), unit)


def main(calc: str, release: Optional[str] = None) -> None:
    force = "force --a 0.9 --p 8 --e 0.3 --x 0.5 --tol 1e-4"
    unit = program_time(release, force) if release else None
    if unit:
        report(f"V, the release's {force}", unit)
    time_fluxes(calc, unit)
    time_models(calc, unit)


if __name__ == "__main__":
    main(*sys.argv[1:]) if 2 <= len(sys.argv) <= 3 else sys.exit(__doc__)
