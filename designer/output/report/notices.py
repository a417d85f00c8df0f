"""Every notice of a result, each once and with the designs that it concerns, by weight."""

from collections.abc import Iterator
from typing import NamedTuple

from designer.core.design import Design
from designer.core.notice import Notice
from designer.core.result import Result
from designer.evaluation.notices.gathering import entries_with_notices, entry_notices, grouped
from designer.output.decision import alternatives
from designer.output.names import capitalised, design_name
from designer.output.plain_words import PlainWords


class Listed(NamedTuple):
    """`who` is empty where it concerns the whole result."""

    who: str
    text: str


def notices_by_weight(result: Result, plain: PlainWords) -> dict[str, list[Listed]]:
    """Under "serious" and "minor"."""
    named = list(_named_designs(result))
    concerned, general = grouped(result, named)
    listed: dict[str, list[Listed]] = {"serious": [], "minor": []}
    for notice in dict.fromkeys((*result.notices, *concerned, *general)):
        names = concerned.get(notice, [])
        who = "" if len(names) == len(named) else ", ".join(names)
        listed[notice.severity].append(Listed(who, plain.notice(notice)))
    return listed


def _named_designs(result: Result) -> Iterator[tuple[str, Design, list[Notice]]]:
    """The designs that are shown, then the other alternatives to a recommendation."""
    shown = entries_with_notices(result)
    yield from ((design_name(entry), entry.design, entry_notices(entry)) for entry in shown)
    stacks = {str(entry.design.stack) for entry in shown}
    for row in alternatives(result, result.recommendation) if result.recommendation else ():
        if str(row.design.stack) not in stacks:
            yield design_name(row.entry) if row.entry else capitalised(row.names[0]), row.design, row.notices
