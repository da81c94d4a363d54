"""One figure for each analysis that the study has."""

from collections.abc import Iterator

import polars as pl

from ....store.results import Version
from ...wording import count
from ..blocks import Tile
from ..numbers import at_most, number, scientific
from .rankings import ranked, subject


def tiles(version: Version) -> Iterator[Tile]:
    for tile in (_safety, _top_event, _failure_rate, _critical_items, _line, _worksheet, _experts):
        yield from tile(version)
    findings, rejected = version.table("findings").height, version.table("rejected_rows").height
    set_aside = f"{count(rejected, 'row')} set aside" if rejected else ""
    yield Tile("Findings", number(findings), "to look into" if findings else "nothing flagged", set_aside, "warn")


def _safety(version: Version) -> Iterator[Tile]:
    met = version.table("safety_levels").group_by("safety_function").agg(pl.col("meets_requirement").all())
    if met.height:
        short = met.height - int(met["meets_requirement"].sum())
        tile = Tile("Safety functions", f"{met.height - short} of {met.height}", "reach the level required")
        verdict = f"{short} not met" if short else "met"
        yield tile._replace(verdict=verdict, tone="bad" if short else "good", section="safety")


def _top_event(version: Version) -> Iterator[Tile]:
    tops = version.table("top_events")
    for top in tops.sort("upper_bound", descending=True, maintain_order=True).head(1).to_dicts():
        label = "Top event" if tops.height == 1 else f"Likeliest of {tops.height:,} top events"
        figure, verdict = scientific(top["upper_bound"]), ""
        if not top["is_exact"]:
            figure, verdict = f"≤ {at_most(top['upper_bound'])}", "bounds only"
        yield Tile(label, figure, top["top_event"], verdict, "open", "trees")


def _failure_rate(version: Version) -> Iterator[Tile]:
    for top in version.table("assembly_rates").filter(level=0).to_dicts():
        figure, detail = number(top["failure_rate_fit"]), f"reliability {number(top['reliability'])}"
        tile = Tile("Failure rate, FIT", figure, detail, section="rates")
        targets = version.table("allocations").filter(assembly=top["assembly"])["meets_target"]
        if len(targets):
            met, target = targets.all(), number(version.settings["allocation"]["reliability"])
            tile = tile._replace(verdict=f"{'meets' if met else 'misses'} {target}", tone="good" if met else "bad")
        yield tile


def _critical_items(version: Version) -> Iterator[Tile]:
    if modes := version.table("fmeca").height:
        waiting = int((version.table("fmeca")["status"] != "assessed").sum())
        verdict = f"{waiting:,} to be assessed" if waiting else ""
        figure = number(version.table("critical_items").height)
        yield Tile("Critical items", figure, f"of {count(modes, 'failure mode')}", verdict, "open", "fmeca")


def _line(version: Version) -> Iterator[Tile]:
    rows = version.table("line_risk")
    for tile in _highest_risk(rows, "line", "Line"):
        unrated = rows["rpn"].null_count()
        yield tile._replace(verdict=f"{unrated:,} not rated", tone="open") if unrated else tile


def _worksheet(version: Version) -> Iterator[Tile]:
    return _highest_risk(version.table("worksheet_risk"), "worksheet", "FMEA")


def _highest_risk(rows: pl.DataFrame, section: str, name: str) -> Iterator[Tile]:
    for worst in ranked(rows).head(1).to_dicts():
        high = rows.filter(action_priority="H").height
        is_worded = worst["rpn"] is None and worst["grey_grade"] is not None
        label, figure = ("lowest grey grade", worst["grey_grade"]) if is_worded else ("highest RPN", worst["rpn"])
        verdict = f"{high:,} of high priority" if high else ""
        yield Tile(f"{name}, {label}", number(figure), subject(worst), verdict, "bad", section)


def _experts(version: Version) -> Iterator[Tile]:
    """Where a tree uses the experts' figures, its top event says more."""
    if version.table("top_events").is_empty():
        for row in version.table("fuzzy_probabilities").sort("probability").tail(1).to_dicts():
            yield Tile("Likeliest elicited event", scientific(row["probability"]), row["event"], section="experts")
