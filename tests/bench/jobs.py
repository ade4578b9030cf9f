"""Times whole jobs of gsf-calc, each to a tolerance.

Usage: jobs.py BUILD [PART [RELEASE]]

PART is one of the names in PARTS, or "all". RELEASE is the gsf-calc of an earlier release, which
is then timed on the jobs that it can do, in the same run.
"""
import os
import subprocess
import sys
import time
from typing import List, NamedTuple, Optional, Tuple

Orbit = Tuple[float, float, float, float]


class Job(NamedTuple):
    command: str
    orbit: Orbit
    tolerance: float
    threads: int = 1
    compared: bool = False
    rows: int = 1  # A short job is repeated in a sweep, which hides the start of the process.
    flags: str = ""


class Cost(NamedTuple):
    seconds: float
    megabytes: int
    met: bool


PARTS = {
    "eccentric": [
        Job("force", (0.9, 8, 0.3, 0.5), 1e-4, compared=True),
        Job("force", (0.9, 8, 0.6, 0.5), 1e-3),
        Job("force", (0.9, 8, 0.8, 0.5), 1e-3),
        Job("force", (0.9, 10, 0.1, 0), 1e-6),
        Job("force", (0.9, 8, 0.7, 1), 1e-6),
        Job("force", (0.9, 8, 0.9, 1), 1e-4),
        Job("redshift", (0.9, 8, 0.8, 0.5), 1e-6),
        Job("flux", (0.9, 6, 0.7, 0.5), 1e-8, compared=True)],
    "equatorial": [
        Job("force", (0.9, 6, 0.3, 1), 1e-6, compared=True),
        Job("redshift", (0.9, 10, 0.3, 1), 1e-8, compared=True),
        Job("flux", (0.9, 8, 0.5, 0.5), 1e-8, compared=True),
        Job("force", (0.9, 6, 0, 1), 1e-10, compared=True, rows=100),
        Job("redshift", (0.9, 6, 0, 1), 1e-10, compared=True, rows=100),
        Job("force", (0.9, 8, 0.7, 1), 1e-4),
        Job("force", (0.9, 8, 0.85, 1), 1e-3),
        Job("redshift", (0.9, 8, 0.8, 1), 1e-8),
        Job("redshift", (0, 1000, 0.9, 1), 1e-8),
        Job("redshift", (0.999, 2.53, 0.4, 1), 1e-8),
        Job("redshift", (0.9, 8, 0.5, 0.5), 1e-6)],
    "inclined": [
        Job("force", (0.9, 8, 0, 0.5), 1e-8),
        Job("force", (0.9, 10, 0.1, 0.5), 1e-6)],
    # F_r is that much smaller than a_r, or more: the third has the absolute error of the first.
    "scalar": [Job("force", orbit, tolerance, threads=2, flags=flags)
               for orbit, own, smaller in (((0.9, 6, 0.3, 1), 1e-6, 10),
                                           ((0.9, 8, 0, 0.5), 1e-8, 100),
                                           ((0.9, 10, 0.1, 0.5), 1e-4, 100))
               for tolerance, flags in ((own, ""), (own, "--field scalar"),
                                        (smaller * own, "--field scalar"))],
    "science": [
        Job("inspiral", (0.9, 10, 0.3, 1), 1e-6, threads=2, flags="--mass-ratio 1e-5"),
        Job("waveform", (0.9, 10, 0.3, 1), 1e-3, threads=2, flags="--mass-ratio 1e-5 --mass 1e6 "
            "--distance 1 --theta 1 --dt 10 --duration 31557600"),
        *(Job("metric", (0.9, 8, 0, 1), 1e-3, threads=2, flags=flags) for flags in (
            "--r 12 --theta 1", "--r 12 --theta 1 --phi 0:6:50",
            "--r 2:20:50 --theta 1 --phi 0:6:50", "--r 2:20:50 --theta 0.1:3:50 --phi 1"))],
    "map": [Job("force", (0.9, 10, e, x), tolerance)
            for x in (1, 0.9, 0.5, 0) for e in (0, 0.1, 0.3, 0.5, 0.8)
            for tolerance in (1e-2, 1e-4) if x == 1 or e < 0.8 or tolerance == 1e-2],
}


def run_once(program: str, job: Job) -> Cost:
    words = [program, "sweep", "-", "--compute", job.command, "--columns", "a,p,e,x"]
    if job.command not in ("force", "redshift", "flux"):
        words[1:] = [job.command, "--format=csv", *map("--{}={}".format, "apex", job.orbit)]
    words += ["--tol", repr(job.tolerance), "--threads", str(job.threads), *job.flags.split()]
    start = time.perf_counter()
    child = subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, text=True)
    assert child.stdin
    child.stdin.write((",".join(map(str, job.orbit)) + "\n") * job.rows)
    child.stdin.close()
    _, outcome, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(outcome)
    if child.returncode not in (0, 1):
        sys.exit(f"{' '.join(words)} failed")
    # One thread is judged by its CPU time, which other work on the machine changes least.
    seconds = usage.ru_utime + usage.ru_stime if job.threads == 1 else time.perf_counter() - start
    return Cost(seconds / job.rows, usage.ru_maxrss // 1024, child.returncode == 0)


def measure(program: str, job: Job) -> Cost:
    """The best of the runs that begin within a second."""
    costs: List[Cost] = []
    start = time.perf_counter()
    while time.perf_counter() - start < 1:
        costs.append(run_once(program, job))
    return min(costs)


def report(program: str, release: Optional[str], job: Job) -> None:
    cost = measure(program, job)
    line = (f"  {job.command:9}{str(job.orbit):24}{job.tolerance:6.0e}  {job.threads} thread(s)"
            f"{cost.seconds:9.3g} s{cost.megabytes:5} MB{'' if cost.met else '  MISSED'}")
    if release and job.compared:
        before = measure(release, job).seconds
        line += f"   the release: {before:.3g} s, {before / cost.seconds:.2g} times as long"
    print(line, job.flags, flush=True)


def main(build: str, part: str = "all", release: Optional[str] = None) -> None:
    for name, jobs in PARTS.items():
        if part in (name, "all"):
            print(name)
            for job in jobs:
                report(f"{build}/gsf-calc", release, job)


if __name__ == "__main__":
    main(*sys.argv[1:]) if 2 <= len(sys.argv) <= 4 else sys.exit(__doc__)
