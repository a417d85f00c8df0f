"""Options and printing that several commands share."""

import json
from pathlib import Path
from typing import Annotated

import typer

from designer.core.objectives import OBJECTIVES

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
SpecFile = Annotated[
    Path, typer.Argument(metavar="SPEC", help="A TOML spec; for given stacks, also a recipe or result.json.")
]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="Write the recipes, result.json and report.html here.")]
TimeLimit = Annotated[float, typer.Option(metavar="S", help="Seconds after which the best found so far is given.")]
Nominal = Annotated[
    bool, typer.Option("--nominal", help="Recommend on the data as they stand, not with the unknowns against the coat.")
]
Verbose = Annotated[bool, typer.Option("--verbose", "-v", help="Show every design in full, and every notice.")]
Verify = Annotated[bool, typer.Option("--verify", help="Check the stacks, and a search's rivals, by finite elements.")]
Stacks = Annotated[
    list[str] | None,
    typer.Option(
        "--stack",
        metavar="STACK",
        help="Layers, surface first ('Stellite 6: 0.8 mm, 316L: 1.2 mm'), 'bare', a recipe file, result.json#P3, "
        "or an id where SPEC is a saved result.",
    ),
]
ModelNames = Annotated[
    list[str] | None, typer.Option("--model", metavar="NAME", help="Also run a failure model; see 'model --list'.")
]
Assignments = Annotated[list[str] | None, typer.Argument(metavar="[KEY=VALUE]...", help="Parameters of the models.")]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=VALUE", help='Change a key of the spec: "load.stress_range=280 MPa". May be repeated.'
    ),
]
Objectives = Annotated[
    list[str] | None,
    typer.Option(
        "--objective",
        metavar="NAME",
        help=f"One of {', '.join(OBJECTIVES)}; may be repeated. Default: the first three.",
    ),
]
Solver = Annotated[str, typer.Option(metavar="auto|dp|milp", help="Bellman-Kalaba, or the MILP.")]
Rank = Annotated[str | None, typer.Option(metavar="NAME", help="Run a failure model on every design, and rank by it.")]
ToleranceText = Annotated[
    str | None, typer.Option(metavar="TEXT", help="± on thickness: '0.05 mm', '10 %', or a comma list, surface first.")
]


def print_json(document: object) -> None:
    print(json.dumps(document, indent=2, allow_nan=False))
