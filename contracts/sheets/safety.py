"""The sheets of an ISO 13849-1 assessment."""

from ..columns import percent
from ..model import Traced, column, key, needed
from ..vocabulary import CATEGORIES


class SafetyComponents(Traced):
    """Components, each with one of mttfd_years, b10d and its use, and failure_rate_fpmh."""

    component: str = key("The component's name.")
    description: str = column("What it is.")
    mttfd_years: float = column("A given mean time to dangerous failure.", above=0)
    b10d: float = column("The cycles by which a tenth have failed dangerously.", above=0)
    days_per_year: float = column("Working days, for b10d.", above=0, maximum=366)
    hours_per_day: float = column("Working hours, for b10d.", above=0, maximum=24)
    cycle_seconds: float = column("The time between cycles, for b10d.", above=0)
    failure_rate_fpmh: float = column("The rate of all failures, safe and dangerous.", above=0)
    safe_percent: float = percent("The share of that rate that is safe. 0 if blank.")
    dc_percent: float = percent("Diagnostic coverage: the detected share of the dangerous rate.", required=True)


class SafetyFunctions(Traced):
    """Safety functions and their risk graph. A function needs subsystems, or a top_event and a category."""

    safety_function: str = key("The function's name.")
    injury: str = needed("S1 slight, or S2 serious.", choices=("S1", "S2"))
    exposure: str = needed("F1 seldom, or F2 often.", choices=("F1", "F2"))
    avoidance: str = needed("P1 possible, or P2 scarcely possible.", choices=("P1", "P2"))
    category: str = column("The architecture, for the fault-tree route.", choices=CATEGORIES)
    ccf_score: float = percent("The common-cause score. It also serves subsystems that give none.")
    top_event: str = column("The gate that is the function's dangerous failure.")


class Subsystems(Traced):
    """The components of each channel of each subsystem, a row for each one fitted."""

    safety_function: str = needed("The function that the subsystem serves.")
    subsystem: str = needed("The subsystem's name.")
    category: str = needed("Its architecture.", choices=CATEGORIES)
    ccf_score: float = percent("Its common-cause score.")
    channel: str = needed("The channel's name or number.")
    component: str = needed("A component of safety_components.")
