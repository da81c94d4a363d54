"""Rules of the ISO 13849-1 sheets."""

from collections.abc import Iterator

import polars as pl

from ..problems import Problem
from ..settings import FaultTree
from ..spelling import folded, spelt_as
from .references import given, setting, unknown_names, where


def components_have_one_life(safety_components: pl.DataFrame) -> Iterator[Problem]:
    rows = safety_components
    remedy = "Give mttfd_years, or b10d with its use, or failure_rate_fpmh."
    yield from where(rows, given("mttfd_years", "b10d", "failure_rate_fpmh") == 0, "mttfd_years", "is empty", remedy)
    both = pl.col("mttfd_years").is_null() & (given("b10d", "failure_rate_fpmh") == 2)
    yield from where(rows, both, "failure_rate_fpmh", "stands beside a b10d", "Keep one of the two.")
    worn = pl.col("b10d").is_not_null() & pl.col("mttfd_years").is_null()
    for use in ("days_per_year", "hours_per_day", "cycle_seconds"):
        yield from where(rows, worn & pl.col(use).is_null(), use, "is empty", "A b10d needs it: fill it in.")
    remedy = "Give a share under 100, or leave the component out."
    yield from where(rows, pl.col("safe_percent") == 100, "safe_percent", "leaves no dangerous failure", remedy)


def functions_have_a_route(
    safety_functions: pl.DataFrame, subsystems: pl.DataFrame, gates: pl.DataFrame, trees: pl.DataFrame
) -> Iterator[Problem]:
    rows, by_tree = safety_functions, pl.col("top_event").is_not_null()
    by_subsystems = spelt_as("safety_function", subsystems["safety_function"]).is_not_null()
    remedy = "Name its top event, or list its subsystems."
    yield from where(rows, ~by_tree & ~by_subsystems, "top_event", "is empty, and there are no subsystems", remedy)
    remedy = "A function with a top_event needs one: B, 1, 2, 3 or 4."
    yield from where(rows, by_tree & pl.col("category").is_null(), "category", "is empty", remedy)
    if trees.is_empty():
        yield from unknown_names(rows, "top_event", gates["gate"], "a gate", "Add it to the gates sheet.")


def tree_route_has_hours(
    safety_functions: pl.DataFrame, fault_tree: FaultTree, mission_hours: float | None
) -> Iterator[Problem]:
    if safety_functions["top_event"].count() and not (fault_tree.exposure_hours or mission_hours):
        rule = "is needed to turn a top event's probability into a rate"
        yield setting("fault_tree.exposure_hours", rule, "Set it, or mission_hours.")


def subsystems_are_whole(
    subsystems: pl.DataFrame, safety_functions: pl.DataFrame, safety_components: pl.DataFrame
) -> Iterator[Problem]:
    for column, sheet in (("safety_function", safety_functions), ("component", safety_components)):
        name = "safety_functions" if sheet is safety_functions else "safety_components"
        yield from unknown_names(subsystems, column, sheet[column], f"in the {name} sheet", "Add it there.")
    rows = subsystems.with_columns(
        key=pl.struct(folded("safety_function"), folded("subsystem")), lane=folded("channel")
    )
    for column in ("category", "ccf_score"):
        differs = pl.col(column) != pl.col(column).drop_nulls().first().over("key")
        yield from where(rows, differs, column, "differs from the subsystem's earlier rows", "Give them all the same.")
    new = pl.col("lane").is_first_distinct()
    remedy = "ISO 13849-1 combines one or two channels: keep the two that the function is claimed on."
    yield from where(rows, (new & (new.cum_sum() > 2)).over("key"), "channel", "is a third channel", remedy)
