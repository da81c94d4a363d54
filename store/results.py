"""Reads stored versions. Nothing here writes, and Polars is imported only when a frame is asked for."""

import json
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, Self

import duckdb

from ..contracts.problems import InputError, Problem
from . import views
from .database import Connection, attach_for_reading, connect
from .folder import ResultsFolder

if TYPE_CHECKING:
    import polars as pl

Row = dict[str, Any]


class Snapshot(Protocol):
    """A study's tables at one moment: a stored version, or what `check` has just computed."""

    @property
    def settings(self) -> Row: ...

    @property
    def as_of(self) -> date | None: ...

    def table(self, name: str) -> "pl.DataFrame": ...

    def rows(self, query: str, parameters: Sequence[object] = ()) -> list[Row]: ...


def fetch_rows(cursor: Connection, query: str, parameters: Sequence[object] = ()) -> list[Row]:
    result = cursor.execute(query, parameters) if parameters else cursor.execute(query)
    names = [column[0] for column in result.description]
    return [dict(zip(names, row, strict=True)) for row in result.fetchall()]


class Results:
    """A study's versions, open for reading. Threads may share it, and it reopens itself on a Dask worker."""

    def __init__(self, study: Path) -> None:
        self.folder = ResultsFolder(study)
        if self.folder.newest is None:
            remedy = f"Run `riskloom run {study}` first." if study.is_dir() else "Check the folder's name."
            raise InputError([Problem("has no results" if study.is_dir() else "is not a folder", remedy, str(study))])
        self._connection = connect()
        self._lock = threading.Lock()
        attach_for_reading(self._connection, self.folder.newest)
        self.tables = views.stored_tables(self._connection)
        self.frames: dict[tuple[str, int], pl.DataFrame] = {}
        """The tables read so far, by name and the version that last changed them."""
        self._versions: dict[int, Version] = {}
        self.latest: int = self.rows("select max(version) as latest from store.runs")[0]["latest"]

    def __reduce__(self) -> tuple[type[Self], tuple[Path]]:
        return type(self), (self.folder.study,)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._connection.close()
        self.frames.clear()

    def cursor(self) -> Connection:
        with self._lock:
            return self._connection.cursor().execute("use results; set enable_progress_bar = false")

    def rows(self, query: str, parameters: Sequence[object] = ()) -> list[Row]:
        """A query of the database as clients see it: `main`, `inputs`, `history` and `versions`."""
        with self.cursor() as cursor:
            return fetch_rows(cursor, query, parameters)

    def version(self, number: int | None = None) -> "Version":
        """With no number, the latest."""
        if number is not None and not 1 <= number <= self.latest:
            remedy = f"Give a version from 1 to {self.latest}; `riskloom versions` lists them."
            raise InputError([Problem(f"has no version {number}", remedy, str(self.folder.study))])
        number = number or self.latest
        return self._versions.setdefault(number, Version(self, number))


@dataclass(frozen=True)
class Version:
    """Every table as it was in one version."""

    results: Results
    number: int

    @cached_property
    def facts(self) -> Row:
        """Its row of `versions`, without the hashes, which are in `input_files`."""
        return self.results.rows(f"from store.runs where version = {self.number}")[0]

    @property
    def settings(self) -> Row:
        settings: Row = json.loads(self.facts["settings"])
        return settings

    @property
    def as_of(self) -> date | None:
        end: date | None = self.facts["as_of"]
        return end

    def table(self, name: str) -> "pl.DataFrame":
        """A result table, or a sheet with the user's own columns after the contract's."""
        from .frames import read_frame
        from .schema import CONTRACTS

        if not (changed := self._last_changes.get(name)):
            return CONTRACTS[name].blank()
        if (name, changed) not in self.results.frames:
            with self.results.cursor() as cursor:
                self.results.frames[name, changed] = read_frame(cursor, name, self._query(cursor, name))
        return self.results.frames[name, changed]

    @cached_property
    def _last_changes(self) -> dict[str, int | None]:
        """One query that saves dozens: most studies leave most tables empty, and most versions change few."""
        rows = self.results.rows(views.last_changes(self.results.tables, self.number))
        return {row["name"]: row["version"] for row in rows}

    @property
    def previous(self) -> "Version":
        return self.results.version(self.number - 1)

    def rows(self, query: str, parameters: Sequence[object] = ()) -> list[Row]:
        with self.cursor() as cursor:
            return fetch_rows(cursor, query, parameters)

    def cursor(self) -> Connection:
        """A cursor on which every name means what it did then."""
        cursor = self.results.cursor()
        if self.number != self.results.latest:
            try:
                cursor.execute(f"use version_{self.number}")
            except duckdb.CatalogException:
                self._turn_back(cursor)
        return cursor

    def _query(self, cursor: Connection, name: str) -> str:
        table = self.results.tables[name]
        return views.one_version(table, self.number, views.others_in_use(cursor, table, self.number), "results.store")

    def _turn_back(self, cursor: Connection) -> None:
        statements = [
            f"attach ':memory:' as version_{self.number}; use version_{self.number}",
            "create schema inputs; create schema history",
            f"create view versions as from results.main.versions where version <= {self.number}",
        ]
        for name, table in self.results.tables.items():
            if table.schema != "store":
                statements += [
                    f"create view {table.schema}.{name} as {self._query(cursor, name)}",
                    f"create view history.{name} as from results.history.{name} where version <= {self.number}",
                ]
        cursor.execute("; ".join(statements))
