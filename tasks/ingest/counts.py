"""Finds and reads a log's counts: one column of them, one for each station, or none, where a row is one find."""

from dataclasses import replace

import polars as pl

from ...contracts.headers import NOT_COUNTS
from ...contracts.words import NOTHING
from .columns import is_ignored
from .grid import ROW
from .numbers import Quantity, read_numbers
from .page import Header, Page
from .stations import station_of
from .totals import Totals, check_totals
from .units import unit_of
from .values import read_column
from .wording import key, keys, words

_ALSO_NUMBERED = ("line", "hat", "linie", "ligne", "产线", "生产线", "customer", "musteri", "kunde", "client", "客户")
"""Stations whose names may as well head a line's number or a customer's."""


def assign_counts(page: Page) -> None:
    if "defect" not in page.columns:
        return
    spare = [header for header in page.others if not is_ignored(page, header)]
    if "station" not in page.columns:
        page.stations += _station_columns(page, spare)
        page.stations.sort(key=page.heading.headers.index)
        page.others = [header for header in page.others if header not in page.stations]
    elif page.stations:
        page.problems.append(
            page.problem("is a station column beside station_columns", "Keep one of the two.", page.columns["station"])
        )
    if page.stations and "count" in page.columns:
        page.others += [page.columns["total"]] if "total" in page.columns else []
        page.columns["total"] = page.columns.pop("count")
    for name in ("subtotal", "total"):
        if not page.stations and "count" not in page.columns and name in page.columns:
            page.columns["count"] = page.columns.pop(name)
    if page.stations:
        page.notes.append(f"Counts by station: {', '.join(header.label for header in page.stations)}.")
    if "count" not in page.columns:
        _report_unknown(page, [h for h in spare if h not in page.stations and _may_count(page, h)])
    _check_distinct(page)


def _station_columns(page: Page, spare: list[Header]) -> list[Header]:
    named = [header for header in spare if header.text and station_of(header.text, page.settings.line)]
    named = [h for h in named if key(h.text) not in keys(NOT_COUNTS)]
    numeric = [header for header in named if page.is_numeric(header)]
    if not page.stations and all(key(header.text) in _ALSO_NUMBERED for header in named):
        # Beside a count, Line is the line's number. With no count it could be either, and the user is asked.
        if "count" in page.columns or "date" in page.columns or not numeric:
            return []
    plainly = [h for h in named if key(h.text) == key(station_of(h.text, page.settings.line) or "")]
    return [
        h
        for h in named
        if h in numeric or not page.sample(h) or (h in plainly and key(h.text) not in _ALSO_NUMBERED and bool(numeric))
    ]


def _may_count(page: Page, header: Header) -> bool:
    said = words(header.text)
    if (
        key(header.text) in keys(NOT_COUNTS)
        or unit_of(header.text).percent
        or (said and {said[0], said[-1]} & {"id", "no", "cumulative", "cum"})
    ):
        return False
    return page.is_numeric(header) and not any(cell.endswith("%") for cell in page.sample(header))


def _report_unknown(page: Page, headers: list[Header]) -> None:
    for header in headers:
        name, sample = header.label, page.sample(header)
        as_station = f'station_columns = ["{name}"] under {page.section}, with "{name}" = its rating under [line.stations] or its station under [line.station_names]'
        as_count = f'columns = {{ count = "{name}" }} under {page.section}'
        if "station" in page.columns and "date" in page.columns:
            # A log of single finds has many numbers beside them, so only what looks like counts is mentioned.
            if all(cell.isdecimal() and len(cell) < 4 for cell in sample):
                message = (
                    f'Each row counts once. If {name} holds the counts, set {as_count}; if not, ignore = ["{name}"].'
                )
                page.find("column not read as counts", name, message)
        elif page.stations or "date" not in page.columns or all(cell.isdecimal() and len(cell) < 5 for cell in sample):
            remedy = f"If it counts a station's finds, set {as_station}. " * ("station" not in page.columns)
            remedy += f"If it is the count, set {as_count}. " * (not page.stations)
            remedy += f'Otherwise set ignore = ["{name}"] under {page.section}.'
            page.problems.append(
                page.problem("holds numbers, but is not known to be a station or the count", remedy, header)
            )


def _check_distinct(page: Page) -> None:
    first: dict[str, Header] = {}
    for header in page.stations:
        if (other := first.setdefault(key(header.text), header)) is not header:
            remedy = (
                f'Give each period a file of its own, or set ignore = ["column {header.letter}"] under {page.section}.'
            )
            page.problems.append(
                page.problem(f"heads both column {other.letter} and column {header.letter}", remedy, header)
            )


def read_counts(page: Page, totals: Totals) -> dict[Header | None, pl.Series]:
    """The counts under each station's header, or under None where the rows name their station."""
    spec = page.specs["count"]
    counts: dict[Header | None, pl.Series]
    if page.stations:
        counts = {header: read_column(page, header, spec).fill_null(0) for header in page.stations}
    elif "count" in page.columns:
        counts = {
            None: read_column(
                page, page.columns["count"], replace(spec, required=True, description="Write 0 for none.")
            )
        }
    else:
        return {None: pl.repeat(1, page.cells.height, dtype=pl.Int64, eager=True)}
    for header, values in counts.items():
        check_totals(page, totals, header or page.columns["count"], values)
    for name in ("total", "subtotal"):
        if name in page.columns:
            in_all = pl.select(pl.sum_horizontal(counts.values())).to_series()
            _check_total_column(page, page.columns[name], in_all)
            check_totals(page, totals, page.columns[name], in_all)
    return counts


def _check_total_column(page: Page, header: Header, counts: pl.Series) -> None:
    """A total beside a row covers that row, or the group that starts there, or each row of a merged group."""
    quiet = replace(page, faults=[], problems=[])
    claims = read_numbers(quiet, header, Quantity(page.specs["count"]))
    for fault in quiet.faults + quiet.problems:
        page.find("unreadable total", header.label, f"{fault.fault}, so it was not checked.", fault.row)
    labels = [page.columns[name].letter for name in ("defect", "station") if name in page.columns]
    claim, count = pl.col("claim"), pl.col("count")
    written = pl.col(header.letter).is_not_null() & ~pl.col(header.letter).is_in(NOTHING)
    group = pl.struct(pl.struct(labels).rle_id(), written.cum_sum().alias("written"))
    rows = page.cells.with_columns(claim=claims, count=counts).with_columns(
        group=group, merged=pl.struct(*labels, claim).rle_id(), block=written.cum_sum()
    )
    sums = rows.with_columns(own=count.sum().over("group")).filter(
        claim != count,
        claim != pl.col("own"),
        claim != count.sum().over("merged"),
        claim != count.sum().over("block"),
        ~pl.col(ROW).is_in([fault.row for fault in page.faults]),
    )
    for row, said, found in sums.select(ROW, "claim", "own").iter_rows():
        message = f"{header.label} is {said}, but its counts add up to {found}. The counts are used."
        page.find("stated total differs", header.label, message, row)
