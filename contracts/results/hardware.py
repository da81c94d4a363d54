"""Failure rates and their allocation."""

from typing import Annotated

import polars as pl

from ..columns import Names, amount, one_to_four, share
from ..model import Table, Traced, column, key, needed

MATCHES = ("own rate", "environment and quality", "environment", "any record")
ALLOCATION_METHODS = ("equal", "arinc", "agree", "feasibility")


class PartRates(Traced):
    """Each part line's failure rate, and the records behind it."""

    part: str = key("The part line.")
    assembly: str = needed("The assembly that it sits in.")
    part_type: str = column("Its type.")
    description: str = column("What it is.")
    quantity: int = amount("How many are fitted.", required=True)
    unit_rate_fit: float = amount("One part's rate.", required=True)
    failure_rate_fit: float = amount("The unit rate times the quantity.", required=True)
    probability: float = share("The probability of a failure during the mission.", required=True)
    probability_number: int = one_to_four("That probability's band, by ECSS-Q-ST-30-02.", required=True)
    rate_match: str = needed("What gave the unit rate: the part itself, or which records matched.", choices=MATCHES)
    is_bound: bool = needed("Whether no record had a failure, so that the rate is 1 ÷ their hours.")
    record_sources: Names = column("The sources of the records that served.")
    record_rows: Annotated[pl.List, pl.Int64()] = column("Their rows in the failure_rates sheet.")
    failures: int = amount("Their failures, where all are known.")
    hours: float = amount("Their hours, where all are known.")
    lower_90_fit: float = amount("The lower end of the 90 % chi-square interval of failures ÷ hours.")
    upper_90_fit: float = amount("Its upper end.")


class AssemblyRates(Table):
    """Each assembly's failure rate: the sum of all parts below it."""

    assembly: str = key("The assembly's path.")
    parent: str = column("The assembly above it; empty for the top.")
    level: int = amount("Its depth; 0 for the top.", required=True)
    part_count: int = amount("The parts fitted below it.", required=True)
    failure_rate_fit: float = amount("Its rate.", required=True)
    share_of_top: float = share("Its share of the top assembly's rate.")
    effective_rate_fit: float = amount("Its rate without the share of modes that have no effect.", required=True)
    mtbf_hours: float = amount("1 ÷ its rate.", required=True)
    reliability: float = share("The probability that it lasts the mission.", required=True)
    probability_number: int = one_to_four("The band of its probability of failure.", required=True)


class Allocations(Table):
    """The reliability target, shared down the assemblies by each method."""

    assembly: str = key("The assembly's path.")
    method: str = key("How the parent's rate was shared.", choices=ALLOCATION_METHODS)
    parent: str = column("The assembly above it; empty for the top.")
    weight: float = amount("Its weight under the method.")
    share_of_parent: float = share("Its weight over the sum of its siblings' and its own.", required=True)
    allocated_rate_fit: float = amount("The rate that it may have.", required=True)
    predicted_rate_fit: float = amount("The rate that it has.", required=True)
    margin_fit: float = needed("Allocated less predicted; negative where the target is missed.")
    margin_percent: float = column("The margin as a share of the allocated rate.")
    meets_target: bool = needed("Whether the predicted rate is at most the allocated one.")
    allocated_reliability: float = share("The reliability over the mission at the allocated rate.", required=True)
    allocated_mtbf_hours: float = amount("1 ÷ the allocated rate.", required=True)
    own_parts_allocated_fit: float = amount("What goes to the parts that sit in it beside child assemblies.")
    own_parts_predicted_fit: float = amount("The rate of those parts.")


class FunctionImpact(Table):
    """How far each function's failure spreads through the dependency matrix."""

    function: str = key("The function.")
    description: str = column("What it does.")
    direct_count: int = amount("The other functions that it affects directly.", required=True)
    reach_count: int = amount("The other functions that it reaches in any number of steps.", required=True)
    affects: Names = needed("The functions that it affects directly.")
