"""One pandera model for each sheet of a study."""

from ..model import Table
from . import experts, hardware, line, safety, trees

SHEETS: dict[str, type[Table]] = {
    sheet.table_name(): sheet
    for sheet in (
        hardware.Parts,
        hardware.StatedTotals,
        hardware.FailureRates,
        hardware.Assemblies,
        hardware.FailureModes,
        hardware.ModeDistributions,
        hardware.Signals,
        hardware.Functions,
        hardware.Dependencies,
        line.Defects,
        line.Causes,
        line.Production,
        line.Actions,
        line.Fmea,
        line.FuzzyRules,
        experts.Experts,
        experts.Opinions,
        trees.Gates,
        trees.Events,
        trees.CcfGroups,
        trees.Trees,
        safety.SafetyComponents,
        safety.SafetyFunctions,
        safety.Subsystems,
    )
}
