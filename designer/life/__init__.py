"""Life models: the figures of a stack, and what is said of them. Other packages ask a model, and never which it is."""

from collections.abc import Sequence

from designer.core.design import Design
from designer.core.loading import Load
from designer.core.problem import Problem
from designer.core.stack import Stack
from designer.life.coating import CoatingModel
from designer.life.description import Description
from designer.life.model import LifeModel
from designer.life.part import PartModel


def life_model(problem: Problem) -> LifeModel:
    """The one place where the model is chosen."""
    return PartModel(problem, problem.part) if problem.part else CoatingModel(problem)


def describe(problem: Problem) -> Description:
    return life_model(problem).description


def evaluate_stack(problem: Problem, stack: Stack) -> Design:
    """The figures of one stack, which need not lie on the grid or keep the rules."""
    return evaluate_stacks(problem, [stack])[0]


def evaluate_stacks(problem: Problem, stacks: Sequence[Stack]) -> list[Design]:
    """Every stack that a solver finds passes through here before anyone sees it. Many at once can be far faster."""
    model = life_model(problem)
    return model.completed(model.evaluate(stacks)) if stacks else []


def design_under(problem: Problem, stack: Stack, loads: Sequence[Load]) -> Design:
    """The stack under other loads than the problem's. Only its lives are to be used."""
    return life_model(problem.with_loads(loads)).with_lives_only(stack)
