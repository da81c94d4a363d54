"""The fault trees' stages: frames in, frames out."""

from collections.abc import Callable, Iterator
from functools import partial

import polars as pl

from ...contracts.model import Tables
from ...contracts.names import fold
from ...contracts.problems import Problem
from ...contracts.settings import FaultTree
from .checks import model_notes
from .events import event_table, valued_model
from .expressions import PointValues
from .fuzzy import Elicited
from .jobs import findings_of, gate_tables, top_tables
from .model import Model
from .sheets import read_model, sound_model, top_events
from .tree import Tree


def tree_problems(
    gates: pl.DataFrame, events: pl.DataFrame, ccf_groups: pl.DataFrame, trees: pl.DataFrame
) -> list[Problem]:
    """Every fault of the trees' structure. Any cell may be null or out of range."""
    return list(dict.fromkeys(read_model(gates, events, ccf_groups, trees)[1]))


def event_probabilities(
    gates: pl.DataFrame,
    events: pl.DataFrame,
    ccf_groups: pl.DataFrame,
    trees: pl.DataFrame,
    sources: pl.DataFrame,
    mission_hours: float | None,
    fault_tree: FaultTree,
) -> Tables:
    model = sound_model(gates, events, ccf_groups, trees)
    table = event_table(model, events, sources, mission_hours, fault_tree.exposure_hours)
    return {"event_probabilities": table, "findings": findings_of(list(model_notes(model)))}


def fault_trees(
    gates: pl.DataFrame,
    events: pl.DataFrame,
    ccf_groups: pl.DataFrame,
    trees: pl.DataFrame,
    event_probabilities: pl.DataFrame,
    fuzzy_probabilities: pl.DataFrame,
    safety_functions: pl.DataFrame,
    mission_hours: float | None,
    fault_tree: FaultTree,
) -> dict[str, Callable[[], Tables]]:
    """A job for each top event and one for all the gates. Each gives every table, and they can run in any order."""
    model = valued_model(sound_model(gates, events, ccf_groups, trees), event_probabilities)
    tops = top_events(model, fault_tree.top_events, safety_functions.iter_rows(named=True))
    probabilities = dict(event_probabilities.select("event", "probability").iter_rows())
    elicited = dict(_elicited(model, event_probabilities, fuzzy_probabilities))
    jobs: dict[str, Callable[[], Tables]] = {}
    for top in tops:
        tree = Tree(model, [top], probabilities)
        its_own = {name: elicited[name] for name in tree.events if name in elicited}
        jobs[f"top event {top}"] = partial(top_tables, tree, its_own, mission_hours, fault_tree)
    return jobs | {"gates": partial(gate_tables, Tree(model, list(model.gates), probabilities), tops, fault_tree)}


def _elicited(
    model: Model, event_probabilities: pl.DataFrame, fuzzy_probabilities: pl.DataFrame
) -> Iterator[tuple[str, Elicited]]:
    """An elicited event with an error factor is sampled instead."""
    rows = event_probabilities.filter(pl.col("source_kind") == "experts", pl.col("error_factor").fill_null(1) == 1)
    corners = fuzzy_probabilities.select("event", "a", "b", "c", "d").iter_rows()
    trapezoids = {fold(name): (a, b, c, d) for name, a, b, c, d in corners}
    point = PointValues(model.parameters, None)
    for event, source in rows.select("event", "source_name").iter_rows():
        yield event, Elicited(trapezoids[fold(source)], float(point.of(model.events[event].share)))
