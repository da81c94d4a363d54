"""Explains rates, allocations and failure modes."""

import polars as pl

from ...contracts.hierarchy import Hierarchy
from ...store.results import Row
from .trail import Step, Trail, leading, n, source

DEEPEST_CHAIN = 12
WEIGHTS = {
    "equal": "each child weighs 1",
    "arinc": "the weight is the predicted rate",
    "agree": "the weight is the part count, and the share is divided by importance × duty",
    "feasibility": "the weight is intricacy × state of the art × operating time × environment",
}


def part(trail: Trail, row: Row) -> Step:
    product = f"quantity {row['quantity']} × {n(row['unit_rate_fit'])} FIT"
    text = f"Part {row['part']}: {n(row['failure_rate_fit'])} FIT = {product}"
    if row["record_rows"] is None:
        return Step(f"{text}, its own rate", source=source(row))
    formula = (
        "1 ÷ the hours of its records, none of which has a failure: a bound"
        if row["is_bound"]
        else "geometric mean of the rates of records with failures × their share of all hours"
    )
    records = leading(row["record_rows"], lambda number: _record(trail.at("failure_rates", number)), "records", 20)
    rate = Step(f"{row['part_type']}: {n(row['unit_rate_fit'])} FIT = {formula} (match: {row['rate_match']})", records)
    return Step(text, [rate], source(row))


def _record(row: Row) -> Step:
    facts = (
        row["failure_rate_fpmh"] is not None and f"{'< ' * bool(row['is_bound'])}{n(row['failure_rate_fpmh'])} FPMH",
        row["failures"] is not None and f"{row['failures']} failures",
        row["hours"] and f"{n(row['hours'])} hours",
        *(row[name] for name in ("environment", "quality", "source")),
    )
    return Step(", ".join(fact for fact in facts if fact), source=source(row))


def part_in_full(trail: Trail, row: Row) -> Step:
    step = part(trail, row)
    return Step(step.text, [*step.parts, _band(trail, row["failure_rate_fit"], row)], step.source)


def _band(trail: Trail, rate_fit: float, row: Row) -> Step:
    exposure = f"{n(rate_fit)} FIT × {n(trail.settings.mission_hours)} h"
    return Step(
        f"Probability {n(row['probability'])} = 1 − exp(−{exposure}), so probability number {row['probability_number']}"
    )


def assembly(trail: Trail, row: Row) -> Step:
    """Its heaviest parts, from whatever depth."""
    parts = trail.table("part_rates")
    hierarchy = Hierarchy(parts["assembly"], trail.settings.name)
    within = [name for name in hierarchy.parent if row["assembly"] in hierarchy.lineage(name)]
    below = parts.filter(pl.col("assembly").is_in(within)).sort(
        "failure_rate_fit", descending=True, maintain_order=True
    )
    text = f"Assembly {row['assembly']}: {n(row['failure_rate_fit'])} FIT = the sum of its {below.height:,} part lines"
    return Step(text, leading(range(below.height), lambda at: part(trail, below.row(at, named=True)), "part lines"))


def assembly_in_full(trail: Trail, row: Row) -> Step:
    step = assembly(trail, row)
    mtbf = Step(f"MTBF {n(row['mtbf_hours'])} h = 1 ÷ λ")
    reliability = Step(f"Reliability {n(row['reliability'])} = exp(−λ × {n(trail.settings.mission_hours)} h)")
    return Step(step.text, [*step.parts, mtbf, reliability])


def allocation(trail: Trail, row: Row) -> Step:
    verdict = "meets" if row["meets_target"] else "misses"
    text = f"{row['assembly']} {verdict} its target by {row['method']}: margin {n(row['margin_fit'])} FIT"
    predicted = assembly(trail, trail.row("assembly_rates", assembly=row["assembly"]))
    return Step(text, [_allocated(trail, row), predicted])


def _allocated(trail: Trail, row: Row) -> Step:
    text = f"{row['assembly']} is allocated {n(row['allocated_rate_fit'])} FIT"
    if row["parent"] is None:
        target = f"−ln({n(trail.settings.allocation.reliability)}) ÷ {n(trail.settings.mission_hours)} h"
        return Step(f"{text} = {target}", source="study.toml")
    parent = trail.row("allocations", assembly=row["parent"], method=row["method"])
    text += f" = share {n(row['share_of_parent'])} of {n(parent['allocated_rate_fit'])} FIT"
    rated = trail.written("assemblies", assembly=row["assembly"]) if row["method"] in ("agree", "feasibility") else []
    if rated and row["method"] == "agree":
        text += f" ÷ ({n(rated[0]['importance'] or 1)} × {n(rated[0]['duty'] or 1)})"
    text += f"; weight {n(row['weight'])} ({WEIGHTS[row['method']]})"
    return Step(text, [_allocated(trail, parent)], source(rated[0]) if rated else None)


def mode(trail: Trail, row: Row, depth: int = 0) -> Step:
    name = f"Mode {row['mode_id']} ({row['failure_mode']} of {row['item']})"
    if row["is_judgement"]:
        return Step(f"{name} has no rate: its probability number is a judgement", source=source(row))
    name += f": {n(row['mode_rate_fit'])} FIT"
    if row["has_causes"]:
        causes = sorted(trail.rows("fmeca", leads_to=row["mode_id"]), key=lambda cause: -cause["mode_rate_fit"])
        limit = 5 if depth < DEEPEST_CHAIN else 0
        parts = leading(causes, lambda cause: mode(trail, cause, depth + 1), "causes", limit)
        return Step(f"{name} = β {n(row['beta'])} × the sum of its {len(causes)} causes", parts, source(row))
    factors = f"α {n(row['alpha'])} ({row['alpha_basis']}) × β {n(row['beta'])} × duty {n(row['duty'])}"
    if row["item_kind"] == "part":
        item = part(trail, trail.row("part_rates", part=row["item"]))
    else:
        item = assembly(trail, trail.row("assembly_rates", assembly=row["item"]))
    return Step(f"{name} = {factors} × {n(row['item_rate_fit'])} FIT", [item], source(row))


def mode_in_full(trail: Trail, listed: Row) -> Step:
    row = trail.row("fmeca", mode_id=listed["mode_id"])
    parts = [mode(trail, row), *([] if row["is_judgement"] else [_band(trail, row["mode_rate_fit"], row)])]
    if row["severity"] is not None:
        giver = trail.row("fmeca", mode_id=row["severity_from"] or row["mode_id"])
        origin = f", taken from {row['severity_from']}" if row["severity_from"] else ""
        text = f"Severity {row['severity']}{origin}, so SN {row['severity_number']} = 5 − {row['severity_category']}"
        parts.append(Step(text, source=source(giver)))
    if row["criticality_number"] is None:
        return Step(f"{row['mode_id']} is still to be assessed", parts)
    product = (
        f"criticality number {row['criticality_number']} = SN {row['severity_number']} × PN {row['probability_number']}"
    )
    return Step(f"{row['mode_id']} is {'' if row['critical'] else 'not '}critical: {product}", parts)


def assembly_criticality(trail: Trail, row: Row) -> Step:
    hierarchy = Hierarchy(trail.table("part_rates")["assembly"], trail.settings.name)
    modes = trail.rows("fmeca", severity_category=row["severity_category"], has_causes=False)
    below = sorted(
        (m for m in modes if row["assembly"] in hierarchy.lineage(m["assembly"])), key=lambda m: -m["mode_rate_fit"]
    )
    text = f"{row['assembly']}, category {row['severity_category']}: {n(row['criticality_fit'])} FIT"
    return Step(f"{text} = the sum of {len(below):,} modes", leading(below, lambda m: mode(trail, m), "modes"))


def function(trail: Trail, row: Row) -> Step:
    cells = trail.written("dependencies", function=row["function"])
    text = f"{row['function']} affects {row['direct_count']} directly ({n(row['affects']) or 'none'})"
    return Step(f"{text}, and reaches {row['reach_count']} through them", source=source(cells[0]))
