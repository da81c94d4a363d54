"""Findings about a level that was read off a fault tree."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from ..findings import finding
from .standard import REDUNDANT

Row = dict[str, Any]
NOT_HARDWARE = ["experts", "defect"]
NAMED_EVENTS = 12


def tree_route_doubts(function: Row, result: Row, events: pl.DataFrame, hours: float) -> Iterator[Row]:
    """`events` are those in the top's cut sets, and `hours` turned its probability into a rate."""
    name = function["safety_function"]
    if result["pl"] != result["pl_by_pfhd"]:
        message = (
            f"{name} reaches {result['pl'] or 'no level'} by the category table, but "
            f"{result['pl_by_pfhd'] or 'no level'} by its rate. The table was made for one channel and can credit "
            "redundancy twice, so the lower one counts."
        )
        yield finding("levels_disagree", name, message, function)

    hardware = events.filter(~pl.col("is_common_cause"), ~pl.col("source_kind").is_in(NOT_HARDWARE).fill_null(False))
    suspects = {
        "single_fault": (
            hardware.filter(pl.col("smallest_cut_set") == 1, pl.lit(function["category"] in REDUNDANT)),
            f"{name} claims category {function['category']}, which must survive any single fault, but each of these "
            f"alone causes {result['top_event']}",
        ),
        "exposures_differ": (
            hardware.filter(pl.col("exposure_hours") < hours),
            f"The rate of {name} is its top event's probability over {hours:g} h, so its level may be too high: "
            "these events have a shorter exposure of their own",
        ),
        "dc_avg_incomplete": (
            hardware.filter(pl.col("component").is_null()),
            f"The DCavg of {name} leaves out these events, since their source is not a component",
        ),
    }
    for rule, (found, message) in suspects.items():
        if found.height:
            names = ", ".join(found["event"].head(NAMED_EVENTS)) + ", …" * (found.height > NAMED_EVENTS)
            yield finding(rule, name, f"{message}: {names}.", function)
