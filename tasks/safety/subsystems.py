"""The standard's route: the level of each subsystem, and of subsystems in series."""

import math
from collections.abc import Iterator
from typing import Any

import polars as pl

from ...contracts.model import Tables
from ...contracts.results.audit import Findings
from ...contracts.results.safety import SubsystemLevels
from ...contracts.spelling import folded, spelt_as
from ...contracts.vocabulary import LEVELS
from ..findings import finding
from .standard import REDUNDANT, Verdict, dc_avg, dc_band, height, level_reached

CHANNEL_CAP_YEARS = 100.0
CATEGORY_4_CAP_YEARS = 2500.0
MOST_IN_SERIES = {"a": 3, "b": 2, "c": 2, "d": 3, "e": 3}


def subsystem_levels(
    subsystems: pl.DataFrame, safety_functions: pl.DataFrame, component_safety: pl.DataFrame
) -> Tables:
    fitted = (
        subsystems.with_columns(
            spelt_as("safety_function", safety_functions["safety_function"]),
            spelt_as("component", component_safety["component"]),
            spelt_as("subsystem", subsystems["subsystem"]),
            folded("channel"),
        )
        .join(component_safety["component", "mttfd_years", "dc_percent"], on="component", maintain_order="left")
        .join(safety_functions["safety_function", "ccf_score"], on="safety_function", maintain_order="left")
    )
    rows = [_assess(group) for _, group in fitted.group_by("safety_function", "subsystem", maintain_order=True)]
    findings = [doubt for row in rows for doubt in _architecture_doubts(row)]
    return {"subsystem_levels": SubsystemLevels.of(rows), "findings": Findings.of(findings)}


def _architecture_doubts(row: dict[str, Any]) -> Iterator[dict[str, Any]]:
    subject, claim = (
        f"{row['safety_function']}/{row['subsystem']}",
        f"{row['subsystem']} is of category {row['category']}",
    )
    if row["category"] in REDUNDANT and row["channel_count"] == 1:
        message = f"{claim} and has one channel. That holds only if its components are redundant inside."
        yield finding("single_channel", subject, message, row)
    if row["category"] not in REDUNDANT and row["channel_count"] == 2:
        message = (
            f"{claim}, which has one channel, but two are listed and were credited as redundant, so its level may "
            "be too high. Leave a test channel out."
        )
        yield finding("channels_not_redundant", subject, message, row)


def _assess(components: pl.DataFrame) -> dict[str, Any]:
    first = components.row(0, named=True)
    ccf_score = components.select(pl.coalesce(pl.max("ccf_score"), pl.max("ccf_score_right"))).item()
    cap = CATEGORY_4_CAP_YEARS if first["category"] == "4" else CHANNEL_CAP_YEARS
    channels = [
        min(cap, 1 / math.fsum(1 / years for years in channel["mttfd_years"]))
        for channel in components.partition_by("channel")
    ]
    mttfd_years = channels[0] if len(channels) == 1 else symmetrised(*channels)
    coverage = dc_avg(components["dc_percent", "mttfd_years"].iter_rows())
    return first | {
        "ccf_score": ccf_score,
        "channel_count": len(channels),
        "mttfd_years": mttfd_years,
        "dc_avg_percent": coverage,
        "dc_band": dc_band(coverage),
        **level_reached(first["category"], mttfd_years, coverage, ccf_score)._asdict(),
    }


def symmetrised(one: float, other: float) -> float:
    return 2 / 3 * (one + other - 1 / (1 / one + 1 / other))


def level_in_series(subsystems: pl.DataFrame) -> Verdict:
    """The lowest level, and one lower if too many subsystems share it."""
    rows = subsystems.to_dicts()
    lowest = min((row["pl"] for row in rows), key=height)
    weakest = [row for row in rows if row["pl"] == lowest]
    if lowest is not None and len(weakest) > MOST_IN_SERIES[lowest]:
        lower = LEVELS[height(lowest) - 1] if height(lowest) else None
        return Verdict(lower, f"{len(weakest)} subsystems in series are at level {lowest}, which costs a level")
    return Verdict(lowest, "; ".join(f"in {row['subsystem']}, {row['reason']}" for row in weakest))
