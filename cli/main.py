"""The riskloom command. Each subcommand imports what it needs when it runs, so that the light ones start quickly."""

import gc
import os
import sys
from importlib.metadata import version as release
from typing import Annotated

import typer

from . import fta, looking, running, starting, writing
from .console import fail

app = typer.Typer(
    help="Keeps FMEAs and fault trees true to their data.\n\nStart with: riskloom init my-study --from dosing-unit",
    epilog="Bad input exits with 2, and any other failure with 1.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
PANELS = {
    "Calculate": (starting.init, running.check, running.run, running.serve, fta.fta),
    "Look at the results": (
        looking.sql,
        looking.versions,
        looking.diff,
        looking.explain,
        writing.report,
        writing.export,
    ),
}
for panel, commands in PANELS.items():
    for command in commands:
        app.command(rich_help_panel=panel)(command)


def _print_release(asked: bool) -> None:
    if asked:
        print(f"riskloom {release('riskloom')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_release, is_eager=True, help="Show the release.")
    ] = False,
) -> None:
    pass


def main() -> None:
    gc.set_threshold(200_000)  # The default spends a fifth of the time to import on collecting nothing.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # A pipe gets UTF-8 whatever the system's code page; a terminal gets what it can show.
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")
    try:
        app(prog_name="riskloom")
    except Exception as error:
        if os.environ.get("RISKLOOM_TRACEBACK"):
            raise
        sys.exit(fail(error))
