"""Takes total and subtotal rows out of a table, and checks them against the rows that they add up."""

import re
from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass, replace

import polars as pl

from ...contracts.names import fold
from ...contracts.words import NOTHING, TOTALS
from .grid import ROW
from .numbers import Quantity, read_numbers
from .page import Header, Page
from .wording import key, keys

_HAS_TOTAL = rf"(?i)^\W*(?:{TOTALS})|(?:{TOTALS})\W*$"
_LABEL = re.compile(rf"(?i)\W*(?:(?:{TOTALS})(?:\W+(?:(?:for|of) )?(.*?))?|(.+?)(?:\W+|(?=[一-鿿]))(?:{TOTALS}))\W*")
_GRAND = re.compile(r"(?i)grand|genel|gesamt|g[ée]n[ée]ral|总计")
_WHAT_IS_ADDED = "defects, count, quantity, qty, all, overall, units, rpn, hata, adet, fehler, result"
_NAMELESS = ("parts", "production")
"""Sheets where no row of data has "total" in its name and nothing else to say."""


@dataclass(frozen=True)
class Total:
    row: int
    label: str
    of: str | None
    """The group that the label names, as in "Power total"."""

    @property
    def is_grand(self) -> bool:
        return bool(_GRAND.search(self.label))


@dataclass(frozen=True)
class Totals:
    rows: list[Total]
    page: Page
    """The total rows, as a table of their own."""


def take_totals(page: Page) -> Totals:
    """Call before labels are filled down, while a total row's blank cells still tell it from data."""
    texts = {name: h for name, h in page.columns.items() if not _holds_numbers(page, name)}
    groups = [h for name, h in texts.items() if _groups(page, name)]
    searched = [*texts.values(), *page.others, *page.columns.values()]
    hit = {
        h.letter: h
        for h in searched
        if h.letter in _label_columns(page, texts) and page.values(h).str.contains(_HAS_TOTAL).any()
    }
    found = []
    if hit:
        known = {fold(part) for h in groups for name in page.values(h) for part in (name, *name.split("/"))}
        candidates = page.cells.filter(pl.any_horizontal(pl.col(list(hit)).str.contains(_HAS_TOTAL)))
        found = [t for row in candidates.iter_rows(named=True) if (t := _total(page, row, list(hit), texts, known))]
    found += _unlabelled(page, texts, found)
    rows = [total.row for total in found]
    cells = page.cells.filter(pl.col(ROW).is_in(rows)) if rows else page.cells.head(0)
    page.drop(rows)
    if rows:
        page.notes.append(
            f"Total rows, which are not counted: {', '.join(map(str, rows[:10]))}{'…' * (len(rows) > 10)}."
        )
    return Totals(found, replace(page, cells=cells, faults=[], _values={}))


def _label_columns(page: Page, texts: Mapping[str, Header]) -> set[str]:
    """A label stands among the text, or in the first column."""
    return {header.letter for header in (*texts.values(), *page.others, page.heading.headers[0])}


def _holds_numbers(page: Page, name: str) -> bool:
    return name in ("total", "subtotal") or (name in page.specs and page.specs[name].dtype.is_numeric())


def _groups(page: Page, name: str) -> bool:
    spec = page.specs.get(name)
    by_cause = page.sheet == "defects" and name in ("cause", "period")
    return by_cause or (spec is not None and (spec.fills_down or spec.dtype == pl.Date))


def _total(
    page: Page, row: Mapping[str, str], letters: list[str], texts: Mapping[str, Header], known: set[str]
) -> Total | None:
    for letter in letters:
        label = row[letter] or ""
        match = _LABEL.fullmatch(label.replace("İ", "I")) if len(label) < 200 else None
        if not match:
            continue
        of = match[1] or match[2] or None
        is_group = of is not None and fold(of) in known
        if of and not is_group and key(of) not in keys(_WHAT_IS_ADDED) and page.sheet not in _NAMELESS:
            continue
        said = [name for name, header in texts.items() if row[header.letter] not in (None, label, *NOTHING)]
        is_own_column = any(header.letter == letter for header in texts.values())
        if all(is_own_column and _groups(page, name) for name in said) and not _is_rated(page, row):
            return Total(int(row[ROW]), label, of if is_group else None)
    return None


def _is_rated(page: Page, row: Mapping[str, str]) -> bool:
    """A worksheet's "Total" with three ratings is a failure mode."""
    ratings = [row[h.letter] for name, h in page.columns.items() if name in ("severity", "occurrence", "detection")]
    return len(ratings) == 3 and all(re.fullmatch(r"\d|10", rating or "") for rating in ratings)


def _unlabelled(page: Page, texts: Mapping[str, Header], found: list[Total]) -> list[Total]:
    """A last row with no label, whose counts are the sums of those above."""
    counts = [*page.stations, *(h for name, h in page.columns.items() if name in ("count", "quantity", "units"))]
    if not counts or page.cells.height < 3:
        return []
    last = page.cells.row(-1, named=True)
    if any(last[header.letter] for header in texts.values()) or any(total.row == last[ROW] for total in found):
        return []
    data = page.cells.filter(~pl.col(ROW).is_in([total.row for total in found]))
    numbers = [
        data[h.letter].str.replace_all(r"[ ,.']", "").cast(pl.Int32, strict=False).cast(pl.Int64) for h in counts
    ]
    adds_up = all(column.sum() == 2 * (column[-1] or 0) for column in numbers)
    return [Total(last[ROW], "Total", None)] if adds_up else []


def stated(totals: Totals, header: Header, quantity: Quantity) -> list[float | None]:
    """What each total row states in a column. One that cannot be read is a finding, since no result rests on it."""
    page = totals.page
    values = read_numbers(page, header, quantity).to_list()
    labels = {total.row: total.label for total in totals.rows}
    for fault in page.faults:
        if fault.value != labels.get(fault.row or 0):
            message = f"{fault.fault}, so the total under {header.label} was not checked."
            page.find("unreadable total", header.label, message, fault.row)
    page.faults.clear()
    return values


def check_totals(page: Page, totals: Totals, header: Header, values: pl.Series) -> None:
    """A total is right if it is the sum of any stretch of rows that its place suggests."""
    if not totals.rows or page.faults:
        return
    rows, sums = page.cells[ROW].to_list(), [0, *values.fill_null(0).cum_sum()]
    places = [bisect_left(rows, total.row) for total in totals.rows]
    starts = [_run_starts(page, h) for name, h in page.columns.items() if _groups(page, name)]
    for n, (total, claim) in enumerate(zip(totals.rows, stated(totals, header, Quantity()), strict=True)):
        here = places[n]
        above, below = places[n - 1] if n else 0, places[n + 1] if n + 1 < len(places) else len(rows)
        spans = [(above, here), *((run[here - 1], here) for run in starts if here), (0, here), (0, len(rows))]
        spans += [(here, below)] * (places[0] == 0)
        if total.is_grand:
            spans = [(0, len(rows))]
        elif here == above:
            spans = [(0, here) if here else (here, below), *spans[1:]]
        candidates = [sums[end] - sums[start] for start, end in spans if end > start] or [0]
        if claim is not None and not any(abs(claim - candidate) < 1e-9 for candidate in candidates):
            message = (
                f"{total.label} under {header.label} is {claim:.15g}, but its rows add up to {candidates[0]:.15g}."
            )
            page.find("stated total differs", header.label, f"{message} The rows are used.", total.row)


def _run_starts(page: Page, header: Header) -> list[int]:
    """For each row, the first row of its run of one label."""
    return (
        page.cells.with_row_index()
        .select(pl.col("index").first().over(pl.col(header.letter).rle_id()))
        .to_series()
        .to_list()
    )
