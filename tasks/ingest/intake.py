"""What reading gives back."""

from dataclasses import dataclass, field
from datetime import date

import polars as pl

from ...contracts.model import Tables
from ...contracts.problems import Problem
from ...contracts.results.audit import Findings, RejectedRows
from ...contracts.sheets.line import Defects


@dataclass(frozen=True)
class Reading:
    """How one table was read."""

    file: str
    tab: str | None
    sheet: str
    form: str
    """The container, the encoding and the separator, in words."""
    header_row: int | None
    columns: dict[str, str]
    """The header of each column that was used, as it is written."""
    other_columns: list[str]
    rows: int
    notes: list[str]


@dataclass
class Intake:
    """Every sheet but the defects. A row with a bad cell stays, with a null in its place."""

    tables: Tables = field(default_factory=dict)
    broken: set[str] = field(default_factory=set)
    """The sheets with any problem. Those that could not be read at all are not in `tables`."""
    problems: list[Problem] = field(default_factory=list)
    findings: pl.DataFrame = field(default_factory=Findings.blank)
    rejected: pl.DataFrame = field(default_factory=RejectedRows.blank)
    readings: list[Reading] = field(default_factory=list)


@dataclass
class Log:
    """One file of defects."""

    rows: pl.DataFrame = field(default_factory=Defects.blank)
    rows_read: int = 0
    """The file's data rows: those behind `rows`, and those in `rejected`."""
    reread_on: date | None = None
    """The first day on which a row that is dated too far ahead would be good."""
    problems: list[Problem] = field(default_factory=list)
    findings: pl.DataFrame = field(default_factory=Findings.blank)
    rejected: pl.DataFrame = field(default_factory=RejectedRows.blank)
    readings: list[Reading] = field(default_factory=list)
