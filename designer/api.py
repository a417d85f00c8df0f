"""The public names, and the functions among them that only put inner parts together."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import networkx as nx

from designer.core.clock import Clock, Progress
from designer.core.defaults import DESIGN_TIME_LIMIT, PARETO_TIME_LIMIT
from designer.core.design import Design
from designer.core.errors import NoStackError, OutOfTimeError
from designer.core.objectives import DEFAULT_OBJECTIVES
from designer.core.problem import Problem
from designer.core.result import Entry, Result
from designer.core.stack import Layer, Stack
from designer.evaluation.notices.gathering import all_warnings
from designer.evaluation.tolerance import toleranced, with_tolerance
from designer.fitting.calibrating import calibrate
from designer.graph.contacts import SUBSTRATE, SURFACE, contact_graph
from designer.graph.enumeration import expanded_graph
from designer.life import life_model
from designer.life.distribution import life_quantiles, life_survival
from designer.models.registry import run_model
from designer.output.exports import export_entry
from designer.output.folder import Written, write_result
from designer.search.best_designs import best_designs
from designer.search.given import evaluate
from designer.search.pareto_front import pareto_front
from designer.search.recommending import with_recommendation
from designer.search.shortlist import verified
from designer.search.space import SearchSpace
from designer.spec.reader import make_problem, read_coupon_spec, read_spec
from designer.storage.recipe import pick, read_saved
from designer.sweeps.sweeping import sweep
from materials.builtin import builtin_catalogue, builtin_synergy
from materials.catalogue import Catalogue
from materials.errors import InputError
from materials.material import Material
from materials.synergy import Contact, Synergy

if TYPE_CHECKING:
    from designer.fitting.equivalent_flaw import FlawFit

__all__ = [
    "SUBSTRATE", "SURFACE", "Catalogue", "Contact", "Design", "Entry", "InputError", "Layer", "Material",
    "NoStackError", "OutOfTimeError", "Problem", "Result", "Stack", "Synergy", "all_warnings", "builtin_catalogue",
    "builtin_synergy", "calibrate", "contact_graph", "design", "evaluate", "export", "fit_flaw", "life_quantiles",
    "life_survival", "make_problem", "pareto", "read_saved", "read_spec", "recommend", "run_model", "save",
    "stack_graph", "sweep", "verify",
]  # fmt: skip

_LARGEST_GRAPH = 5_000_000


def design(
    problem: Problem,
    objectives: str | Iterable[str] = DEFAULT_OBJECTIVES,
    *,
    solver: str = "auto",
    time_limit: float | None = DESIGN_TIME_LIMIT,
    progress: Progress | None = None,
) -> Result:
    """The best stack on the grid for each objective. Each entry's `proof` says whether it is proven best.

    `time_limit` is in seconds, for all of them. Raises `NoStackError` if no stack fits, and `OutOfTimeError` if
    none was found in time.

    >>> import designer
    >>> result = designer.design(designer.read_spec("examples/shaft.toml"), "life")
    >>> print(result.designs[0].stack)
    Stellite 6: 0.6 mm, Inconel 718 as-deposited: 2.4 mm
    """
    return best_designs(problem, objectives, solver, Clock.start(time_limit, progress))


def pareto(
    problem: Problem,
    objectives: str | Iterable[str] = DEFAULT_OBJECTIVES,
    *,
    resolution: float | str | None = None,
    time_limit: float | None = PARETO_TIME_LIMIT,
    progress: Progress | None = None,
) -> Result:
    """One design for each non-dominated point of two or three objectives, the best in the first objective first.

    With a `resolution`, such as "1 %" or 0.01, the front is small: every stack is matched within that share, in each
    objective, by one of its designs. If `time_limit` (seconds) runs out, the designs are a spread of those found.
    Either way `complete` is false, and the result's `resolution` is the one that is proven, if any is.

    >>> import designer
    >>> front = designer.pareto(designer.read_spec("examples/coating-only.toml"), ["life", "mass"])
    >>> front.complete, front.entries[0].id
    (True, 'P1')
    >>> designer.pareto(front.problem, ["life", "mass"], resolution="5 %").resolution
    0.05
    """
    return pareto_front(problem, objectives, resolution, Clock.start(time_limit, progress))


def recommend(
    result: Result,
    *,
    nominal: bool = False,
    time_limit: float | None = DESIGN_TIME_LIMIT,
    progress: Progress | None = None,
) -> Result:
    """The result of `design` or `pareto` with a `recommendation`, and how sure that is.

    It is the stack with the fewest layers within 5 % of the best life, or of the objective that was asked for. A part
    is searched again with the unknowns set against the coat, unless `nominal` asks for the data as they stand.

    >>> import designer
    >>> result = designer.recommend(designer.design(designer.read_spec("examples/shaft.toml")))
    >>> result.recommendation.entry.design.stack.sequence[0]
    'Stellite 6'
    """
    return with_recommendation(result, Clock.start(time_limit, progress), nominal=nominal)


def verify(result: Result, *, shortlist: int | None = None, progress: Progress | None = None) -> Result:
    """The result with its featured designs checked by finite elements, and ranked again by that life.

    A search's result is checked with up to `shortlist` long-lived rivals of different sequences of materials; by
    default 8. A front's rivals come from the front itself.

    >>> import designer
    >>> result = designer.evaluate(designer.read_spec("examples/shaft.toml"), "Inconel 718: 3 mm")
    >>> round(designer.verify(result).entries[0].verification.life, -3)
    187000.0
    """
    return verified(result, shortlist, Clock.start(None, progress))


def save(result: Result, folder: str | Path) -> Written:
    """Write `result.json`, the featured designs' recipes and `report.html`. Gives the `paths` and any `warnings`.

    >>> import designer
    >>> result = designer.evaluate(designer.read_spec("examples/shaft.toml"), "Inconel 718: 3 mm")
    >>> [path.name for path in designer.save(result, "out").paths]
    ['result.json', 'S1.json', 'report.html']
    """
    if result.searched and not (result.recommendation or result.problem.saved):
        result = recommend(result)
    return write_result(with_tolerance(result), folder)


def export(result: Result, path: str | Path, *, id: str | None = None, tolerance: str | None = None) -> None:
    """Write one design in the format of the file's extension. `id` picks it where the result holds several.

    >>> import designer
    >>> result = designer.evaluate(designer.read_spec("examples/shaft.toml"), "Inconel 718: 3 mm")
    >>> designer.export(result, "sheet.html", tolerance="0.05 mm")
    """
    entry = toleranced(pick(result, id), tolerance)
    export_entry(result, entry, Path(path))


def fit_flaw(
    problem: Problem | str | Path,
    coupons: str | Path,
    stack: Stack | str = "bare",
    *,
    where: Sequence[str] = (),
    roles: Sequence[str] = (),
    run_out: Sequence[str] = (),
    confidence: float = 0.95,
    out: str | Path | None = None,
) -> "FlawFit":
    """The initial flaw from which the model gives the lives of S-N coupons. `problem`, or its spec, describes them.

    The answer has `initial_depth`, `bounds` and `upper_depth` in metres, `warnings`, and `as_json()`.

    >>> import designer
    >>> fit = designer.fit_flaw("examples/coupons/coupon.toml", "examples/coupons/bare.csv")
    >>> fit.bounds[0] < fit.initial_depth < fit.bounds[1] < fit.upper_depth
    True
    """
    from designer.fitting.equivalent_flaw import fit_flaw_to  # SciPy is slow to import
    from designer.output.flaw_page import write_flaw_fit

    problem = problem if isinstance(problem, Problem) else read_coupon_spec(problem)
    found = fit_flaw_to(problem, coupons, stack, where, roles, run_out, confidence)
    if out:
        write_flaw_fit(found, out)
    return found


def stack_graph(problem: Problem) -> nx.DiGraph:
    """Every stack of a small problem as a path from `SURFACE` to `SUBSTRATE`, edges holding `life` and `variance`.

    >>> import designer
    >>> import networkx
    >>> graph = designer.stack_graph(designer.read_spec("examples/coating-only.toml"))
    >>> networkx.is_directed_acyclic_graph(graph)
    True
    """
    if not life_model(problem).additive:
        raise InputError("a part's life does not add up along a path; leave out [part] to inspect the coating's graph")
    arcs = SearchSpace.of(problem).program.arcs
    if arcs.life.size * arcs.max_layers > _LARGEST_GRAPH:
        raise InputError(f"the graph could have over {_LARGEST_GRAPH:,} edges; coarsen stack.step to inspect it")
    return expanded_graph(arcs)
