"""The level that each safety function reaches, by its subsystems and by its fault tree."""

import math
from typing import Any

import polars as pl

from ...contracts.model import Tables
from ...contracts.results.audit import Findings
from ...contracts.results.safety import SafetyLevels
from ...contracts.settings import FaultTree
from ...contracts.spelling import spelt_as
from ...contracts.vocabulary import HOURS_PER_YEAR
from .doubts import tree_route_doubts
from .standard import REQUIRED, dc_avg, height, level_by_pfhd, level_reached
from .subsystems import level_in_series

Row = dict[str, Any]


def safety_levels(
    safety_functions: pl.DataFrame,
    subsystem_levels: pl.DataFrame,
    component_safety: pl.DataFrame,
    top_events: pl.DataFrame,
    importance: pl.DataFrame,
    event_probabilities: pl.DataFrame,
    fault_tree: FaultTree,
    mission_hours: float | None,
) -> Tables:
    # Importance knows of every cut set, listed or not.
    events = (
        importance.drop_nulls("smallest_cut_set")
        .select("top_event", "event", "smallest_cut_set")
        .join(
            event_probabilities["event", "source_kind", "source_name", "is_common_cause", "exposure_hours"],
            on="event",
            maintain_order="left",
        )
        .with_columns(
            component=pl.when(pl.col("source_kind") == "component", ~pl.col("is_common_cause")).then("source_name")
        )
        .join(
            component_safety["component", "dc_percent", "mttfd_years"],
            on="component",
            how="left",
            maintain_order="left",
        )
    )
    tops = {top["top_event"]: top for top in top_events.iter_rows(named=True)}
    exact = pl.when(pl.col("top_event").is_in(list(tops))).then("top_event")
    functions = safety_functions.with_columns(top_event=pl.coalesce(exact, spelt_as("top_event", tops)))
    hours = fault_tree.exposure_hours or mission_hours
    rows: list[Row] = []
    findings: list[Row] = []
    for function in functions.iter_rows(named=True):
        name = function["safety_function"]
        needs = {
            "safety_function": name,
            "required_pl": REQUIRED[function["injury"] + function["exposure"] + function["avoidance"]],
        }
        if (own := subsystem_levels.filter(pl.col("safety_function") == name)).height:
            level, why = level_in_series(own)
            rows.append(_judged(needs | {"route": "subsystems", "pl": level}, level, why))
        if function["top_event"] is not None and hours:
            below = events.filter(pl.col("top_event") == function["top_event"])
            rows.append(_by_fault_tree(needs, function, tops[function["top_event"]], below, hours))
            findings += tree_route_doubts(function, rows[-1], below, hours)
    return {"safety_levels": SafetyLevels.of(rows), "findings": Findings.of(findings)}


def _by_fault_tree(needs: Row, function: Row, top: Row, events: pl.DataFrame, hours: float) -> Row:
    """Where the probability is known only within bounds, the upper one serves."""
    probability = top["upper_bound"]
    rate = -math.log1p(-probability) / hours if probability < 1 else math.inf
    mttfd_years = 1 / rate / HOURS_PER_YEAR if rate else math.inf
    coverage = dc_avg(events["dc_percent", "mttfd_years"].drop_nulls().iter_rows())
    level, why = level_reached(function["category"], mttfd_years, coverage, function["ccf_score"])
    if top["cut_set_count_digits"] is None:
        level, why = None, "its cut sets are beyond the budget, so DCavg and single faults are not known"
    by_rate = level_by_pfhd(rate)
    why += f"; the top event's rate of {'' if top['is_exact'] else 'at most '}{rate:.3g} per hour is in "
    why += f"the band of {by_rate}" if by_rate else "no level's band"
    row = needs | {
        "route": "fault_tree",
        "pl": level,
        "pl_by_pfhd": by_rate,
        "category": function["category"],
        "top_event": top["top_event"],
        "pfhd_per_hour": rate,
        "mttfd_years": mttfd_years,
        "dc_avg_percent": None if top["cut_set_count_digits"] is None else coverage,
    }
    return _judged(row, min(level, by_rate, key=height), why)


def _judged(row: Row, level: str | None, why: str) -> Row:
    meets = height(level) >= height(row["required_pl"])
    verdict = f"Level {row['required_pl']} is {'met' if meets else 'not met'}"
    return row | {"meets_requirement": meets, "reason": f"{verdict}: {why}."}
