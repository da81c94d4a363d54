"""Who is told of a defect, by its class and its counts."""

import polars as pl

from ...contracts.model import Tables
from ...contracts.names import fold
from ...contracts.results.line import Escalations
from ...contracts.settings import Line
from ...contracts.vocabulary import SEVERITY_CLASSES

ROLES = ("group leader", "team leader", "area manager", "quality manager", "plant manager")
# Finds at full-inspection stations and at sampling stations, for each of the roles.
LIMITS: dict[str, list[tuple[int | None, int | None]]] = {
    "Blitz": [(1, 1), (1, 1), (1, 1), (3, 1), (3, 3)],
    "A": [(1, 1), (1, 1), (1, 1), (3, 1), (None, 3)],
    "B": [(5, 2), (5, 2), (8, 2), (10, 4), (10, 4)],
    "C": [(10, 4), (10, 4), (15, 4), (None, 6), (None, None)],
}


def escalations(line_risk: pl.DataFrame, station_counts: pl.DataFrame, line: Line) -> Tables:
    """A defect's class is the worst that any of its causes has, or implies by its severity."""
    by_severity = {rating: name for name, ends in SEVERITY_CLASSES.items() for rating in ends}
    implied = pl.col("severity").replace_strict(by_severity, default=None, return_dtype=pl.String)
    worst_first = pl.col("severity_class").append(implied).cast(pl.Enum(list(SEVERITY_CLASSES)))
    classes = line_risk.group_by("defect", maintain_order=True).agg(severity_class=worst_first.min().cast(pl.String))
    count = pl.col("defect_count")
    counts = station_counts.group_by("defect").agg(
        full_count=count.filter(~pl.col("sampling")).sum(), sampling_count=count.filter("sampling").sum()
    )
    told = (
        classes.join(counts, on="defect", maintain_order="left")
        .join(_limits(line), on="severity_class", maintain_order="left_right")
        .filter((pl.col("full_count") >= pl.col("full_limit")) | (pl.col("sampling_count") >= pl.col("sampling_limit")))
    )
    return {"escalations": Escalations.pick(told)}


def _limits(line: Line) -> pl.DataFrame:
    """The built-in table, with the study's entries over it."""
    table = {
        (name, fold(role)): (name, role, *limits)
        for name, row in LIMITS.items()
        for role, limits in zip(ROLES, row, strict=True)
    }
    for name, roles in line.escalation.items():
        table |= {(name, fold(role)): (name, role, own.full, own.sampling) for role, own in roles.items()}
    columns = ["severity_class", "role", "full_limit", "sampling_limit"]
    return pl.DataFrame(list(table.values()), {name: Escalations.dtypes()[name] for name in columns}, orient="row")
