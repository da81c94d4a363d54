"""What a step of the pipeline works from, and what it hands on."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import polars as pl

from ..contracts.model import Tables
from ..contracts.problems import Problem
from ..contracts.results.audit import Findings, RejectedRows
from ..store.results import Results
from ..tasks.ingest.intake import Reading
from .survey import Survey

# Plain classes: Prefect would walk through every field of a dataclass, at each task.


class Context:
    """What every step of one run shares."""

    def __init__(self, survey: Survey, previous: Results | None, scratch: Path, force: bool) -> None:
        self.survey = survey
        self.previous = previous
        self.scratch = scratch
        self.force = force

    def setting(self, name: str) -> Any:
        return self.survey.as_of if name == "as_of" else getattr(self.survey.settings, name)


class Product:
    """One step's outcome. Bad input is carried, not raised, so that the other steps still find theirs."""

    def __init__(self, name: str, problems: Iterable[Problem] = (), spoilt: Iterable[str] = ()) -> None:
        self.name = name
        self.problems = list(problems)
        self.spoilt = set(spoilt)
        """The tables that it could not vouch for, which no stage may use."""
        self.tables: Tables = {}
        self.digests: dict[str, str] = {}
        self.fingerprints: dict[str, str] = {}
        self.findings: pl.DataFrame = Findings.blank()
        self.rejected: pl.DataFrame = RejectedRows.blank()
        self.readings: list[Reading] = []
        self.spools: list[Path] = []
        self.pieces: dict[str, Callable[[], Tables]] = {}
        self.ran = False
