"""Designs, fronts and sweeps that run in the background, and what the page shows of each."""

import math
import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from threading import Event, Lock, Thread
from typing import Literal

from designer.core.clock import Cancelled, Clock, Status
from designer.core.defaults import PARETO_TIME_LIMIT
from designer.core.design import Design
from designer.core.errors import NoStackError, OutOfTimeError
from designer.core.problem import Problem
from designer.core.result import Entry, Result
from designer.core.stack import Stack
from designer.evaluation.notices.caveats import caveats
from designer.evaluation.notices.gathering import notices_beside
from designer.job import Job
from designer.life import life_model
from designer.output.charts import Axis, chart, series
from designer.output.decision import alternatives, rule, variance_note, what_is_known
from designer.output.facts import gain_cells
from designer.output.names import capitalised, caption, page_words
from designer.output.report.summary import front_standing
from designer.spec.reader import SpecText
from designer.storage.document import Json
from designer.sweeps.axes import axes_of
from designer.sweeps.charts import sweep_charts
from designer.sweeps.files import table_rows
from designer.sweeps.outcome import Sweep, shown_designs
from designer.sweeps.sweeping import SweepPlan
from designer.sweeps.workers import LostWorkerError, cores
from designer.workbench.editor import command, typed_layer, typed_layers
from materials.errors import InputError
from materials.wording import life_cell

MOST_RUNNING = 2
MOST_SWEPT = 200
_MOST_KEPT = 8
_MOST_ROWS = 60

Kind = Literal["design", "pareto", "sweep"]


class BusyError(InputError):
    """As many jobs are running as may."""


@dataclass
class Run:
    kind: Kind
    command: str
    state: Literal["running", "done", "failed", "cancelled"] = "running"
    status: Status = field(default_factory=lambda: Status("read", "Starting"))
    cancel: Event = field(default_factory=Event)
    error: str = ""
    problem: Problem | None = None
    result: Result | None = None
    view: Json | None = None

    def as_json(self) -> Json:
        told = {"text": self.status.text, "done": self.status.done, "total": self.status.total}
        return {"state": self.state, "status": told, "error": self.error, "command": self.command, "view": self.view}

    def tell(self, status: Status) -> None:
        self.status = status


class Runs:
    """`told` words an error."""

    def __init__(self, told: Callable[[Exception], str]) -> None:
        self._runs: dict[str, Run] = {}
        self._told, self._lock = told, Lock()

    def get(self, id: str) -> Run | None:
        return self._runs.get(id)

    def search(self, kind: Literal["design", "pareto"], spec: SpecText, objectives: str) -> str:
        problem = spec.problem()
        job, options = Job(kind, spec.path, problem=problem), []
        if kind == "pareto":
            job = Job(kind, spec.path, problem=problem, objectives=objectives, time_limit=PARETO_TIME_LIMIT)
            options = ["--objectives", objectives]

        def work(run: Run) -> Json:
            run.result = job.run(run.tell, run.cancel).result
            return _search_view(run.result)

        return self._start(Run(kind, command(kind, spec.path.name, *options), problem=problem), work)

    def sweep(self, spec: SpecText, vary: list[str], points: int | None, stack: Stack | None) -> str:
        points = points if any(".." in text for text in vary) else None
        axes, stacks = axes_of(vary, points, log=False), [] if stack is None else [str(stack)]
        if math.prod(len(axis.values) for axis in axes) > MOST_SWEPT:
            raise InputError(f"the page sweeps at most {MOST_SWEPT} points; use 'coatwright sweep' for more")
        plan = SweepPlan(spec, axes, {}, Job("design", spec.path), stacks)
        options = [word for text in vary for word in ("--vary", text)]
        options += ["--points", str(points)] * bool(points) + [word for text in stacks for word in ("--stack", text)]

        def work(run: Run) -> Json:
            """Two processes at the least, since work in another process can be stopped at once."""
            return _sweep_view(plan.run(max(2, cores() - 1), None, None, Clock(report=run.tell, cancel=run.cancel)))

        return self._start(Run("sweep", command("sweep", spec.path.name, *options)), work)

    def _start(self, run: Run, work: Callable[[Run], Json]) -> str:
        with self._lock:
            running = [other for other in self._runs.values() if other.state == "running"]
            if len(running) >= MOST_RUNNING or (run.kind == "sweep" and any(x.kind == "sweep" for x in running)):
                raise BusyError(f"At most {MOST_RUNNING} jobs run at once, and one sweep. Wait, or cancel one.")
            for id in [id for id, other in self._runs.items() if other.state != "running"][:-_MOST_KEPT]:
                del self._runs[id]
            self._runs[id := secrets.token_hex(8)] = run
        Thread(target=self._finish, args=(run, work), daemon=True).start()
        return id

    def _finish(self, run: Run, work: Callable[[Run], Json]) -> None:
        try:
            run.view = work(run)
            run.state = "done"
        except Cancelled:
            run.state = "cancelled"
        except (InputError, NoStackError, OutOfTimeError, LostWorkerError) as error:
            run.error = self._told(error)
        except MemoryError:
            run.error = "Out of memory. Coarsen the thickness step, or list fewer materials."
        finally:
            if run.state == "running":
                run.error, run.state = run.error or "The job failed; the terminal says why.", "failed"

    def found(self, problem: Problem, stack: Stack) -> tuple[Result, Entry] | None:
        """This stack as a search of this problem found it, with its proof and its caveats."""
        for run in reversed(list(self._runs.values())):
            if run.result and run.problem == problem:
                for entry in (entry for entry in run.result.shown if str(entry.design.stack) == str(stack)):
                    return run.result, entry
        return None

    def stop(self, seconds: float) -> None:
        """Cancel every job, and give them so long to end."""
        deadline = time.monotonic() + seconds
        for run in list(self._runs.values()):
            run.cancel.set()
        while time.monotonic() < deadline and any(run.state == "running" for run in list(self._runs.values())):
            time.sleep(0.02)


def _row(name: str, design: Design) -> Json:
    gains = gain_cells(design) if life_model(design.problem).counts_substrate else []
    return {"cells": [name, str(design.stack), life_cell(design.life), *gains], "layers": typed_layers(design.stack)}


def _search_view(result: Result) -> Json:
    words, chosen = page_words(result), result.recommendation
    headings = ["Design", "Stack, surface first", "Life, cycles"]
    headings += ["Over bare", "Cautious gain"] * life_model(result.problem).counts_substrate
    if chosen and result.command == "design":
        rows = []
        for row in alternatives(result, chosen):
            names = dict.fromkeys(["recommended"] * row.recommended + list(row.names))
            rows.append(_row(capitalised(", ".join(names)), row.design))
    else:
        entries = dict.fromkeys(entry.id for entry in (*result.shown, *result.entries))
        by_id = {entry.id: entry for entry in result.all_entries}
        rows = [_row(caption(result, by_id[id]), by_id[id].design) for id in list(entries)[:_MOST_ROWS]]
    sentences, notices = [], list(result.notices)
    if chosen:
        why = f"The recommended stack has {rule(result, chosen)}."
        sentences = [
            *map(words, caveats(result, chosen.entry)),
            why,
            what_is_known(result, chosen),
            variance_note(result),
        ]
        notices = notices_beside(result, chosen.entry)
    is_front = result.command == "pareto"
    return {
        "sentences": [*filter(None, sentences), *[front_standing(result)] * is_front],
        "notices": list(map(words, notices)),
        "charts": [_front_chart(result)] if is_front else [],
        "headings": headings,
        "rows": rows,
        "recommended": chosen and typed_layers(chosen.entry.design.stack),
    }


def _front_chart(result: Result) -> Json:
    first, second = result.objectives[:2]
    across, up = ([x.value(design) * x.scale for design in result.designs] for x in (second, first))
    drawn = series(
        "", across, up, style="dots", texts=[f"{entry.id}: {entry.design.stack}" for entry in result.entries]
    )
    axes = (Axis(f"{capitalised(x.words)} ({x.unit})") for x in (second, first))
    return chart("front", "Trade-off", "Each point is one design.", next(axes), next(axes), [drawn])


def _sweep_view(found: Sweep) -> Json:
    headings, *cells = table_rows(found)
    designs = [design for point in found.points for design in shown_designs(point) or [{}]]
    rows = []
    for own, design in zip(cells, designs, strict=True):
        layers = [typed_layer(x["material"], x["thickness_mm"]) for x in design.get("layers", ())]
        rows.append({"cells": own, "layers": layers if design else None})
    shown = {"sentences": found.findings, "notices": found.warnings, "charts": sweep_charts(found)}
    return shown | {"headings": headings, "rows": rows, "recommended": None}
