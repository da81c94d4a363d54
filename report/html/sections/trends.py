"""The headline figures over the versions."""

from collections.abc import Iterator

from ....store.results import Version
from ..blocks import Block, Chart, first_of
from ..charts.curves import SERIES, trend_chart

MOST_VERSIONS = 60
PAIR = "concat_ws(' / ', defect, cause)"

# Title → the table that the study must have, and a query of version, name and value.
TRENDS = {
    "Top event probability": ("top_events", "select version, top_event, probability from history.top_events"),
    "Failure rate, FIT": (
        "assembly_rates",
        "select version, assembly, failure_rate_fit from history.assembly_rates where level <= 1",
    ),
    "RPN on the line": ("line_risk", f"select version, {PAIR}, rpn from history.line_risk"),
    "Finds in the window": ("pareto", "select version, defect, defect_count from history.pareto"),
    "RPN in the process FMEA": (
        "worksheet_risk",
        "select version, concat_ws(' ', row_id, failure_mode), rpn from history.worksheet_risk",
    ),
    "Critical failure modes": (
        "fmeca",
        "select version, 'Assessed and critical', sum(mode_count * critical::int)::bigint "
        "from history.criticality_matrix group by all",
    ),
    "Elicited probability": (
        "fuzzy_probabilities",
        "select version, event, probability from history.fuzzy_probabilities",
    ),
}
# The series that are highest now, with the number of all series and whether any of them has moved.
LEADING = """
    with points as (select * from ({query}) t(version, name, value) where version >= {first} and value is not null),
    series as (
        select name, list(version order by version) as versions, list(value order by version) as "values",
            max(value) filter (version = {last}) as now, min(value) < max(value) or count(*) < {length} as moved
        from points group by name)
    select *, count(*) over () as total, bool_or(moved) over () as any_moved
    from series order by now desc nulls last, name limit {limit}"""


def blocks(version: Version) -> Iterator[Block]:
    """A figure that has never moved gets no chart."""
    last = version.number
    versions = range(max(1, last - MOST_VERSIONS + 1), last + 1)
    for title, (table, query) in TRENDS.items():
        if last == 1 or version.table(table).is_empty():
            continue
        limits = {"first": versions[0], "last": last, "length": len(versions), "limit": len(SERIES)}
        rows = version.rows(LEADING.format(query=query, **limits))
        if rows and rows[0]["any_moved"]:
            series = {row["name"]: dict(zip(row["versions"], row["values"], strict=True)) for row in rows}
            note = first_of(len(rows), rows[0]["total"], "series, the highest now,")
            yield Chart(title, *trend_chart(series, versions), note=note, half=True)
