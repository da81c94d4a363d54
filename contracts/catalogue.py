"""Every stored table's contract, by name."""

from .model import Table
from .results import audit, experts, fmeca, hardware, line, safety, trees

AREAS: dict[str, tuple[type[Table], ...]] = {
    "Hardware": (
        hardware.PartRates,
        hardware.AssemblyRates,
        hardware.Allocations,
        fmeca.Fmeca,
        fmeca.AssemblyCriticality,
        fmeca.CriticalItems,
        fmeca.CriticalityMatrix,
        fmeca.Fdir,
        hardware.FunctionImpact,
    ),
    "Line and worksheets": (
        line.LineRisk,
        line.StationCounts,
        line.Pareto,
        line.Escalations,
        line.ActionResults,
        line.WorksheetRisk,
        line.FuzzyRuleBase,
    ),
    "Experts": (experts.ExpertWeights, experts.FuzzyProbabilities),
    "Fault trees": trees.TABLES,
    "Safety": (safety.ComponentSafety, safety.SubsystemLevels, safety.SafetyLevels),
    "The run": (audit.Findings, audit.RejectedRows, audit.LogFiles, audit.InputFiles),
}
RESULTS: dict[str, type[Table]] = {table.table_name(): table for tables in AREAS.values() for table in tables}
