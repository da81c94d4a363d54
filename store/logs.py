"""Puts the log files together: those stored earlier and those just read. The rows stay in DuckDB, however many."""

from dataclasses import dataclass
from pathlib import Path

import polars as pl

from ..contracts.results.audit import LogFiles
from ..contracts.results.line import DefectCounts
from ..contracts.sheets.line import Defects
from .database import Connection, attach_for_reading, connect, literal, quoted
from .fingerprints import digest
from .frames import register
from .ledger import ReplacedRows
from .schema import place_others

FIND = ["record_id", "date", "period_start", "defect", "cause", "station", "count"]


def identify(rows: pl.DataFrame) -> tuple[int, str]:
    """A log's id, which stands for its rows exactly, and its signature, which a copy in any order or format shares."""
    finds = rows.select(FIND).hash_rows()
    everything = rows.drop(FIND).with_columns(_find=finds).with_row_index("_row").hash_rows()
    return int(digest(rows.columns, _wrapping_sum(everything))[:15], 16), digest(rows.height, _wrapping_sum(finds))


def _wrapping_sum(hashes: pl.Series) -> int:
    return int(hashes.to_numpy().sum())


def spool(logs: dict[int, pl.DataFrame], path: Path) -> None:
    """Keep new logs' rows on disk until the version is published."""
    numbered = (
        rows.with_row_index("_row").with_columns(_log=pl.lit(log_id, pl.Int64)) for log_id, rows in logs.items()
    )
    rows = pl.concat(numbered, how="diagonal", rechunk=False)
    others = [name for name in rows.columns if name not in {*Defects.specs(), "_row", "_log"}]
    # Parquet is read without regard to case, so the user's headers go under names that cannot clash.
    rows.rename({name: f"_{name.encode().hex()}_" for name in others}).write_parquet(
        path, compression="lz4", statistics=False
    )


def store_spooled(connection: Connection, spools: list[Path]) -> None:
    """Add the rows of every log that the database does not hold yet."""
    for path in spools:
        spooled = [name for name in pl.read_parquet_schema(path) if name.startswith("_") and name.endswith("_")]
        placed = place_others(connection, "defects", [bytes.fromhex(name.strip("_")).decode() for name in spooled])
        columns = [*map(quoted, Defects.specs()), "_row", "_log"]
        columns += [f"{name} as {column}" for name, column in zip(spooled, placed.values(), strict=True)]
        connection.execute(f"insert into store.defects by name select {', '.join(columns)} from {_parquet([path])}")


def _parquet(paths: list[Path]) -> str:
    # DuckDB reads a path as a pattern, and a study's folder may well have brackets in its name.
    patterns = ("".join(f"[{c}]" if c in "[*?" else c for c in str(path)) for path in paths)
    return f"read_parquet([{', '.join(map(literal, patterns))}], union_by_name = true, hive_partitioning = false)"


@dataclass(frozen=True)
class Combined:
    logs: pl.DataFrame
    log_files: pl.DataFrame
    replaced_rows: pl.DataFrame
    defect_counts: pl.DataFrame


def combine(logs: pl.DataFrame, spools: list[Path], stored: Path | None, scratch: Path) -> Combined:
    """A copy counts once, and a later file's rows replace earlier files' rows with the same record id."""
    first = pl.col("source_file").first().over("signature")
    logs = (
        logs.with_columns(is_copy=(pl.col("source_file") != first) & (pl.col("rows_read") > pl.col("rows_rejected")))
        .with_columns(copy_of=pl.when("is_copy").then(first))
        .with_row_index("place")
    )
    with connect(scratch) as connection:
        _define_rows(connection, logs, spools, stored)
        connection.execute("create temporary table replaced as " + _REPLACED)
        replaced = connection.sql("select log_id, source_row from replaced order by place, source_row").pl()
        counts = connection.sql(_COUNTS).pl()
    counts = counts.join(logs["place", "source_file"], on="place", maintain_order="left")
    return Combined(
        logs.drop("place", "copy_of"),
        _account(logs, replaced, counts),
        ReplacedRows.pick(replaced).with_columns(_row=pl.lit(0)),
        DefectCounts.pick(counts),
    )


def _define_rows(connection: Connection, logs: pl.DataFrame, spools: list[Path], stored: Path | None) -> None:
    sources = [_parquet(spools)] if spools else []
    if stored is not None:
        attach_for_reading(connection, stored)
        sources.append("results.store.defects")
    register(connection, "none_yet", Defects.blank().with_columns(_log=pl.lit(0, pl.Int64)))
    register(connection, "counted", logs.filter(~pl.col("is_copy")).select("log_id", "place"))
    columns = ", ".join([*FIND, "source_tab", "source_row", "_log"])
    union = " union all ".join(f"select {columns} from {source}" for source in sources or ["none_yet"])
    connection.execute(f"create temporary view finds as from ({union}) join counted on log_id = _log")


_REPLACED = """
    with last as (
        select record_id, max(place) as last_place from finds where record_id is not null
        group by record_id having min(place) < max(place)
    )
    select distinct log_id, place, source_row from finds join last using (record_id) where place < last_place
"""
_COUNTS = """
    select place, date, period_start, defect, cause, station, source_tab, min(source_row) as source_row,
        count(record_id) = count(*) as has_ids, sum(count)::bigint as count
    from finds anti join replaced using (log_id, source_row)
    group by all order by place, source_row, station, source_tab
"""


def _account(logs: pl.DataFrame, replaced: pl.DataFrame, counts: pl.DataFrame) -> pl.DataFrame:
    spans = counts.group_by("source_file").agg(
        first_date=pl.coalesce("period_start", "date").min(), last_date=pl.max("date")
    )
    good = pl.col("rows_read") - pl.col("rows_rejected")
    return LogFiles.pick(
        logs.join(replaced.group_by("log_id").len(), on="log_id", how="left", maintain_order="left")
        .join(spans, on="source_file", how="left", maintain_order="left")
        .with_columns(rows_replaced=pl.when("is_copy").then(good).otherwise(pl.col("len").fill_null(0)))
        .with_columns(rows_kept=good - pl.col("rows_replaced"))
    )
