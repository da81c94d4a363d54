"""What a design review asks of an FMECA: the critical items, the matrix, and criticality by assembly."""

import polars as pl

from ...contracts.hierarchy import Hierarchy
from ...contracts.model import Tables
from ...contracts.results.fmeca import AssemblyCriticality, CriticalItems, CriticalityMatrix
from ..arithmetic import total
from .coverage import coverage_findings
from .numbers import CRITICAL_NUMBER, is_critical


def design_review(fmeca: pl.DataFrame, part_rates: pl.DataFrame, name: str) -> Tables:
    hierarchy = Hierarchy(part_rates["assembly"], name)
    return {
        "critical_items": critical_items(fmeca),
        "criticality_matrix": criticality_matrix(fmeca),
        "assembly_criticality": assembly_criticality(fmeca, hierarchy),
        "findings": coverage_findings(fmeca, part_rates, hierarchy),
    }


def critical_items(fmeca: pl.DataFrame) -> pl.DataFrame:
    number = pl.col("criticality_number")
    reasons = [
        pl.when(pl.col("severity_number") == 4).then(pl.lit("catastrophic severity")),
        pl.when(number >= CRITICAL_NUMBER).then(pl.format("criticality number {}", number)),
        pl.when("single_point").then(pl.lit("single-point failure")),
    ]
    return CriticalItems.pick(
        fmeca.filter(pl.col("critical") | pl.col("single_point"))
        .with_columns(reason=pl.concat_str(reasons, separator="; ", ignore_nulls=True))
        .sort(number, "severity_number", "mode_rate_fit", descending=True, nulls_last=True, maintain_order=True)
    )


def criticality_matrix(fmeca: pl.DataFrame) -> pl.DataFrame:
    axes = ["severity_number", "probability_number"]
    cells = pl.DataFrame([(sn, pn) for sn in (4, 3, 2, 1) for pn in (1, 2, 3, 4)], axes, orient="row")
    return CriticalityMatrix.pick(
        cells.join(fmeca.group_by(axes).len("mode_count"), on=axes, how="left", maintain_order="left")
        .with_columns(pl.col("mode_count").fill_null(0), criticality_number=pl.col(axes[0]) * pl.col(axes[1]))
        .with_columns(critical=is_critical())
    )


def assembly_criticality(fmeca: pl.DataFrame, hierarchy: Hierarchy) -> pl.DataFrame:
    """Only modes with no causes are summed, so that nothing counts twice."""
    modes = fmeca.filter(~pl.col("has_causes")).select(
        "assembly", "severity_category", "mode_rate_fit", "mode_criticality"
    )
    sums = (
        hierarchy.spread_up(modes.drop_nulls())
        .group_by("assembly", "severity_category")
        .agg(mode_count=pl.len(), criticality_fit=total("mode_rate_fit"), item_criticality=total("mode_criticality"))
        .sort("severity_category")
    )
    return AssemblyCriticality.pick(hierarchy.outline().join(sums, on="assembly", maintain_order="left_right"))
