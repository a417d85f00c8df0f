"""Long records: the time to read and count them, the cost of a design on them, and the error of merging."""

import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from statistics import median

import designer
from designer.core.loading import Load, ratio_of
from designer.core.stack import Layer, Stack
from designer.life.coated_part import CoatedPart
from designer.loads.history import count_cycles, read_history
from designer.loads.merging import merged_loads, threshold_range
from designer.loads.scales import Scale
from tests.benchmarks.measure import alone, in_turn, ratios, row, seeds, shown
from tests.load_records import record, write_record
from tests.part_problems import shaped, small_part


def reading(path):
    return lambda: len(read_history(path, Scale()).ranges)


def read_once_each(seed):
    """Each in a process of its own, as a command does. A repeat would find the short record's memory at hand."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [write_record(Path(folder, f"{size}.csv"), record(seed, size)) for size in (10**6, 10**7)]
        return [alone(reading, path) for path in paths]


def problem_of(seed):
    problem = small_part(seed)
    return replace(shaped(problem, seed % 2) if seed % 3 else problem, other_loads=())


def counted(problem, seed, samples):
    """Its widest range is half again as wide as the problem's constant one."""
    cycles = count_cycles(record(seed, samples))
    scale = 1.5 * problem.load.stress_range / max(cycles.ranges.max(), (cycles.means + cycles.ranges / 2).max())
    return scale * cycles.ranges, scale * (cycles.means + cycles.ranges / 2), cycles.counts


def merged(problem, cycles):
    threshold = threshold_range(problem.substrate, problem.crack.initial_depth, is_long=not problem.part.shape)
    return problem.with_loads(merged_loads(*cycles, problem.load.kind, threshold)[0])


def designing(seed, samples):
    problem = problem_of(seed)
    problem = merged(problem, counted(problem, seed, samples)) if samples else problem
    return lambda: len(designer.recommend(designer.design(problem, time_limit=None), time_limit=None).problem.loads)


def merging_error(seed):
    problem = problem_of(seed)
    cycles = counted(problem, seed, 2500)
    whole = [Load(x, ratio_of(x, y), kind=problem.load.kind, cycles=n) for x, y, n in zip(*cycles, strict=True)]
    stack = Stack((Layer(list(problem.catalogue)[1], 1e-3),))
    few, every = (CoatedPart(x, stack).life() for x in (merged(problem, cycles), problem.with_loads(whole)))
    return 100 * (few / every - 1) if 0 < every < float("inf") else None


def main():
    errors = sorted(x for x in map(merging_error, seeds(60)) if x is not None)
    within = sum(-1 <= x <= 0 for x in errors)
    print(f"Merging changes {len(errors)} lives by {errors[0]:+.2f} to {errors[-1]:+.2f} %")
    print(f"{within} lie between -1 and 0 %, and the median is {median(errors):+.2f} %")
    constant, long = in_turn((designing, (0,), 3), (designing, (10**6,), 3), count=8)
    cost, loads = ratios(long, constant), [run.value for run in long]
    figures = f"{median(cost):.1f} times, worst {max(cost):.1f}, with {min(loads)} to {max(loads)} loads"
    holds = [row("Design on a million samples", shown(long), figures, holds=max(cost) <= 3)]
    one, ten = zip(*map(read_once_each, seeds(5)), strict=True)
    cost, memory = ratios(ten, one), max(run.megabytes for run in ten)
    figures = shown(one), shown(ten), f"{median(cost):.1f} times, worst {max(cost):.1f}"
    holds.append(row("One and ten million samples", *figures, holds=max(cost) <= 10 and memory < 1500))
    return all(holds)


if __name__ == "__main__":
    sys.exit(not main())
