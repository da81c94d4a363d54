"""The sheets of a fault tree."""

import polars as pl

from ..columns import Names, Numbers, amount, share
from ..model import Table, Traced, column, key, needed
from ..vocabulary import CCF_MODELS, GATE_TYPES


class Gates(Traced):
    """The gates. One that no other gate uses is a top event."""

    gate: str = key("The gate's name.")
    type: str = needed("The gate's logic.", choices=GATE_TYPES)
    k: int = column("How many inputs of an atleast gate must fail.", minimum=1)
    inputs: Names = needed("Gates and events, split by spaces, or by commas or semicolons if there are any.")
    description: str = column("What the gate's event is.")


class Events(Traced):
    """The basic events. Each has one of probability, failure_rate_fit, source and house."""

    event: str = key("The event's name.")
    probability: float = share("A given probability.")
    failure_rate_fit: float = amount("A given rate.")
    source: str = column("Another result: part:, assembly:, mode:, component:, experts: or defect:, and its name.")
    house: bool = column("Makes it a house event, which is always true or always false.")
    exposure_hours: float = column("The time that a rate acts over. If blank, the study's.", above=0)
    error_factor: float = column("A lognormal's 95th percentile over its median.", minimum=1)
    ccf_group: str = column("The common-cause group that it belongs to.")
    description: str = column("What the event is.")


class CcfGroups(Traced):
    """Common-cause groups."""

    ccf_group: str = key("The group's name.")
    model: str = needed("The common-cause model.", choices=CCF_MODELS)
    beta: float = share("The beta model's share of failures that hit all members.")
    factors: Numbers = column("The factors of an mgl or alpha group, in order, split by spaces.")


class Trees(Table):
    """The Open-PSA files in trees/, which together make one model."""

    source_file: str = key("The file, within the study's folder.", derived=True)
    content: pl.Binary = needed("The file's bytes.", derived=True)
