"""The stage graph. A function's parameters are its dependencies: each names a table or a setting."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from ..contracts.catalogue import RESULTS
from ..contracts.model import Table
from ..contracts.problems import Problem
from ..contracts.results.line import DefectCounts
from ..contracts.results.sources import EventSources
from ..contracts.rules import experts, hardware, line, safety
from ..contracts.sheets import SHEETS
from ..tasks.experts.pooling import fuzzy_probabilities
from ..tasks.experts.weights import expert_weights
from ..tasks.hardware.allocation import allocations
from ..tasks.hardware.assembly_rates import assembly_rates
from ..tasks.hardware.fdir import fdir
from ..tasks.hardware.fmeca import fmeca
from ..tasks.hardware.function_impact import function_impact
from ..tasks.hardware.part_rates import part_rates
from ..tasks.hardware.review import design_review
from ..tasks.line.actions import action_results
from ..tasks.line.escalation import escalations
from ..tasks.line.line_risk import line_risk
from ..tasks.line.pareto import pareto
from ..tasks.ranking.fuzzy import fuzzy_rule_base
from ..tasks.ranking.worksheet import worksheet_risk
from ..tasks.safety.components import component_safety
from ..tasks.safety.levels import safety_levels
from ..tasks.safety.subsystems import subsystem_levels
from ..tasks.sources import event_sources
from ..tasks.trees.stages import event_probabilities, fault_trees, tree_problems

TABLES: dict[str, type[Table]] = SHEETS | RESULTS | {"defect_counts": DefectCounts, "sources": EventSources}


def parameters(function: Callable[..., Any]) -> list[str]:
    return list(inspect.signature(function).parameters)


@dataclass(frozen=True)
class Stage:
    function: Callable[..., Any]
    """Returns its tables by name, and `findings` if it has any. A table that is absent is passed empty."""
    when: str
    """The tables that must have rows for it to run: `a b` needs both, and `a|b` either."""
    gives: str = ""
    """Its tables; the one named after it unless given."""
    in_pieces: bool = False
    """Whether it returns named jobs instead, which run side by side and whose tables are put together."""

    @property
    def name(self) -> str:
        return self.function.__name__

    @property
    def inputs(self) -> list[str]:
        return [name for name in parameters(self.function) if name in TABLES]

    @property
    def waits_for(self) -> list[str]:
        return [*self.inputs, *self.when.replace("|", " ").split()]

    @property
    def outputs(self) -> list[str]:
        return self.gives.split() or [self.name]

    def can_run(self, present: Iterable[str]) -> bool:
        there = set(present)
        return all(there.intersection(choice.split("|")) for choice in self.when.split())


# Each stage stands after those that it depends on.
STAGES = [
    Stage(part_rates, when="parts"),
    Stage(allocations, when="part_rates"),
    Stage(fmeca, when="failure_modes|mode_distributions"),
    Stage(assembly_rates, when="part_rates"),
    Stage(design_review, when="fmeca", gives="critical_items criticality_matrix assembly_criticality"),
    Stage(fdir, when="fmeca|signals"),
    Stage(function_impact, when="dependencies"),
    Stage(fuzzy_rule_base, when="fmea|defect_counts|fuzzy_rules"),
    Stage(worksheet_risk, when="fmea"),
    Stage(expert_weights, when="experts|opinions"),
    Stage(fuzzy_probabilities, when="opinions"),
    Stage(component_safety, when="safety_components"),
    Stage(subsystem_levels, when="subsystems"),
    Stage(line_risk, when="defect_counts", gives="line_risk station_counts"),
    Stage(pareto, when="line_risk"),
    Stage(escalations, when="line_risk"),
    Stage(action_results, when="actions defect_counts"),
    Stage(event_sources, when="events", gives="sources"),
    Stage(event_probabilities, when="gates|events|trees"),
    Stage(
        fault_trees,
        when="gates|trees",
        gives="top_events cut_sets path_sets importance fuzzy_top_events top_event_uncertainty tree_gates",
        in_pieces=True,
    ),
    Stage(safety_levels, when="safety_functions"),
]

RULES: list[Callable[..., Iterable[Problem]]] = [
    hardware.parts_have_rates,
    hardware.records_have_rates,
    hardware.assemblies_exist,
    hardware.items_exist,
    hardware.modes_lead_upwards,
    hardware.shares_fit,
    hardware.signals_exist,
    hardware.functions_exist,
    line.stations_exist,
    line.basis_has_volumes,
    line.ratings_fit_the_scale,
    line.ratings_are_of_one_kind,
    experts.experts_can_be_scored,
    experts.experts_exist,
    tree_problems,
    safety.components_have_one_life,
    safety.functions_have_a_route,
    safety.tree_route_has_hours,
    safety.subsystems_are_whole,
]
