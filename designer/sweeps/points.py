"""The work at one point of a sweep. It needs no files, so it can run in any process, on any machine."""

import math
from collections.abc import Sequence
from functools import cache

from threadpoolctl import ThreadpoolController

from designer.core.design import Design
from designer.core.errors import NoStackError, OutOfTimeError
from designer.core.objectives import OBJECTIVES
from designer.core.problem import Problem
from designer.evaluation.notices.rules import broken_rules, process_notices
from designer.job import Job
from designer.life import life_model
from designer.search.given import evaluate
from designer.storage.document import Json, result_document
from materials.errors import InputError


@cache
def _libraries() -> ThreadpoolController:
    return ThreadpoolController()


def run_point(job: Job) -> Json:
    """What the job's command prints as JSON, or why it has no answer. Points share the cores, so each takes one."""
    try:
        with _libraries().limit(limits=1):
            return result_document(job.run().result)
    except (InputError, NoStackError, OutOfTimeError) as error:
        return failed_point(job, error)


def failed_point(job: Job, error: Exception) -> Json:
    cause = _without_file(error)
    return {"designs": [], **({"recommendation": None} if job.command == "design" else {}), "error": cause}


def _without_file(error: Exception) -> str:
    if not isinstance(error, InputError):
        return str(error)
    return ": ".join(filter(None, ((error.place or "").removeprefix("--set ").removeprefix("--vary "), error.cause)))


def merits(problem: Problem, stacks: Sequence[str], objective: str, cautious: bool) -> Json:
    """How good each stack is here by the objective, greater being better; 0 where it may not be built."""
    found = []
    with _libraries().limit(limits=1):
        for stack in stacks:
            try:
                found.append(_merit(evaluate(problem, stack).designs[0], objective, cautious))
            except InputError:
                found.append(0.0)
    return {"merits": [None if merit == math.inf else merit for merit in found]}


def _merit(design: Design, name: str, cautious: bool) -> float:
    if broken_rules(design) or (life_model(design.problem).keeps_shop_rules and any(process_notices(design))):
        return 0.0
    objective = OBJECTIVES[name]
    value = objective.value((design.cautious if cautious and objective.is_a_life else None) or design)
    return value if objective.maximise else 1 / value if value else math.inf
