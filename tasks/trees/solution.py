"""A tree's probability and minimal sets, within a budget."""

import math
from dataclasses import dataclass
from threading import Event
from typing import NamedTuple

from .diagrams.bounds import Interval, root_bounds
from .diagrams.budget import Budget, OverBudget
from .diagrams.compiler import Floats
from .diagrams.families import cheapest, counts_by_size, probability_sums
from .diagrams.listing import most_probable
from .diagrams.probability import root_probabilities
from .diagrams.solver import build, prepare
from .diagrams.table import Diagram
from .diagrams.zbdd import minimal_sets
from .tree import Tree

_EXACT_SHARE = 0.8
"""Of the time limit. The rest is kept for bounds, in case the exact answer is out of reach."""


class Limits(NamedTuple):
    seconds: float
    memory_mb: int

    def start(self, stopped: Event | None = None) -> Budget:
        return Budget(self.seconds, self.memory_mb * 2**20, stopped)

    def exceeded(self, error: OverBudget) -> str:
        return (
            f"the time limit of {self.seconds:g} s"
            if error.resource == "time"
            else f"the memory limit of {self.memory_mb} MB"
        )


class Solution(NamedTuple):
    """Each top's probability. With no diagram, `shortfall` says what ran out, and they may be only bounds."""

    intervals: list[Interval]
    diagram: Diagram | None = None
    shortfall: OverBudget | None = None


def solve(tree: Tree, limits: Limits, budget: Budget) -> Solution:
    logic, exact = tree.logic(), budget.part(_EXACT_SHARE)
    try:
        logic = prepare(logic, exact)
        diagram = build(logic, exact)
    except OverBudget as error:
        # Without its traceback, the error no longer keeps the unfinished diagrams in memory.
        shortfall = error.with_traceback(None)
    else:
        probabilities = root_probabilities(diagram, tree.probabilities[:, None])[:, 0].tolist()
        return Solution([Interval(p, p, True) for p in probabilities], diagram)
    return Solution(
        root_bounds(logic, tree.probabilities, limits.seconds * (1 - _EXACT_SHARE), budget), None, shortfall
    )


class ListedSet(NamedTuple):
    events: list[str]
    probability: float
    rank: int


@dataclass(frozen=True)
class MinimalSets:
    """All the minimal cut sets or path sets of a top event. Only `listed` depends on how many are listed."""

    by_size: list[int]
    """From size 0."""
    probability_sum: float
    sums_by_event: Floats
    smallest_by_event: Floats
    listed: list[ListedSet]

    @property
    def count(self) -> int:
        return sum(self.by_size)


def cut_sets(tree: Tree, diagram: Diagram, how_many: int, budget: Budget) -> MinimalSets:
    return _minimal_sets(tree, diagram, tree.probabilities, how_many, budget)


def path_sets(tree: Tree, how_many: int, budget: Budget) -> MinimalSets:
    """The cut sets of the dual tree, whose events are true when they work."""
    dual = build(prepare(tree.logic(dual=True), budget), budget)
    return _minimal_sets(tree, dual, 1 - tree.probabilities, how_many, budget)


def _minimal_sets(tree: Tree, diagram: Diagram, probabilities: Floats, how_many: int, budget: Budget) -> MinimalSets:
    family = minimal_sets(diagram, tree.is_coherent(), budget)
    by_size = counts_by_size(family, budget)
    names, chances = list(tree.events), probabilities.tolist()
    found = [
        (
            sorted(names[event] for event in events),
            math.prod(sorted((chances[event] for event in events), reverse=True), start=1.0),
        )
        for events in most_probable(family, probabilities, how_many, budget)
    ]
    return MinimalSets(by_size, *probability_sums(family, probabilities), cheapest(family, 1)[1], _ranked(found))


def _ranked(found: list[tuple[list[str], float]]) -> list[ListedSet]:
    """Dense ranks, in which probabilities that agree to eleven digits tie."""
    ordered = sorted((-float(f"{p:.10e}"), len(events), events, p) for events, p in found)
    ranks = {rounded: rank for rank, rounded in enumerate(dict.fromkeys(each[0] for each in ordered), 1)}
    return [ListedSet(events, p, ranks[rounded]) for rounded, _, events, p in ordered]
