"""An input fragment for Abaqus and CalculiX: the materials, and the coating as a composite shell section."""

import re
import textwrap
from collections.abc import Iterator

from designer.core.design import Design
from designer.core.result import Entry, Result
from designer.life import describe
from designer.output.decision import doubts
from designer.output.facts import life_sentences, load_case
from designer.output.steps import BUILD_ORDER, build_steps
from materials.errors import InputError
from materials.material import Material

_LINE = 100
_IN_ASCII = str.maketrans({"°": "deg", "Δ": "Delta ", "√": " sqrt ", "γ": "gamma", "−": "-", "×": "x", "²": "^2"})
_THIN_SHELL = 0.1  # the greatest thickness over the radius at which a shell is trusted


def composite_section(result: Result, entry: Entry) -> str:
    """In N, mm, MPa, tonne and K, for the element set COATING. Users' text appears only in comments."""
    problem, design = result.problem, entry.design
    if not design.layers:
        raise InputError(
            f"{entry.id} is the bare part, which has no layers to make a shell section of; choose another format"
        )
    case = "; ".join(f"{fact.label}: {fact.text}" for fact in load_case(problem, [design]))
    materials = {layer.material.name: layer.material for layer in reversed(design.stack.layers)}
    names = {name: _identifier(number, name) for number, name in enumerate(materials, 1)}
    lines = [
        *_comment(f"Coatwright design {entry.id}. {problem.title}"),
        *_comment("Units: N, mm, MPa, tonne, K. Materials are linear elastic."),
        *_comment(BUILD_ORDER),
        *_comment(
            "Put shell elements (S8R or S6 in CalculiX) on the substrate's surface in the element set COATING, with "
            "their normals pointing out of the substrate. The material SUBSTRATE is for your own section of the part."
        ),
        *_comment(" ".join(_placement(design))),
        *_comment(case),
        *_comment(" ".join([*life_sentences(design), "That is a prediction, not a certified life."])),
        *(line for doubt in doubts(result, entry) for line in _comment(f"WARNING: {doubt}")),
        *_comment("This fragment applies no load and no residual stress, and holds no crack."),
        *_material("SUBSTRATE", problem.substrate),
    ]
    for name, material in materials.items():
        lines += _material(names[name], material)
    lines.append("*SHELL SECTION, ELSET=COATING, COMPOSITE, OFFSET=-0.5")
    lines += [f"{step.thickness:.9E}, 3, {names[step.material]}" for step in build_steps(entry)]
    return "\n".join(lines) + "\n"


def _placement(design: Design) -> Iterator[str]:
    """A shell section takes its shape from the user's elements, so the user must be told which shape is meant."""
    if not (section := describe(design.problem).section):
        return
    coat, size = design.stack.thickness, section.before_coating(design)
    yield f"The part is {section.words}, but this fragment holds no geometry."
    yield f"Mesh the substrate at its {size.label.lower()}, {size.text}."
    if not section.is_round:
        return
    way = "toward" if section.coated_inside else "away from"
    yield f"The shells go all round it, with their normals {way} the axis."
    if (share := coat / (section.size_under(coat) / 2)) > _THIN_SHELL:
        yield f"WARNING: the coating is {100 * share:.0f} % of that radius, too thick for a shell to hold well."
        yield "Model the layers as solid rings of these materials."


def _material(identifier: str, material: Material) -> Iterator[str]:
    yield from _comment(material.name)
    yield f"*MATERIAL, NAME={identifier}"
    yield from ("*ELASTIC", f"{material.modulus / 1e6:.9E}, {material.poisson:.9E}")
    yield from ("*DENSITY", f"{material.density / 1e12:.9E}")
    if material.expansion is None:
        yield from _comment("No thermal expansion is known; add one before a thermal analysis.")
    else:
        if material.expansion_limit and material.hot_expansion is not None:
            limit, hot = material.expansion_limit, material.hot_expansion
            yield from _comment(f"This expansion holds only up to {limit:.0f} K. Above that it is {hot:.3E} per K.")
        yield from ("*EXPANSION", f"{material.expansion:.9E}")


def _identifier(number: int, name: str) -> str:
    """A name that both programs accept; the number keeps apart those that differ only in punctuation."""
    return "_".join([f"M{number}", *re.findall("[A-Z0-9]+", name.upper())])[:40]


def _comment(text: str) -> list[str]:
    return [f"** {line}" for line in textwrap.wrap(re.sub("[^ -~]", "?", text.translate(_IN_ASCII)), _LINE)]
