"""Several designs in the terminal: side by side, along a front, and by each failure model."""

from collections.abc import Sequence
from pathlib import Path

from rich.console import Group, RenderableType

from designer.core.objectives import COST, LIFE, MASS, SPECIFIC_STRENGTH, VARIANCE
from designer.core.result import BEST_CHECKED, Entry, Result, ranked_by_check
from designer.core.stack import BARE
from designer.evaluation.check import check_outcome
from designer.evaluation.notices.results import percent_at_most
from designer.life import describe, life_model
from designer.life.distribution import low_lives, step_beyond_flaw
from designer.models.runs import rank_order
from designer.output.facts import gain_cells, life_lines
from designer.output.terminal.printing import plain, table
from materials.wording import change, finite, life_cell, listing, rounded

_RANKED_SHOWN = 10
_BESIDE = 2


def comparison_view(entries: Sequence[Entry]) -> RenderableType:
    """A column for each stack, each figure followed by its difference from the first stack's."""
    designs = [entry.design for entry in entries]
    lows = zip(designs, low_lives(designs).tolist(), strict=True)
    one, ten = zip(*([None, None] if step_beyond_flaw(design) else low for design, low in lows), strict=True)
    figures: dict[str, Sequence[float | None]] = {
        "Thickness, mm": [d.stack.thickness * 1e3 for d in designs],
        "Mean life, cycles": [d.life for d in designs],
        "Standard deviation": [finite(d.life_std) for d in designs],
        "1 % life": one,
        "10 % life": ten,
    }
    if service := designs[0].problem.service:
        figures[f"Mean life, {service.plural}"] = [service.of(d.life) for d in designs]
    for o in (SPECIFIC_STRENGTH, MASS, COST):
        figures[f"{o.words.capitalize()}, {o.unit}"] = [o.value(d) * o.scale for d in designs]
    figures["Force, N/mm"] = [d.force / 1e3 for d in designs]
    if any(d.delamination for d in designs):
        figures["Delamination, %"] = [100 * d.delamination for d in designs]
    if all(entry.tolerance for entry in entries):
        figures["Least life in tolerance"] = [e.tolerance.life_min for e in entries if e.tolerance]
    rows = [["Layers, surface first", *(("\n".join(map(str, d.stack.layers)) or BARE) + "\n" for d in designs)]]
    for name, (first, *others) in figures.items():
        rows.append([name, life_cell(first), *(_against(value, first) for value in others)])
    cells = [describe(design.problem).cells(design) for design in designs]
    rows[3:3] = [[heading, *(own[heading] for own in cells)] for heading in cells[0]]  # under the mean life
    header = ["", f"{entries[0].id} (reference)", *(entry.id for entry in entries[1:])]
    parts: list[RenderableType] = []
    for begin in range(2, max(3, len(header)), _BESIDE):  # many stacks go in several tables, each with the reference
        first_row, *other_rows = (row[:2] + row[begin : begin + _BESIDE] for row in (header, *rows))
        parts += [plain(""), table(first_row, other_rows)]
    return Group(*parts[1:])


def _against(value: float | None, reference: float | None) -> str:
    difference = change(value, reference)
    return life_cell(value) if difference == "–" else f"{life_cell(value)} ({difference})"


def front_view(result: Result, saved: Path | None) -> RenderableType:
    """The featured designs of a front: their figures, then their layers."""
    shown, count = result.featured, len(result.entries)
    others = [objective for objective in result.objectives if objective not in (LIFE, VARIANCE)]
    lows = low_lives([entry.design for entry in shown]).tolist()
    service = result.problem.service
    headers = [
        "Id",
        "Life,\ncycles" + (f"\n{service.plural}" if service else ""),
        "Std.\ndev.",
        "1 %\nlife",
        "10 %\nlife",
    ]
    with_bare = life_model(result.problem).counts_substrate
    headers += ["Over\nbare", "Caut.\ngain"] if with_bare else []
    headers += [f"{o.name.replace('specific-', 'Sp. ').capitalize()},\n{o.unit}" for o in others]
    rows = [
        [
            entry.id,
            life_lines(entry.design.life, service),
            *map(rounded, (entry.design.life_std, *low)),
            *(gain_cells(entry.design) if with_bare else []),
            *(rounded(o.value(entry.design) * o.scale) for o in others),
            ", ".join(label for label in entry.labels if label != "spread"),
        ]
        for entry, low in zip(shown, lows, strict=True)
    ]
    names = listing([objective.words for objective in result.objectives])
    status = plain("complete, proven on the grid", "green") if result.complete else plain("incomplete", "yellow")
    if result.method:
        status = plain(
            f"{'complete' if result.complete else 'not proven'}; {result.method}",
            "green" if result.complete else "yellow",
        )
    if result.resolution:
        status = plain(f"proven to within {percent_at_most(result.resolution)} on the grid", "green")
    example = shown[len(shown) // 2].id
    hint = (
        f"Next: coatwright export {saved / 'result.json'} --id {example} --to sheet.html\n"
        f"evaluate, compare and verify take the same file, with --stack {example}."
        if saved
        else "Add --out DIR to save the front with its report, and to use these ids in export, compare and evaluate."
    )
    return Group(
        plain(f"Front of {names}: {count:,} design{'s' * (count > 1)}, ", "bold") + status,
        table([*headers, "Of this\nfront"], rows, left=(0, len(headers))),
        plain(""),
        _stacks(shown),
        plain(""),
        plain(hint, "dim"),
    )


def _stacks(entries: Sequence[Entry]) -> RenderableType:
    rows = [[x.id, x.design.stack, describe(x.design.problem).ending_flaw(x.design)] for x in entries]
    columns = 3 if rows[0][2] else 2
    headers = ["Id", "Layers, surface first", "Flaw that ends the life"][:columns]
    return table(headers, (row[:columns] for row in rows), left=range(columns))


def models_view(result: Result, rank: str | None) -> RenderableType:
    """Each model's one-line answers. The one that ranks shows the best of all designs, the others the featured."""
    parts: list[RenderableType] = []
    for name in dict.fromkeys(name for entry in result.entries for name in entry.models):
        answered = [entry for entry in (result.entries if name == rank else result.featured) if name in entry.models]
        title = f"Model {name}"
        if name == rank:
            title += f", ranking {len(answered):,} designs by {answered[0].models[name].score_label}"
            answered = rank_order(answered, name)[:_RANKED_SHOWN]
        rows = [[entry.id, entry.models[name].summary, entry.design.stack] for entry in answered]
        columns = 3 if name == rank else 2  # only a ranking brings up designs whose layers are not shown above
        headers = ["Id", title, "Layers, surface first"][:columns]
        parts += [plain(""), table(headers, (row[:columns] for row in rows), left=range(columns))]
    return Group(*parts[1:])


def ranking_view(entries: Sequence[Entry]) -> RenderableType:
    """The checked entries, longest finite-element life first."""
    rows = [
        [
            plain(entry.id, "bold" if BEST_CHECKED in entry.labels else ""),
            entry.design.stack,
            life_cell(check.life),
            life_cell(check.design_life),
            rounded(check.ratio),
            ", ".join(entry.labels),
        ]
        for entry, check in ranked_by_check(entries)
    ]
    return Group(
        plain("Ranked by finite-element (FE) life, in cycles", "bold"),
        table(["Id", "Stack", "Life,\nFE", "Life,\ndesign", "Design\n÷ FE", "Note"], rows, left=(0, 1, 5)),
        plain(check_outcome(entries), "bold"),
    )
