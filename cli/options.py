"""The arguments and options that several commands share."""

from datetime import datetime
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

Study = Annotated[Path, Argument(metavar="STUDY", help="The study's folder.", show_default=False)]
Studies = Annotated[list[Path], Argument(metavar="STUDY...", help="One or more studies' folders.", show_default=False)]
AsOf = Annotated[
    datetime | None,
    Option(
        formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="The last day of the line's window; else the logs' newest."
    ),
]
Overrides = Annotated[
    list[str] | None,
    Option("--set", metavar="KEY=VALUE", help="Override a setting, as in --set grey.zeta=0.3. May be repeated."),
]
VersionNumber = Annotated[int | None, Option("--version", metavar="N", help="An earlier version; else the latest.")]
Dask = Annotated[str | None, Option(metavar="ADDRESS", help="Run the stages on the Dask cluster with this scheduler.")]
