"""Findings about the line's ratings and the data behind them."""

from collections.abc import Iterator

import polars as pl

from ...contracts.model import SOURCE
from ...contracts.names import suggest
from ...contracts.results.audit import Findings
from ...contracts.vocabulary import SEVERITY_CLASSES
from ..findings import finding, flag
from .scores import PAIR
from .window import Window

PAIR_NAME = pl.concat_str(PAIR, separator="/", ignore_nulls=True)
LOG_LAG_DAYS = 7
"""A log that starts this long after production does was probably not kept from the start."""


def unrated_pairs(line_risk: pl.DataFrame, finds: pl.DataFrame, causes: pl.DataFrame) -> pl.DataFrame:
    first_seen = finds.filter(pl.col("count") > 0).unique(PAIR, keep="first").select(*PAIR, *SOURCE)
    lacks = pl.concat_str(
        [pl.when(pl.col(rating).is_null()).then(pl.lit(rating)) for rating in ("severity", "detection")],
        separator=" or ",
        ignore_nulls=True,
    )
    unrated = line_risk.filter(pl.col("rpn").is_null()).join(
        first_seen, on=PAIR, nulls_equal=True, maintain_order="left"
    )
    is_new = ~pl.col("defect").is_in(causes["defect"].to_list())
    message = "{} has a count of {} but no {}, so it is not ranked. Rate it in the causes sheet."
    return pl.concat(
        flag(unrated.filter(which), rule, PAIR_NAME, message, PAIR_NAME, "defect_count", lacks)
        for rule, which in (("new_defect", is_new), ("defect_not_rated", ~is_new))
    )


def partly_rated(scored: pl.DataFrame) -> pl.DataFrame:
    partial = scored.filter(pl.col("detection_basis") == "stations", pl.col("rated") < pl.col("defect_count"))
    message = "Only {} of the {} finds of {} name a station, and T rests on those. Give a detection in causes."
    return flag(partial, "finds_without_station", PAIR_NAME, message, "rated", "defect_count", PAIR_NAME)


def doubtful_causes(causes: pl.DataFrame, finds: pl.DataFrame, line_risk: pl.DataFrame) -> Iterator[pl.DataFrame]:
    """Severities outside their class, and rows that match no find: foreseen defects, or slips of the pen."""
    inherited = line_risk.join(causes.select(*PAIR, *SOURCE), on=PAIR, maintain_order="left")
    rated = pl.concat([causes, inherited], how="diagonal")
    low, top = (
        pl.col("severity_class").replace_strict(
            {name: ends[end] for name, ends in SEVERITY_CLASSES.items()}, default=None
        )
        for end in (0, 1)
    )
    outside = rated.filter(~pl.col("severity").is_between(low, top)).unique(PAIR, keep="first", maintain_order=True)
    message = "{} has the severity {}, but its class {} runs from {} to {}."
    yield flag(outside, "severity_outside_class", PAIR_NAME, message, PAIR_NAME, "severity", "severity_class", low, top)

    seen = known_pairs(finds)
    names = causes.with_columns(name=PAIR_NAME).filter(~pl.col("name").is_in(seen))
    otherwise = "If it is misspelt, its ratings are not being used."
    yield Findings.of(
        [
            finding(
                "cause_not_in_logs",
                row["name"],
                f"No log has {row['name']}. {suggest(row['name'], seen, otherwise)}",
                row,
            )
            for row in names.iter_rows(named=True)
        ]
    )


def known_pairs(rows: pl.DataFrame) -> list[str]:
    """The names of every defect, alone and with each of its causes."""
    pairs = rows.select(PAIR).unique(maintain_order=True)
    return list(dict.fromkeys([*pairs["defect"], *pairs.select(PAIR_NAME).to_series()]))


def doubtful_window(finds: pl.DataFrame, window: Window, production: pl.DataFrame | None) -> Iterator[pl.DataFrame]:
    if window.end is not None or production is not None:
        undated = finds.filter(pl.col("date").is_null()).unique("source_file", keep="first", maintain_order=True)
        message = f"{{}} has no dates, so all of it counts in every window, as now in {window}."
        yield flag(undated, "log_without_dates", "source_file", message, "source_file")
    recent = window.of(finds).filter(pl.col("count") > 0)
    if recent.is_empty():
        yield Findings.of([finding("empty_window", "defects", f"No defect is dated in the window, {window}.")])
    elif production is not None and window.start is not None:
        yield from _doubtful_volumes(finds, recent, window, window.of(production))


def _doubtful_volumes(
    finds: pl.DataFrame, recent: pl.DataFrame, window: Window, built: pl.DataFrame
) -> Iterator[pl.DataFrame]:
    daily = recent.filter(pl.col("period_start").is_null())
    gaps = daily.select("date").drop_nulls().unique().join(built, on="date", how="anti").sort("date")
    yield flag(
        gaps.select(days=pl.len(), first=pl.first("date"), last=pl.last("date")).filter(pl.col("days") > 0),
        "production_gap",
        pl.lit("production"),
        "Defects were found on {} days from {} to {} that have no production row. If units were built, rates are high.",
        *("days", "first", "last"),
    )
    longer = recent.filter(pl.col("period_start") < window.eve)
    yield flag(
        longer.unique("source_file", keep="first", maintain_order=True),
        "period_outside_window",
        "source_file",
        f"{{}} counts from {{}}, but the units are those of {window}, so rates are too high. Set line.window_days.",
        *("source_file", "period_start"),
    )
    starts = finds.select(logged=pl.coalesce("period_start", "date").min()).hstack(built.select(built=pl.min("date")))
    yield flag(
        starts.filter((pl.col("logged") - pl.col("built")).dt.total_days() >= LOG_LAG_DAYS),
        "log_starts_late",
        pl.lit("defects"),
        "The window's units were built from {}, but the logs start on {}. If days are missing, rates are too low.",
        *("built", "logged"),
    )
