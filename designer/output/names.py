"""What documents call a design, a key of the spec or an option. Ids and keys are for commands and files."""

import re
from collections.abc import Callable
from functools import partial

from designer.core.objectives import OBJECTIVES
from designer.core.result import BEST_CHECKED, RECOMMENDED, SHORTLISTED, Entry, Result
from designer.output.steps import build_steps
from materials.notice import Name, as_typed, worded
from materials.properties import PROPERTIES

_NUMBERED = {"P": "Design", "S": "Stack", "V": "Rival"}
_LABELS = {"spread": "", BEST_CHECKED: "best of those checked by finite elements"}
KEY_NAMES = {
    **{key: described.label for key, described in PROPERTIES.items() if "_" in key},
    "max_temperature": "the temperature limit",
    "its max_temperature": "its limit",
    "expansion_limit": "the temperature limit of the expansion",
    "hot_expansion": "the expansion above that limit",
    "walker gamma": "Walker exponent",
    "poisson": "Poisson's ratio",
    "a fatigue_limit": "a fatigue limit",
    "crack.initial_depth": "the initial crack depth",
    "crack.bare_initial_depth": "the bare part's initial crack depth",
    "crack.buried_diameter": "the diameter of buried flaws",
    "part.shape": "the shape of the part",
    "crack.final_depth": "the final crack depth",
    "crack.geometry_factor": "the geometry factor",
    "inspection.detectable_depth": "the depth that an inspection can detect",
    "limits.min_life": "the required life",
    "limits.max_mass": "the limit on mass",
    "limits.max_cost": "the limit on cost",
    "limits.min_force": "the required force",
    "limits.min_toughness": "the required toughness",
    "limits.max_delamination": "the limit on delamination",
    "limits.max_materials": "the limit on the number of materials",
    "part.thickness": "the thickness of the wall",
    "part.residual_stress": "the residual stress of the layers",
    "part.substrate_residual_stress": "the substrate's residual stress",
    "process.available": "the shop's processes",
    "process.heat_treatment": "the heat treatment",
    "stack.thickness": "the allowed total thickness",
    "stack.layer_thickness": "the allowed layer thickness",
    "stack.step": "the thickness step",
    "stack.max_layers": "the limit on the number of layers",
    "stack.surface": "the list of surface materials",
    "stack.materials": "the list of allowed materials",
    "stack.min_hardness": "the required surface hardness",
    "stack.tolerance": "the thickness tolerance",
    "[stack]": "the specification",
    "A [part] table": "Giving the thickness of the wall",
    "--time-limit": "the time limit",
    "--resolution": "resolution",
    "--verify": "finite elements",
    'the spec: synergy = ["builtin", "contacts.csv"]': "the specification.",
    "the spec": "the specification",
    "bare": "the bare part",
}


def page_words(result: Result, *, in_steps: Entry | None = None) -> Callable[[str], str]:
    """A function that words a sentence for a page. A shop counts the layers of its design `in_steps` of the build."""
    entries = {entry.id: entry for entry in result.all_entries}
    steps = {str(step.layer): f"step {step.number}" for step in build_steps(in_steps)} if in_steps else {}

    def naming(name: Name) -> str:
        if name.kind == "key":
            is_json_key = re.fullmatch("[a-z0-9_]+", name.value)
            return KEY_NAMES.get(name.value, name.value.replace("_", " ") if is_json_key else name.value)
        if name.kind == "layer":
            return steps.get(name.value, as_typed(name))
        if name.value not in entries:
            return as_typed(name)
        return (design_name if name.kind == "heading" else name_in_a_sentence)(entries[name.value])

    return partial(worded, naming=naming)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def design_name(entry: Entry) -> str:
    """Such as "Recommended", "Longest life" or "Design 12". An id that the user chose stays as it is."""
    if entry.id == RECOMMENDED:
        return "Recommended"
    if entry.id in OBJECTIVES:
        return capitalised(OBJECTIVES[entry.id].best)
    numbered = re.fullmatch(r"([PSV])(\d+)", entry.id)
    return f"{_NUMBERED[numbered[1]]} {numbered[2]}" if numbered else entry.id


def name_in_a_sentence(entry: Entry) -> str:
    if entry.id == RECOMMENDED:
        return "the recommended design"
    return f"the design for the {OBJECTIVES[entry.id].best}" if entry.id in OBJECTIVES else design_name(entry)


def is_recommended(result: Result, entry: Entry) -> bool:
    return result.recommendation is not None and result.recommendation.entry.id == entry.id


def merits(result: Result, entry: Entry) -> list[str]:
    """Why a design is worth a look, beyond what its name says."""
    labels = [RECOMMENDED] if is_recommended(result, entry) else []
    labels += [_LABELS.get(label, label) for label in entry.labels]
    name = design_name(entry).lower()
    labels = [label for label in dict.fromkeys(labels) if label not in ("", name, f"{name} found")]
    on_a_front = {*entry.labels} - {RECOMMENDED, "balanced", SHORTLISTED} if result.command == "pareto" else ()
    return [f"{label.removesuffix(' found')} of this front" if label in on_a_front else label for label in labels]


def caption(result: Result, entry: Entry) -> str:
    """The heading of a document about one design, such as "Design 12, recommended"."""
    name = name_in_a_sentence(entry)
    if entry.id == RECOMMENDED or entry.id in OBJECTIVES:
        name = capitalised(name.removeprefix("the "))
    return ", ".join([name, *merits(result, entry)])
