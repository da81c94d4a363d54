"""The queries that show a stored table as it was in one version, or in all of them.

Each stored row is live from the version `_since` until the version `_until`, so a row that does not change is stored
once. Log rows instead belong to a log, `_log`, which is live in that way. Only the database is asked, never the
contracts, which keeps `riskloom sql` quick to start.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from .database import Connection, literal, quoted

SEPARATOR = "\x1f"
"""Lists are stored as text, since DuckDB 1.0 cannot read a newer release's list column that has no elements."""

LOG_ROWS = "defects"
KIND_COLUMNS = ["defect", "cause", "date", "period_start", "period_end", "station", "source_file", "source_tab"]
"""What many rows of a log share, and `defect_kinds` holds once."""


@dataclass(frozen=True)
class Stored:
    """A table of the `store` schema."""

    name: str
    schema: str
    """Where its current rows show: `main`, `inputs`, or `store` for our own bookkeeping."""
    columns: dict[str, str]
    """The SQL type that each column is shown in."""
    others: dict[str, str] = field(default_factory=dict)
    """The user's own headers, by the column that holds each."""


def stored_tables(connection: Connection) -> dict[str, Stored]:
    others: dict[str, dict[str, str]] = defaultdict(dict)
    for name, column, header in connection.execute("from results.store.other_columns order by rowid").fetchall():
        others[name][column] = header
    rows = connection.execute("from results.store.tables order by rowid").fetchall()
    return {
        name: Stored(name, schema, dict(zip(columns, types, strict=True)), others[name])
        for name, schema, columns, types in rows
    }


def live(alias: str, version: int | str | None) -> str:
    if version is None:
        return f"{alias}._until is null"
    return f"{alias}._since <= {version} and ({alias}._until is null or {alias}._until > {version})"


def _rows(table: Stored, version: int | str | None, store: str) -> str:
    if table.name != LOG_ROWS:
        return f"{store}.{table.name} t where {live('t', version)}"
    return (
        f"{store}.{LOG_ROWS} t join {store}.defect_kinds k on k._log = t._log and k._kind = t._kind "
        f"join {store}.logs l on l.log_id = t._log where {live('l', version)} and not l.is_copy "
        f"and not exists (select 1 from {store}.replaced_rows r "
        f"where r.log_id = t._log and r.kind = t._kind and r.source_row = t.source_row "
        f"and {live('r', version)})"
    )


def _columns(table: Stored) -> list[str]:
    shared = KIND_COLUMNS if table.name == LOG_ROWS else []
    return [_shown("k" if name in shared else "t", quoted(name), kind) for name, kind in table.columns.items()]


def _shown(alias: str, column: str, kind: str) -> str:
    text = f"{alias}.{column}"
    if not kind.endswith("[]"):
        return text
    return f"(case when {text} = '' then [] else string_split({text}, chr({ord(SEPARATOR)})) end)::{kind} as {column}"


def _order(table: Stored) -> str:
    return "l._row, t.source_row, t._kind" if table.name == LOG_ROWS else "t._row"


def others_in_use(connection: Connection, table: Stored, version: int | None) -> dict[str, str]:
    if not table.others:
        return {}
    counts = ", ".join(f"count(t.{column})" for column in table.others)
    used = connection.execute(f"select {counts} from {_rows(table, version, 'results.store')}").fetchall()[0]
    # Two logs may spell one header in two cases, which SQL cannot tell apart.
    headers: dict[str, tuple[str, str]] = {}
    for (column, header), count in zip(table.others.items(), used, strict=True):
        if count:
            while header.lower() in headers:
                header += "_"
            headers[header.lower()] = column, header
    return dict(headers.values())


def one_version(table: Stored, version: int | None, others: dict[str, str], store: str = "store") -> str:
    """With no version, the current one."""
    columns = [*_columns(table), *(f"t.{column} as {quoted(header)}" for column, header in others.items())]
    return f"select {', '.join(columns)} from {_rows(table, version, store)} order by {_order(table)}"


def all_versions(table: Stored) -> str:
    columns = ", ".join(_columns(table))
    rows = _rows(table, "v.version", "store")
    return f"select v.version, {columns} from store.runs v, {rows} order by v.version, {_order(table)}"


def last_changes(tables: Iterable[str], version: int) -> str:
    """For each table, the last version up to this one that added or retired a row. Logs count as always changing."""
    last = f"max(case when _until <= {version} then _until when _since <= {version} then _since end)"
    others = (f"select '{name}', {last} from store.{name}" for name in tables if name != LOG_ROWS)
    return " union all ".join([f"select '{LOG_ROWS}' as name, {version} as version", *others])


def versions() -> str:
    hashes = (
        "select map(list(f.source_file order by f._row), list(f.sha256 order by f._row)) "
        f"from store.input_files f where {live('f', 'v.version')}"
    )
    return f"select v.*, ({hashes}) as input_hashes from store.runs v order by v.version"


def comment(on: str, text: str) -> str:
    return f"comment on {on} is {literal(text)}"
