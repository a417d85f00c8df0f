"""Timing and memory for the benchmarks."""

import os
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple


class Run(NamedTuple):
    value: Any
    seconds: float
    megabytes: float


def alone(prepare, *arguments, repeats=1):
    """Measure in a fresh process. `prepare(*arguments)` imports and reads, untimed, and returns the work to time.

    The time is the median wall time of the repeats, and the memory the peak of the whole process.
    """
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        return pool.submit(_measured, prepare, arguments, repeats).result()


def _measured(prepare, arguments, repeats, timer=time.perf_counter):
    work, times = prepare(*arguments), []
    for _ in range(repeats):
        _forget_solutions()
        start = timer()
        value = work()
        times.append(timer() - start)
    return Run(value, median(times), peak_megabytes())


def _forget_solutions():
    """A repeat must not find the elastic solutions of the run before it."""
    if elastic := sys.modules.get("designer.mechanics.elastic"):
        elastic.weights_of.cache_clear()
        elastic.moduli_effect.cache_clear()


def seeds(count=10):
    """From 1. `COATWRIGHT_PROBLEMS=2` sets another count, for a quick look."""
    return range(1, 1 + int(os.environ.get("COATWRIGHT_PROBLEMS", count)))


def on_each(prepare, *arguments, count=10, repeats=1, timer=time.process_time):
    """A run for each seed, in one fresh process. `prepare(seed, *arguments)` returns the work to time.

    The time is the median of the repeats, and the memory the peak of the process so far.
    """
    return in_turn((prepare, arguments, repeats), count=count, timer=timer)[0]


def in_turn(*sides, count=10, timer=time.process_time):
    """`on_each` for each `(prepare, arguments, repeats)`. They take turns, since a shared machine's speed drifts."""
    with ExitStack() as stack:
        pools = [
            stack.enter_context(ProcessPoolExecutor(1, get_context("spawn"), _import_what_loads_late)) for _ in sides
        ]
        runs = [[] for _ in sides]
        for seed in seeds(count):
            for pool, own, (prepare, arguments, repeats) in zip(pools, runs, sides, strict=True):
                own.append(pool.submit(_measured, prepare, (seed, *arguments), repeats, timer).result())
    return runs


def _import_what_loads_late():
    """Otherwise the first problem would pay for it."""
    for name in ("designer.api", "highspy", "moocore", "scipy.special"):
        import_module(name)


def cpu_seconds(work, repeats):
    times = []
    for _ in range(repeats):
        _forget_solutions()
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def peak_megabytes():
    status = Path("/proc/self/status")  # on Linux, getrusage would report the parent's peak
    if status.exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def shown(runs):
    """The median time, the worst, and the peak memory."""
    times = [run.seconds for run in runs]
    return f"{_duration(median(times))}, worst {_duration(max(times))}, {max(run.megabytes for run in runs):.0f} MB"


def _duration(seconds):
    return f"{seconds * 1e3:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def ratios(numerators, denominators):
    """Of the times on each problem."""
    return [above.seconds / below.seconds for above, below in zip(numerators, denominators, strict=True)]


def row(*cells, holds):
    """Print a line of a Markdown table, and pass on whether its target holds."""
    print("|", " | ".join(cells), "|" + ("" if holds else " MISSED"), flush=True)
    return holds
