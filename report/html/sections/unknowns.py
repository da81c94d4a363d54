"""What the figures leave out, or only bound."""

from collections.abc import Iterator

import polars as pl

from ....store.results import Version
from ..blocks import Block, Remark, Remarks

GAPS = (
    (
        "fmeca",
        pl.col("status") != "assessed",
        "Failure modes still to be assessed, which may yet prove critical",
    ),
    ("fmeca", pl.col("is_judgement"), "Failure modes whose probability number is a judgement, not a prediction"),
    ("line_risk", pl.col("rpn").is_null(), "Defects and causes that lack a rating, and so are in no ranking"),
    ("top_events", ~pl.col("is_exact"), "Top events with only bounds on their probability"),
    ("top_events", pl.col("is_truncated"), "Top events whose list of cut sets is cut short"),
    ("part_rates", pl.col("is_bound"), "Part lines whose rate is a bound, since no record has a failure"),
    ("action_results", ~pl.col("after_window_full"), "Actions whose second window is not yet full"),
)


def blocks(version: Version) -> Iterator[Block]:
    remarks = [
        Remark(f"{words}: {number:,} of {version.table(name).height:,}.", "open")
        for name, is_gap, words in GAPS
        if (number := version.table(name).select(is_gap.sum()).item())
    ]
    if rejected := version.table("rejected_rows").height:
        remarks.append(Remark(f"Input rows that were set aside, and count in no figure: {rejected:,}.", "open"))
    if remarks:
        yield Remarks("What is not known", remarks)
