"""One version's tables as the report and the workbook show them."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property
from typing import NamedTuple

import polars as pl

from ..contracts.model import SOURCE
from ..contracts.sheets import SHEETS
from ..store.results import Row, Version
from ..store.schema import CONTRACTS
from ..store.views import LOG_ROWS, live

OWN = "own:"
"""Starts the name of a column of the user's own, so that no header can clash with a result's."""

SHEET_BEHIND = {"fmeca": "failure_modes", "worksheet_risk": "fmea", "part_rates": "parts"}


class Census(NamedTuple):
    empty: set[str]
    unchanged: set[str]


class Edition:
    """A snapshot that reads each table once."""

    def __init__(self, version: Version, following: "Edition | None" = None) -> None:
        self.version = version
        self._following = following
        self._tables: dict[str, pl.DataFrame] = {}

    @property
    def settings(self) -> Row:
        return self.version.settings

    @property
    def as_of(self) -> date | None:
        return self.version.as_of

    def rows(self, query: str, parameters: Sequence[object] = ()) -> list[Row]:
        return self.version.rows(query, parameters)

    def table(self, name: str) -> pl.DataFrame:
        if name not in self._tables:
            self._tables[name] = self._read(name)
        return self._tables[name]

    def previous(self) -> "Edition":
        """The version before, which shares the tables that did not change."""
        return Edition(self.version.results.version(self.version.number - 1), self)

    def _read(self, name: str) -> pl.DataFrame:
        if self._following is None:
            return CONTRACTS[name].blank() if name in self._census.empty else self.version.table(name)
        return self._following.table(name) if name in self._following._census.unchanged else self.version.table(name)

    @cached_property
    def _census(self) -> Census:
        """One query that saves dozens: most studies leave most tables empty, and most versions change few."""
        number = self.version.number
        rows = self.rows(
            " union all ".join(
                f"select '{name}' as name, count(*) filter ({live('t', number)}) as held, "
                f"count(*) filter ({number} in (_since, _until)) as touched from results.store.{name} t"
                for name in self.version.results.tables
                if name != LOG_ROWS
            )
        )
        return Census(*({row["name"] for row in rows if not row[count]} for count in ("held", "touched")))

    def with_own_columns(self, name: str) -> pl.DataFrame:
        """A result table, followed by the user's own columns of the sheet that its rows come from."""
        rows, sheet = self.table(name), SHEET_BEHIND.get(name)
        stored = self.version.results.tables.get(sheet or "")
        if sheet is None or stored is None or not stored.others:
            return rows
        headers = [header for header in self.table(sheet).columns if header not in SHEETS[sheet].specs()]
        own = pl.DataFrame(
            [*self.table(sheet).select(SOURCE), *(self.table(sheet)[header].alias(OWN + header) for header in headers)]
        )
        return rows.join(own.unique(SOURCE), on=SOURCE, how="left", nulls_equal=True, maintain_order="left")


def own_columns(rows: pl.DataFrame) -> list[str]:
    return [name for name in rows.columns if name.startswith(OWN)]
