"""The commands, gathered."""

from typing import Annotated

import typer

from designer.cli import design, export, fit, materials, model, serve, sweep

app = typer.Typer(
    help="Design crack-resistant layered coatings. Start with 'coatwright serve', or with 'coatwright init'.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"coatwright {version('coatwright')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Options of the program as a whole."""


for command in (serve.serve, design.init, design.design, design.pareto, design.evaluate, design.compare, design.verify):
    app.command()(command)
app.command()(sweep.sweep)
app.command()(export.export)
app.command(add_help_option=False)(model.model)
app.command()(fit.fit)
app.command()(fit.calibrate)
app.command()(fit.fit_flaw)
app.add_typer(materials.app, name="materials")
