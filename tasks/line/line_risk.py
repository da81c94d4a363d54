"""Scores and ranks the window's defects."""

from datetime import date

import polars as pl

from ...contracts.model import Tables
from ...contracts.problems import InputError
from ...contracts.results.line import LineRisk, StationCounts
from ...contracts.settings import Grey, Line
from ...contracts.validation import at
from ..findings import gather
from ..ranking.rankings import rank_numbers
from .doubts import doubtful_causes, doubtful_window, partly_rated, unrated_pairs
from .finds import rated_finds, with_log_names
from .overlap import double_counting
from .scores import PAIR, basis_of, count_pairs, score
from .window import Window


def line_risk(
    defect_counts: pl.DataFrame,
    causes: pl.DataFrame,
    production: pl.DataFrame,
    fuzzy_rule_base: pl.DataFrame,
    line: Line,
    grey: Grey,
    as_of: date | None,
) -> Tables:
    finds = rated_finds(defect_counts, line)
    causes = with_log_names(causes, finds, causes)
    window = Window.latest(finds, line.window_days, as_of)
    recent, units = window.of(finds), window.units(production)
    pairs = count_pairs(recent)
    if basis_of(line.occurrence, units) == "per_thousand" and pairs.height and not units:
        place = production.row(-1, named=True) | {"source_row": None}
        remedy = "Add the units built on those days, or choose another line.occurrence.basis."
        raise InputError([at(place, "units", f"has none for {window}, when defects were found", remedy)])

    table = (
        rank_numbers(score(pairs, causes, line.occurrence, units), grey, fuzzy_rule_base)
        .with_columns(window_start=pl.lit(window.start), window_end=pl.lit(window.end), units=pl.lit(units, pl.Int64))
        .with_columns(per_thousand=pl.when(pl.col("units") > 0).then(pl.col("defect_count") * 1000 / pl.col("units")))
        .sort("rpn_rank", "grey_rank", -pl.col("defect_count"), nulls_last=True, maintain_order=True)
    )
    findings = [
        unrated_pairs(table, recent, causes),
        partly_rated(table),
        *doubtful_causes(causes, finds, table),
        *doubtful_window(finds, window, production if production.height else None),
        *double_counting(finds),
    ]
    return {"line_risk": LineRisk.pick(table), "station_counts": _by_station(recent), "findings": gather(findings)}


def _by_station(finds: pl.DataFrame) -> pl.DataFrame:
    stations = [*PAIR, "station_rating", "station", "sampling"]
    counts = finds.filter(pl.col("count") > 0).group_by(stations).agg(defect_count=pl.sum("count"))
    return StationCounts.pick(counts.sort(stations))
