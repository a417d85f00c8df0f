"""A job: read, search, recommend, check and save. Every front end runs these, and any number can run at once."""

import time
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from pathlib import Path
from threading import Event
from typing import NamedTuple

from designer.core.clock import Clock, Status
from designer.core.defaults import DESIGN_TIME_LIMIT, SPEC_NAME
from designer.core.objectives import DEFAULT_OBJECTIVES
from designer.core.problem import Problem
from designer.core.result import Command, Entry, Result
from designer.core.stack import BARE, Layer, Stack
from designer.evaluation.notices.caveats import caveats
from designer.evaluation.notices.gathering import notices_beside
from designer.evaluation.tolerance import with_tolerance
from designer.life import life_model
from designer.models.parameters import split_assignments
from designer.models.runs import Models, chosen_models, with_models
from designer.output.folder import Written, write_result
from designer.search.best_designs import best_designs
from designer.search.given import evaluate
from designer.search.pareto_front import pareto_front
from designer.search.recommending import with_recommendation
from designer.search.shortlist import verified
from designer.spec.reader import parse_stack, read_spec
from designer.storage.recipe import names_saved_file, pick, read_marked
from materials.catalogue import Catalogue
from materials.errors import InputError
from materials.notice import Notice
from materials.properties import PROPERTIES

_SHARE_TO_SEARCH = 0.9
_SHARE_BEFORE_THE_CAUTIOUS_CASE = 0.55
_GRACE_FOR_TOLERANCE = 0.1  # of the time limit
_LEAST_FOR_TOLERANCE = 1.0  # seconds


class Outcome(NamedTuple):
    """A full disk does not lose the result: it comes with the error that kept it `unsaved`."""

    result: Result
    written: Written | None = None
    unsaved: InputError | None = None


@dataclass(frozen=True)
class Job:
    """A command on a spec or a saved file, with the command line's options.

    `time_limit` is for searching and recommending, in seconds, and the tolerance may take a tenth more. It counts
    from the `started` that `run` is given. A `problem` that is already made stands in for reading the spec.
    """

    command: Command
    spec: Path
    _: KW_ONLY
    settings: Sequence[str] = ()
    problem: Problem | None = None
    stacks: Sequence[str] = ()
    objectives: str | Sequence[str] = DEFAULT_OBJECTIVES
    solver: str = "auto"
    resolution: str | None = None
    time_limit: float = DESIGN_TIME_LIMIT
    models: Sequence[str] = ()
    assignments: Sequence[str] = ()
    rank: str | None = None
    verify: bool = False
    nominal: bool = False
    tolerance: str | None = None
    out: Path | None = None

    def run(
        self, report: Callable[[Status], None] | None = None, cancel: Event | None = None, started: float | None = None
    ) -> Outcome:
        """Setting `cancel`, from any thread, raises `Cancelled` here. Once saving has begun, the job runs on."""
        started = time.monotonic() if started is None else started
        clock = Clock(report=report, cancel=cancel, stage="read")
        clock.tell(f"Reading {self.spec.name}")
        problem, saved, models = self._read()

        clock, for_tolerance = replace(clock, stage="search"), None
        if self.command in ("design", "pareto") or (self.command == "verify" and not (self.stacks or saved)):
            seconds = max(self.time_limit - (time.monotonic() - started), self.time_limit / 2)
            result = self._searched(problem, clock.limited(seconds))
            left = self.time_limit * (1 + _GRACE_FOR_TOLERANCE) - (time.monotonic() - started)
            for_tolerance = max(left, _LEAST_FOR_TOLERANCE)
        else:
            result = _given_stacks(problem, saved, self.stacks)
        result = replace(result, command=self.command)
        if self.command == "compare" and len(result.entries) < 2:
            raise InputError("give --stack at least twice; the first is the reference")

        clock = replace(clock, stage="check")
        if self.verify or self.command == "verify":
            result = verified(result, None, clock)
        result = with_models(result, models, rank=self.rank, clock=clock)
        result = with_tolerance(result, self.tolerance, clock.limited(for_tolerance))
        if self.out is None:
            return Outcome(result)

        replace(clock, stage="save").tell("Writing the recipes and the report")
        try:
            return Outcome(result, write_result(result, self.out))
        except InputError as error:
            return Outcome(result, unsaved=error)

    def _read(self) -> tuple[Problem, Result | None, Models]:
        """Everything that can be checked is checked here, before any long work."""
        if not self.problem and self.spec == Path(SPEC_NAME) and not self.spec.exists():
            raise InputError("no such file; name a spec, or write one with 'coatwright init'", file=self.spec)
        saved = read_marked(str(self.spec)) if ".json" in self.spec.suffix.lower() else None
        if saved and self.settings:
            raise InputError("--set changes a spec; give the spec, and this file as --stack", file=self.spec)
        problem = saved.problem if saved else self.problem or read_spec(self.spec, self.settings)
        names = [*self.models, self.rank] if self.rank else self.models
        models = chosen_models(problem, names, split_assignments(self.assignments))
        if self.out and (nearest := next(p for p in (self.out, *self.out.absolute().parents) if p.exists())).is_file():
            raise InputError("is a file, and --out needs a folder", file=nearest)
        return problem, saved, models

    def _searched(self, problem: Problem, clock: Clock) -> Result:
        """What the search refuses at a key of the spec is told with the spec's name."""
        if problem.saved:
            raise InputError("a saved file may hold only part of its catalogue; search from the spec", file=self.spec)
        searches_twice = life_model(problem).counts_substrate and not self.nominal and self.command != "verify"
        share = _SHARE_BEFORE_THE_CAUTIOUS_CASE if searches_twice else _SHARE_TO_SEARCH
        try:
            if self.command == "pareto":
                result = pareto_front(problem, self.objectives, self.resolution, clock.share(share))
            else:
                result = best_designs(problem, self.objectives, self.solver, clock.share(share))
            if self.command == "verify":
                return result
            return with_recommendation(result, replace(clock, stage="recommend"), nominal=self.nominal)
        except InputError as error:
            raise error.at(file=self.spec) if error.place else error from None


def _given_stacks(problem: Problem, saved: Result | None, texts: Sequence[str]) -> Result:
    """Each is text, a recipe file, or an id of the saved result. With none named, those that it features."""
    if not texts and saved is None:
        raise InputError('give the stack, surface first: --stack "Stellite 6: 0.8 mm, 316L: 1.2 mm"')
    named: list[tuple[str | None, Stack]] = []
    doubts = {entry.design.stack: caveats(saved, entry) for entry in saved.all_entries} if saved else {}
    if saved and not texts:
        named = [(entry.id, entry.design.stack) for entry in saved.shown]
    for text in texts:
        if names_saved_file(text):
            entry = pick(read_marked(text))
            problem = _with_recipe(problem, entry)
            layers = (Layer(problem.catalogue[x.material.name], x.thickness) for x in entry.design.layers)
            named.append((entry.id, Stack(tuple(layers))))
        elif saved and ":" not in text and text.strip().casefold() != BARE:
            entry = pick(saved, text)
            named.append((entry.id, entry.design.stack))
        else:
            try:
                named.append((None, parse_stack(text, problem.catalogue)))
                problem.check_room(named[-1][1].thickness)
            except InputError as error:
                raise error.at(place="--stack") from None
    result = evaluate(problem, *(stack for _, stack in named))
    ids = [name or entry.id for (name, _), entry in zip(named, result.entries, strict=True)]
    if len({name.casefold() for name in ids}) == len(ids):
        result = replace(result, entries=tuple(replace(e, id=i) for e, i in zip(result.entries, ids, strict=True)))
    result = result.with_entries(replace(x, caveats=doubts.get(x.design.stack, ())) for x in result.entries)
    return replace(result, notices=tuple(dict.fromkeys([*_still_standing(saved, result), *result.notices])))


def _still_standing(saved: Result | None, result: Result) -> list[Notice]:
    """The serious notices of a saved search go with its designs."""
    if saved is None:
        return []
    stacks = {entry.design.stack for entry in result.entries}
    taken = [entry for entry in saved.all_entries if entry.design.stack in stacks]
    beside = {notice for entry in taken for notice in notices_beside(saved, entry)}
    return [notice for notice in saved.notices if notice in beside or notice.code == "changed-figures"]


def _with_recipe(problem: Problem, entry: Entry) -> Problem:
    """The spec's data hold for a recipe's stack. A material that the spec lacks comes from the recipe."""
    source = entry.design.problem.inputs
    name = Path(source[0]).name
    added, notes = [], []
    for material in dict.fromkeys(layer.material for layer in entry.design.layers):
        if material.name not in problem.catalogue:
            added.append(material)
            notes.append(f"{material.name} is not in the spec's catalogue; its values come from {name}.")
        elif any(getattr(material, key) != getattr(problem.catalogue[material.name], key) for key in PROPERTIES):
            notes.append(f"{material.name} has other values in {name}; those of the spec are used.")
    catalogue = problem.catalogue | Catalogue(added)
    return replace(problem, catalogue=catalogue, notes=(*problem.notes, *notes), inputs=(*problem.inputs, *source))
