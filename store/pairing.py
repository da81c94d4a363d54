"""Which row of one version is which row of another."""

import polars as pl

from .results import Snapshot

NUMBERED = ("fmea", "worksheet_risk")


def comparable(snapshot: Snapshot, name: str) -> pl.DataFrame:
    """A worksheet with no ids goes by row numbers, which shift when a row is added: its rows pair up by their words."""
    rows = snapshot.table(name)
    if name not in NUMBERED or not (rows["row_id"] == rows["source_row"].cast(pl.String)).all():
        return rows
    words = pl.concat_str("item", "failure_mode", "cause", separator=" / ", ignore_nulls=True)
    nth = pl.col("source_row").rank("ordinal").over(words)
    return rows.with_columns(row_id=pl.when(nth > 1).then(pl.format("{} ({})", words, nth)).otherwise(words))
