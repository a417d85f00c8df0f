"""The `serve` command."""

import sys
from pathlib import Path
from typing import Annotated

import typer


def serve(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="The folder with your specs.")] = Path(),
    port: Annotated[
        int | None, typer.Option(metavar="N", min=0, max=65535, help="8765 by default; 0 takes a free one.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Open the workbench in a browser."""
    from designer.workbench import server

    def announce(address: str) -> None:
        print(address, flush=True)
        print(
            "The workbench runs at that address, on this computer alone. Ctrl-C ends it.", file=sys.stderr, flush=True
        )

    server.serve(folder, port, announce, browser=not no_browser)
