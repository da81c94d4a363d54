"""The command that starts a study."""

from pathlib import Path
from typing import Annotated

import typer

from .console import say


def init(
    folder: Annotated[Path, typer.Argument(help="A new or empty folder.", show_default=False)],
    example: Annotated[
        str | None,
        typer.Option(
            "--from",
            metavar="EXAMPLE",
            help="assembly-line, dosing-unit, power-control-unit, reaction-wheel, robot-line, robot-line-as-printed "
            "or worded-ratings.",
        ),
    ] = None,
) -> None:
    """Start a study from commented templates, or from an example."""
    from ..report.starter import start_study

    start_study(folder, example)
    if example is None:
        say(f"Started {folder}. Fill in the sheets that you need, or put your own files in their place.")
    else:
        say(f"Copied the example {example} to {folder}. Its README.md says where the figures come from.")
    say(f"Next: riskloom {'run' if example else 'check'} {folder}")
