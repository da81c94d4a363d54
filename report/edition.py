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
from ..store.views import LOG_ROWS, live, one_version

OWN = "own:"
"""Starts the name of a column of the user's own, so that no header can clash with a result's."""

FEW_ROWS = 500
"""Up to this many come quicker as plain rows than through Arrow, and a report reads some sixty tables."""

SHEET_BEHIND = {"fmeca": "failure_modes", "worksheet_risk": "fmea", "part_rates": "parts"}


class Tally(NamedTuple):
    """A table's rows in a version, and those that the version added or retired."""

    held: int
    changed: int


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
        results, newer = self.version.results, self._following or self
        tally = newer._tallies.get(name)
        if tally and newer is not self and not tally.changed:
            return newer.table(name)
        if tally is None or tally.held + tally.changed > FEW_ROWS or results.tables[name].others:
            return self.version.table(name)
        if not tally.held + tally.changed:
            return CONTRACTS[name].blank()
        query = one_version(results.tables[name], self.version.number, {}, "results.store")
        return CONTRACTS[name].of(results.rows(query))

    @cached_property
    def _tallies(self) -> dict[str, Tally]:
        """One query that saves dozens: most studies leave most tables empty, and most versions change few."""
        results, number = self.version.results, self.version.number
        query = " union all ".join(
            f"select '{name}' as name, count(*) filter ({live('t', number)}) as held, "
            f"count(*) filter ({number} in (_since, _until)) as changed from results.store.{name} t"
            for name in results.tables
            if name != LOG_ROWS
        )
        return {row["name"]: Tally(row["held"], row["changed"]) for row in results.rows(query)}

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
