"""The opening: the headline figures, what changed, what falls short, what is not known, and the findings."""

from collections.abc import Iterator

import polars as pl

from ....store.results import Version
from ..blocks import Block, Tiles
from ..tables import table
from . import changes, headlines, unknowns
from .rankings import LINE_LETTERS, SHEET_LETTERS, ranked

TOP_RISKS = 5


def blocks(version: Version) -> Iterator[Block]:
    yield Tiles("", list(headlines.tiles(version)))
    yield from changes.blocks(version)
    yield from unknowns.blocks(version)
    yield from _top_risks(version)
    yield from _missed_targets(version)
    yield from _findings(version.table("findings"))


def _top_risks(version: Version) -> Iterator[Block]:
    rankings = "severity_word occurrence_word detection_word rpn grey_rank action_priority"
    cut_sets = version.table("cut_sets").sort("probability", descending=True, maintain_order=True)
    lists = {
        "line_risk": (
            "Top risks on the line",
            ranked(version.table("line_risk")).drop_nulls("rpn"),
            "defect cause defect_count occurrence detection severity rpn action_priority",
            LINE_LETTERS,
        ),
        "worksheet_risk": (
            "Top risks of the process FMEA",
            ranked(version.table("worksheet_risk")),
            f"row_id failure_mode severity occurrence detection {rankings}",
            SHEET_LETTERS,
        ),
        "critical_items": (
            "Most critical failure modes",
            version.table("critical_items"),
            "mode_id item failure_mode severity criticality_number mode_rate_fit",
            {},
        ),
        "cut_sets": ("Most probable cut sets", cut_sets, "top_event cut_set probability contribution", {}),
    }
    for source, (title, rows, columns, headings) in lists.items():
        yield from table(title, source, rows.head(TOP_RISKS), columns, half=True, headings=headings)


def _missed_targets(version: Version) -> Iterator[Block]:
    levels = version.table("safety_levels").filter(~pl.col("meets_requirement"))
    yield from table("Safety levels that are not met", "safety_levels", levels, "safety_function required_pl reason")
    missed = (
        version.table("allocations")
        .filter(~pl.col("meets_target"))
        .group_by("assembly", maintain_order=True)
        .agg(
            pl.col("predicted_rate_fit").first(),
            pl.col("allocated_rate_fit").min(),
            pl.col("margin_fit").min(),
            pl.col("method"),
        )
        .sort("margin_fit", maintain_order=True)
    )
    yield from table(
        "Missed reliability targets",
        "allocations",
        missed,
        "assembly predicted_rate_fit allocated_rate_fit margin_fit method",
        note="Each assembly against the tightest of its allocations.",
        headings={"method": "Missed under"},
    )


def _findings(findings: pl.DataFrame) -> Iterator[Block]:
    # One finding of each kind comes before a second of any, so that a common kind cannot hide the rest.
    rows = findings.sort(pl.int_range(pl.len()).over("rule"), maintain_order=True)
    rows = rows.with_columns(pl.col("rule").str.replace_all("_", " "))
    kinds = rows["rule"].value_counts().sort("count", "rule", descending=[True, False])
    note = "By kind: " + ", ".join(f"{rule} ({number:,})" for rule, number in kinds.iter_rows()) + "."
    headings = {"rule": "Kind", "message": "Finding"}
    yield from table("Findings", "findings", rows, "rule subject message place", note=note, headings=headings)
