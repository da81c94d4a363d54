"""The sheets of a hardware analysis."""

from ..columns import amount, one_to_four, rating, share
from ..model import Traced, column, key, needed


class Parts(Traced):
    """The bill of materials: piece parts, or groups of parts that make a functional block."""

    part: str = key("The line's name or designators.")
    assembly: str = column("A path, such as Unit/Drive/Power. The study's name if there is none.", fills_down=True)
    part_type: str = column("The type whose records in failure_rates give the rate.")
    description: str = column("What the part is.")
    quantity: int = amount("How many are fitted. If blank, the number of designators, or 1.")
    unit_rate_fit: float = amount("One part's own rate, which overrides failure_rates.")
    total_rate_fit: float = amount("A stated rate of the whole line, which is audited.")
    probability_number: int = one_to_four("A stated probability number, which is audited.")


class StatedTotals(Traced):
    """The rates that total rows of the parts sheet state, which are audited. The reader makes this table."""

    assembly: str = column("The assembly that the row totals. Empty for the whole sheet.", derived=True)
    failure_rate_fit: float = amount("The stated rate.", required=True, derived=True)


class FailureRates(Traced):
    """Failure records by part type, as in the NPRD and EPRD databooks."""

    part_type: str = needed("The type of part.", fills_down=True)
    quality: str = column("The quality level.", fills_down=True)
    environment: str = column("The environment's code, such as GF.", fills_down=True)
    source: str = column("Who reported the record. Where a type has sources, rows without one are roll-ups.")
    failure_rate_fpmh: float = amount("Failures per million hours. `< 0.4` is a record with no failures.")
    is_bound: bool = column("Whether the rate was written with `<`.", derived=True)
    failures: int = amount("The failures seen.")
    hours: float = column("The operating hours that they were seen in.", above=0)


class Assemblies(Traced):
    """What the AGREE and feasibility allocations need to know of each assembly."""

    assembly: str = key("The assembly's path.")
    importance: float = column("The probability that its failure fails its parent. 1 if blank.", above=0, maximum=1)
    duty: float = column("Its share of its parent's running time. 1 if blank.", above=0, maximum=1)
    intricacy: float = rating("From 1, the simplest, to 10.")
    state_of_art: float = rating("From 1, the most mature, to 10.")
    operating_time: float = rating("From 1, hardly used, to 10, the whole mission.")
    environment_rating: float = rating("From 1, the mildest, to 10.")
    failure_rate_fit: float = amount("A stated rate, which is audited.")
    probability_number: int = one_to_four("A stated probability number, which is audited.")


class FailureModes(Traced):
    """The FMECA worksheet: how each part or assembly can fail."""

    mode_id: str = key("The mode's name or number.")
    item: str = needed("The part or the assembly that fails.")
    failure_mode: str = needed("How it fails.")
    function: str = column("What the item is there to do.")
    phase: str = column("The mission phase.")
    cause: str = column("Why it fails.")
    local_effect: str = column("The effect on the item.")
    next_effect: str = column("The effect one level up.")
    end_effect: str = column("The effect on the mission.")
    signal: str = column("The signal that the failure shows in; several are split by commas or semicolons.")
    detection_method: str = column("How the failure is seen.")
    compensation: str = column("How it is recovered from.")
    severity: str = column("The category, 1 (catastrophic) to 4 (minor), with any of the suffixes SP, R, SH and H.")
    alpha: float = share("The mode's share of the item's failures.")
    beta: float = share("The probability that the effect follows. 1 if blank.")
    duty: float = share("The share of time in use. 1 if blank.")
    leads_to: str = column("The mode_id one level up that this mode causes.")
    mode_rate_fit: float = amount("A stated rate, which is audited.")
    severity_number: int = one_to_four("A stated severity number, which is audited.")
    probability_number: int = one_to_four("Audited where there are parts; otherwise it stands as a judgement.")
    criticality_number: int = column("A stated criticality number, which is audited.", minimum=1, maximum=16)


class ModeDistributions(Traced):
    """How each type of part fails, as in the FMD databook."""

    part_type: str = key("The type of part.", fills_down=True)
    failure_mode: str = key("How it fails.")
    alpha: float = share("The mode's share of the type's failures.", required=True)


class Signals(Traced):
    """The equipment's inputs and outputs."""

    signal: str = key("The signal's name.")
    direction: str = column("Such as in or out.")
    observable: bool = column("Whether it can be seen in service.")
    description: str = column("What it carries.")


class Functions(Traced):
    """The equipment's functions."""

    function: str = key("The function's name.")
    description: str = column("What it does.")


class Dependencies(Traced):
    """A square matrix of functions: a 1 in row F, column G says that a failure of F affects G. Stored a cell a row."""

    function: str = key("The function that fails.")
    other: str = key("The function that heads the cell's column.", derived=True)
    affects: bool = needed("Whether the cell holds a 1.", derived=True)
