"""A study's top risks and findings, short enough to end a run with."""

from dataclasses import dataclass, replace
from typing import Any

from ..store.results import Snapshot
from .wording import bounds, show

TOP_ROWS = 5
TOP_FINDINGS = 8
PAIR = "concat_ws(' / ', defect, cause)"
RANKS = 'rpn as "RPN", grey_grade as "grey grade", action_priority as "priority"'

# Each query gives the worst first.
QUERIES = {
    "Safety functions": """
        select safety_function as "function", replace(route, '_', ' ') as route, required_pl as required,
            coalesce(pl, 'none') as "by category",
            if(route = 'fault_tree', coalesce(pl_by_pfhd, 'none'), null) as "by rate",
            if(meets_requirement, 'met', 'NOT MET') as verdict
        from safety_levels order by meets_requirement, 1, 2""",
    "Top events": """
        select top_event as "top event",
            probability,
            if(is_exact, null, [lower_bound, upper_bound]) as range,
            cut_set_count as "cut sets",
            (select first(cut_set order by c.rank, cut_set) from cut_sets c where c.top_event = t.top_event)
                as "leading cut set"
        from top_events t order by upper_bound desc, 1""",
    "Failure rates": """
        select assembly, failure_rate_fit as "FIT", mtbf_hours as "MTBF, h", reliability,
            (select string_agg(method, ', ' order by method) from allocations a
             where a.assembly = r.assembly and not meets_target) as "misses its target by"
        from assembly_rates r where level <= 1 order by level, failure_rate_fit desc, 1""",
    "Critical items": """
        select mode_id as mode, item, failure_mode as "failure mode", severity, criticality_number as "CN"
        from critical_items order by criticality_number desc, mode_rate_fit desc, 1""",
    "Line risks": f"""
        select rpn_rank as rank, {PAIR} as defect, defect_count as count, occurrence as "O", detection as "T",
            severity as "C", {RANKS}
        from line_risk where rpn is not null order by rpn_rank, grey_rank, 2""",
    "Defects that are not rated yet": f"""
        select {PAIR} as defect, defect_count as count, occurrence as "O", detection as "T", severity as "C"
        from line_risk where rpn is null order by defect_count desc, 1""",
    "Escalations": """
        select defect, severity_class as class, string_agg(role, ', ' order by role) as tell
        from escalations group by all order by count(*) desc, 1""",
    "Worksheet": f"""
        select coalesce(rpn_rank, grey_rank) as rank, row_id as "row", failure_mode as "failure mode", {RANKS}
        from worksheet_risk order by 1, grey_rank, source_row""",
    "Elicited probabilities": """
        select event, probability, expert_count as experts, disagreement
        from fuzzy_probabilities order by probability desc, 1""",
}
# One finding of each rule comes before a second of any, so that a common one cannot hide the rest.
FINDINGS = """
    select rule, message from (select *, row_number() over () as place from findings)
    order by row_number() over (partition by rule order by place), place"""


@dataclass(frozen=True)
class Section:
    title: str
    headers: list[str]
    rows: list[list[str]]
    numeric: list[bool]
    total: int
    """The rows that there are in all."""
    footnote: str = ""


def summary(snapshot: Snapshot) -> list[Section]:
    """A section for each kind of result that the study has, and last its findings."""
    sections = [_section(snapshot, title, query, TOP_ROWS) for title, query in QUERIES.items()]
    findings = _section(snapshot, "Findings", FINDINGS, TOP_FINDINGS)
    if findings and findings.total > TOP_FINDINGS:
        rules = snapshot.rows("select rule, count(*) as times from findings group by rule order by times desc, rule")
        findings = replace(findings, footnote="In all: " + ", ".join(f"{r['rule']} {r['times']:,}" for r in rules))
    return [section for section in (*sections, findings) if section]


def _cell(name: str, value: Any) -> str:
    return bounds(*value) if name == "range" and value else show(value)


def _section(snapshot: Snapshot, title: str, query: str, limit: int) -> Section | None:
    rows = snapshot.rows(f"{query} limit {limit + 1}")
    if not rows:
        return None
    total = snapshot.rows(f"select count(*) as total from ({query})")[0]["total"] if len(rows) > limit else len(rows)
    rows = rows[:limit]
    headers = [name for name in rows[0] if any(row[name] is not None for row in rows)]
    numeric = [any(isinstance(row[name], int | float) for row in rows) for name in headers]
    return Section(title, headers, [[_cell(name, row[name]) for name in headers] for row in rows], numeric, total)
