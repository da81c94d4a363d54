"""The changes in the results that someone would act on."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import polars as pl

from ..contracts.catalogue import RESULTS
from ..contracts.model import SOURCE
from .pairing import comparable
from .results import Snapshot

NOISE = 1e-11
BOOKKEEPING = ("input_files", "log_files")


@dataclass(frozen=True)
class Move:
    table: str
    subject: str
    measure: str
    before: Any
    after: Any
    """None where the row, or its value, is absent."""
    worse: bool | None
    """None for a value that has gone: it may only be unknown now."""
    note: str | None = None
    """Words for a change that is not a number's, such as "became critical"."""


@dataclass(frozen=True)
class Watch:
    table: str
    measure: str
    value: pl.Expr
    risk: Callable[[pl.Expr], pl.Expr] = lambda value: value.cast(pl.Float64)
    """Orders the values, with the greatest the worst."""
    notes: tuple[str, str] | None = None
    """For a value that is true or false: what to say as it becomes each."""
    rows: pl.Expr = pl.lit(True)  # noqa: RUF009 - expressions are immutable


def _by_rank(rank: pl.Expr) -> pl.Expr:
    return -rank


def _by_level(level: pl.Expr) -> pl.Expr:
    return -level.replace_strict(["none", *"abcde"], range(6), default=None)


def _by_priority(priority: pl.Expr) -> pl.Expr:
    return priority.replace_strict([*"LMH"], range(3), default=None)


def _rankings(table: str) -> list[Watch]:
    return [
        Watch(table, "action priority", pl.col("action_priority"), _by_priority),
        Watch(table, "RPN", pl.col("rpn")),
        Watch(table, "RPN rank", pl.col("rpn_rank"), _by_rank),
        Watch(table, "grey rank", pl.col("grey_rank"), _by_rank),
    ]


WATCHES = [
    Watch("safety_levels", "requirement", ~pl.col("meets_requirement"), notes=("falls short", "no longer falls short")),
    Watch("safety_levels", "level", pl.col("pl").fill_null("none"), _by_level),
    Watch(
        "safety_levels",
        "level by PFHd",
        pl.col("pl_by_pfhd").fill_null("none"),
        _by_level,
        rows=pl.col("route") == "fault_tree",
    ),
    Watch("top_events", "probability", pl.col("probability")),
    Watch("top_events", "upper bound", pl.col("upper_bound"), rows=~pl.col("is_exact")),
    Watch("critical_items", "critical item", pl.lit(True), notes=("became critical", "ceased to be critical")),
    Watch("fmeca", "status", pl.col("status") != "assessed", notes=("awaits assessment", "no longer awaits it")),
    Watch("allocations", "target", ~pl.col("meets_target"), notes=("misses its target", "no longer misses its target")),
    Watch("escalations", "escalation", pl.lit(True), notes=("is escalated", "is no longer escalated")),
    Watch("line_risk", "rating", pl.col("rpn").is_null(), notes=("is not rated yet", "no longer awaits a rating")),
    Watch("assembly_rates", "FIT", pl.col("failure_rate_fit"), rows=pl.col("level") <= 1),
    Watch("fmeca", "criticality number", pl.col("criticality_number")),
    *_rankings("line_risk"),
    *_rankings("worksheet_risk"),
    Watch("fuzzy_probabilities", "probability", pl.col("probability")),
]


def moves(before: Snapshot, after: Snapshot) -> list[Move]:
    tables = {name: (comparable(before, name), comparable(after, name)) for name in {watch.table for watch in WATCHES}}
    return [move for watch in WATCHES for move in _moves(watch, *tables[watch.table])]


def _moves(watch: Watch, old: pl.DataFrame, new: pl.DataFrame) -> Iterator[Move]:
    if old.equals(new):
        return
    keys = RESULTS[watch.table].key_names()
    old, new = (rows.filter(watch.rows).with_columns(_value=watch.value).select(*keys, "_value") for rows in (old, new))
    both = new.join(old, on=keys, how="full", coalesce=True, nulls_equal=True, maintain_order="left_right")
    was, now = pl.col("_value_right"), pl.col("_value")
    if watch.notes:
        was, now = was.fill_null(False), now.fill_null(False)
    differs = was.ne_missing(now)
    if new["_value"].dtype.is_float():
        differs &= ((now - was).abs() > NOISE * was.abs()).fill_null(True)
    worse = (watch.risk(now) > watch.risk(was)).fill_null(pl.when(now.is_not_null()).then(True))
    moved = (
        both.filter(differs)
        .with_columns(_worse=worse)
        .sort("_worse", descending=True, nulls_last=True, maintain_order=True)
    )
    subject = pl.concat_str(keys, separator=" / ", ignore_nulls=True)
    for name, first, second, is_worse in moved.select(subject, was, now, "_worse").iter_rows():
        yield Move(watch.table, name, watch.measure, first, second, is_worse, watch.notes and watch.notes[not second])


def changed_tables(before: Snapshot, after: Snapshot) -> dict[str, int]:
    """How many rows of each result table differ, leaving aside where in their files they stand."""
    counts = {}
    for name in RESULTS:
        old, new = (comparable(snapshot, name).drop(SOURCE, strict=False) for snapshot in (before, after))
        if name not in BOOKKEEPING and not old.equals(new):
            first, second = old.hash_rows(), new.hash_rows()
            counts[name] = max(int((~a.is_in(b.implode())).sum()) for a, b in ((first, second), (second, first)))
    return {name: count for name, count in counts.items() if count}
