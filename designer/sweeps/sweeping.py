"""Running a sweep: its checks, its points, and its findings."""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import nullcontext, suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from designer.core.clock import Clock, Progress
from designer.core.defaults import DESIGN_TIME_LIMIT
from designer.core.design import Design
from designer.core.objectives import DEFAULT_OBJECTIVES, LIFE, OBJECTIVES, objectives_named
from designer.core.problem import Problem
from designer.core.stack import Stack
from designer.job import Job
from designer.search.given import evaluate
from designer.search.space import solver_named
from designer.spec.reader import SpecText, parse_stack
from designer.spec.schema import validate
from designer.spec.settings import parse_settings, with_settings
from designer.spec.tables import own_values
from designer.storage.document import Json
from designer.storage.recipe import names_saved_file, pick, read_marked
from designer.sweeps import findings
from designer.sweeps.axes import Axis, Varied, axes_of, grid
from designer.sweeps.files import clear_sweep, write_sweep
from designer.sweeps.journal import Journal
from designer.sweeps.outcome import LeastLoss, Sweep, life_of, shown_designs, stack_text
from designer.sweeps.points import failed_point, merits, run_point
from designer.sweeps.workers import LostWorkerError, Task, finished, local_pool
from materials.errors import InputError, located

MOST_COMPARED = 12
"""Of the stacks that are recommended somewhere, so many of the commonest are tried at every point."""

_RESTARTS = 2


def sweep(
    spec: str | Path,
    vary: Varied,
    *,
    points: int | Sequence[int] | None = None,
    log: bool = False,
    stacks: Iterable[Stack | str] = (),
    settings: Iterable[str] | Mapping[str, object] = (),
    objectives: str | Sequence[str] = DEFAULT_OBJECTIVES,
    solver: str = "auto",
    nominal: bool = False,
    time_limit: float = DESIGN_TIME_LIMIT,
    jobs: int = 1,
    executor: Executor | None = None,
    out: str | Path | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """The spec's `stacks` evaluated, or else a design made, at each value of one or two keys.

    `vary` maps a key to its values, or to text such as "200..400 MPa". The points run in `jobs` processes, or on any
    `executor`. The answer has `points`, `findings`, `warnings` and `as_json()`. With `out`, finished points are kept.

    >>> import designer
    >>> found = designer.sweep("examples/shaft.toml", {"load.stress_range": "200..400 MPa"}, points=3, stacks=["bare"])
    >>> [point["set"]["load.stress_range"] for point in found.points]
    ['200 MPa', '300 MPa', '400 MPa']
    """
    texts = [stacks] if isinstance(stacks, str) else list(map(str, stacks))
    job = Job("design", Path(spec), objectives=objectives, solver=solver, nominal=nominal, time_limit=time_limit)
    plan = SweepPlan(SpecText.read(spec), axes_of(vary, points, log=log), parse_settings(settings), job, texts)
    return plan.run(jobs, executor, Path(out) if out else None, Clock.start(None, progress))


class SweepPlan:
    """Making one checks all that can be checked before any long work."""

    def __init__(
        self, spec: SpecText, axes: Sequence[Axis], settings: dict[str, str], job: Job, stacks: Sequence[str]
    ) -> None:
        if spec.path.suffix.lower() == ".json":
            raise InputError("a sweep changes a spec; give the spec, and this file as --stack", file=spec.path)
        self._spec, self._axes, self._settings, self._grid = spec, tuple(axes), settings, grid(axes)
        for axis in axes:
            if axis.key in settings:
                raise InputError("is given to --set too; keep one", place=f"--vary {axis.key}")
            for value in axis.values:
                self._check(self._grid[0] | {axis.key: value})
        self._first = self._first_problem()
        stacks = [self._stack_text(text) for text in stacks]
        self._job = replace(job, command="evaluate" if stacks else "design", stacks=stacks)
        objectives_named(job.objectives), solver_named(job.solver), Clock.start(job.time_limit)

    def _check(self, varied: dict[str, str]) -> None:
        """Keys and units. What is wrong only at some values is told at those points."""
        with self._spec.locating(self._settings), self._spec.locating(varied, "--vary", only=True):
            own_values(validate(with_settings(self._spec.table, self._settings | varied)).material)

    def _problem(self, varied: dict[str, str]) -> Problem:
        try:
            return self._spec.problem(self._settings | varied)
        except InputError as error:
            if (key := (error.place or "").removeprefix("--set ")) not in varied:
                raise
            raise InputError(error.cause, file=error.file, place=f"--vary {key}") from None

    def _first_problem(self) -> Problem:
        for varied in self._grid:
            with suppress(InputError):
                return self._problem(varied)
        return self._problem(self._grid[0])

    def _stack_text(self, text: str) -> str:
        if names_saved_file(text):
            text = str(pick(read_marked(text)).design.stack)
        with located(place="--stack"):
            parse_stack(text, self._first.catalogue)
        return text

    def run(self, jobs: int, executor: Executor | None, out: Path | None, clock: Clock) -> Sweep:
        if jobs < 1:
            raise InputError("must be at least 1", place="--jobs")
        journal = Journal(out)
        if out:
            clear_sweep(out, self._first.inputs)
        for restart in range(_RESTARTS + 1):
            try:
                with nullcontext(executor) if executor else local_pool(min(jobs, len(self._grid))) as workers:
                    found = self._swept(journal, workers, clock)
                break
            except LostWorkerError:
                if executor or restart == _RESTARTS:
                    raise
        if out:
            clock.tell("Writing the table and the page")
            write_sweep(found, out, self._first.inputs)
        return found

    def _swept(self, journal: Journal, workers: Executor | None, clock: Clock) -> Sweep:
        def at_each(what: str, work: Callable[[Problem], Callable[[], Json]], *given: object) -> list[Json]:
            return self._at_each_point(what, work, given, journal, workers, clock)

        job = self._job
        found = at_each(
            "Point", lambda problem: partial(run_point, replace(job, problem=problem)), replace(job, spec=Path())
        )
        points = [
            {"set": varied} | {k: v for k, v in x.items() if k != "set"}
            for varied, x in zip(self._grid, found, strict=True)
        ]
        designed = not job.stacks
        losses = [self._least_loss_of_designs(points, at_each)] if designed else _least_losses_of_given(points)
        clock.tell("Looking for where a stack breaks even")
        roots = tuple(
            islice(findings.break_evens(self._axes, points, partial(self._evaluate, clock)), findings.MOST_ROOTS)
        )
        same = tuple(findings.stretches(self._axes[0], points)) if designed and len(self._axes) == 1 else ()
        return Sweep(self._first.title, self._axes, self._settings, designed, tuple(points), roots, same, *losses)

    def _evaluate(self, clock: Clock, varied: dict[str, str], stack: str) -> Design:
        clock.stop_if_cancelled()
        return evaluate(self._problem(varied), stack).designs[0]

    def _at_each_point(
        self,
        what: str,
        work: Callable[[Problem], Callable[[], Json]],
        given: Sequence[object],
        journal: Journal,
        workers: Executor | None,
        clock: Clock,
    ) -> list[Json]:
        """The result of the `work` for each point's problem, or that which the journal has of the same inputs."""
        results: dict[int, Json] = {}

        def tasks() -> Iterator[Task[Json]]:
            for index, varied in enumerate(self._grid):
                clock.stop_if_cancelled()
                try:
                    problem = self._problem(varied)
                except InputError as error:
                    results[index] = failed_point(self._job, error)
                    continue
                fingerprint = journal.fingerprint(problem, self._spec.table, *given)
                if (kept := journal.get(fingerprint)) is None:
                    yield (index, fingerprint), work(problem)
                else:
                    results[index] = kept

        started, total = time.monotonic(), len(self._grid)
        clock.tell(f"{what} 0 of {total:,}", 0, total)
        for count, ((index, fingerprint), result) in enumerate(finished(tasks(), workers, clock), 1):
            journal.add(fingerprint, result)
            results[index] = result
            left = (time.monotonic() - started) / count * (total - len(results))
            clock.tell(f"{what} {len(results):,} of {total:,}, about {_duration(left)} left", len(results), total)
        return [results[index] for index in range(total)]

    def _least_loss_of_designs(self, points: list[Json], at_each: Callable[..., list[Json]]) -> LeastLoss | None:
        counts = Counter(stack_text(design) for point in points for design in shown_designs(point))
        if not (stacks := [stack for stack, _ in counts.most_common(MOST_COMPARED)]):
            return None
        chosen = next(point["recommendation"] for point in points if point.get("recommendation"))
        objective = OBJECTIVES[chosen["objective"]]
        given = stacks, objective.name, bool(chosen.get("cautious"))
        found = at_each("Comparing the stacks at point", lambda x: partial(merits, x, *given), *given)
        pairs = [(point, own["merits"]) for point, own in zip(points, found, strict=True) if shown_designs(point)]
        table = [[math.inf if merit is None else merit for merit in row] for _, row in pairs]
        measure = objective.words
        if chosen.get("cautious") and objective.is_a_life:
            measure = "cautious gain" if objective is LIFE else f"cautious {measure}"
        return findings.least_loss(stacks, [point for point, _ in pairs], table, measure)


def _least_losses_of_given(points: list[Json]) -> list[LeastLoss]:
    """By life; and by the cautious gain, over the points at which every stack has one."""
    answered = [point for point in points if len(point["designs"]) > 1]
    if not answered:
        return []
    stacks = list(map(stack_text, answered[0]["designs"]))
    lives = [[life_of(design) for design in point["designs"]] for point in answered]
    losses = [findings.least_loss(stacks, answered, lives, "life")]
    if on_part := [x for x in answered if all(design.get("cautious_over_bare") is not None for design in x["designs"])]:
        gains = [[design["cautious_over_bare"] for design in point["designs"]] for point in on_part]
        losses.append(findings.least_loss(stacks, on_part, gains, "cautious gain"))
    return losses


def _duration(seconds: float) -> str:
    if seconds < 90:
        return f"{math.ceil(seconds)} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"
