"""Clears a table's rows of all that is not data, and fills in the labels that are written once."""

import re

import polars as pl

from ...contracts.words import NOTHING
from .grid import ROW
from .page import Header, Page

_MARKED_NOTE = re.compile(
    r"(?i)(```|# |\*|//|(notes?|not|remarks?|source|kaynak|hinweis|anmerkung|remarque|注|备注) ?[:：]"
    r"|(page|sayfa|seite) \d|第 ?\d+ ?页|\(\d+ rows).*|.*[:：]|[-=_]{4,}"
)
# A label under a new one of the column before it is not carried over. In a log, stations and defects do not nest.
_UNNESTED = ("defects",)


def clear_body(page: Page) -> None:
    used = [*page.columns.values(), *page.stations, *page.others]
    letters = [header.letter for header in page.heading.headers if header in used]
    _drop_repeated_headings(page, letters)
    # A row of data fills the fullest columns, so a table with two full ones has no blank rows or notes.
    if sum(not page.cells[letter].has_nulls() for letter in letters) < min(3, len(letters)):
        page.keep(pl.any_horizontal(pl.col(letters).is_not_null()))
        _drop_notes(page, letters)
    _blame_overflow(page)


def _drop_repeated_headings(page: Page, letters: list[str]) -> None:
    """Printed reports repeat their titles and headers on each page, and joined exports at each seam."""
    rows = [row for row in page.heading.rows if any(row)]
    headers = {cell for cell in page.heading.rows[page.heading.row - 1] if cell}
    written = list({cell for row in rows for cell in row if cell})
    first = [header for header in page.heading.headers if header.letter in letters][: None if len(rows) > 1 else 1]
    hit = [header.letter for header in first if page.values(header).is_in(written).any()]
    if not hit:
        return
    repeats = []
    for *cells, number in page.cells.filter(pl.any_horizontal(pl.col(hit).is_in(written))).iter_rows():
        own = [
            (cell, above)
            for letter, cell, above in zip(
                page.grid.letters, cells, page.heading.rows[page.heading.row - 1], strict=True
            )
            if letter in letters
        ]
        if tuple(cells) in rows or all(cell == above for cell, above in own):
            repeats.append(number)
        elif len(headers.intersection(cells)) > max(1, len(headers) / 2):
            remedy = f"Move it to a file of its own, or end the table with last_row under {page.section}."
            page.problems.append(page.problem("starts another table, with other columns", remedy, row=number))
            page.keep(pl.col(ROW) < number)
            break
    page.drop(repeats)


def _drop_notes(page: Page, letters: list[str]) -> None:
    """A note says that it is one, or stands alone in its row below a gap at the table's foot."""
    filled = page.cells.select(pl.sum_horizontal(pl.col(letters).is_not_null())).to_series()
    full = page.cells[ROW].filter(filled > 1)
    if len(letters) < 2 or not (filled <= 2).any():
        return
    sparse = page.cells.filter(filled <= 2).select(ROW, *letters)
    numbers = set(page.cells[ROW].filter(page.cells[ROW] >= (full[-1] if len(full) else 0)))
    gap = min(number + 1 for number in numbers if number + 1 not in numbers) if len(full) > len(filled) / 3 else None
    marked, footnotes = [], []
    for number, *cells in sparse.iter_rows():
        first, *more = (cell for cell in cells if cell)
        is_detail = (
            first.endswith((":", "：")) and len(letters) > 2 and not re.match("(?i)(sub)?total|toplam|summe", first)
        )
        if is_detail or (not more and _MARKED_NOTE.fullmatch(first)):
            marked.append(number)
        elif gap and number > gap and " " in first:
            footnotes.append(number)
            message = "stands alone below the table, so it was read as a note. If it is data, fill in its row."
            page.find("row read as a note", first[:80], f'"{first[:80]}" {message}', number)
    if notes := sorted(marked + footnotes):
        page.notes.append(f"Rows read as notes: {', '.join(map(str, notes[:10]))}{'…' * (len(notes) > 10)}.")
        page.drop(notes)


def _blame_overflow(page: Page) -> None:
    """A row with more fields than the headers has a separator inside a value, so its cells have shifted."""
    width = max(page.grid.widths[page.heading.row - 1 : len(page.heading.rows)], default=None)
    for header in page.heading.headers[width:][:1] if width else []:
        if header in page.others:
            remedy = f'Put quotes around any value that holds a "{page.grid.separator}", or give the column a header.'
            page.blame(pl.col(header.letter).is_not_null(), header, "lies beyond the last header", remedy)


def fill_down(page: Page) -> None:
    labels = [page.columns[name] for name, spec in page.specs.items() if spec.fills_down and name in page.columns]
    if not any(page.cells[header.letter].has_nulls() for header in labels):
        return
    headings = _label_rows(page, labels)
    group = pl.lit(0)
    for header in labels:
        label = pl.col(header.letter)
        page.rewrite(header, label.forward_fill().over(pl.repeat(0, pl.len()) + group))
        if page.sheet not in _UNNESTED:
            # The label's own fill is done, so a change in it or in any before it starts a new group.
            outer = [h.letter for h in labels[: labels.index(header) + 1]]
            group = pl.struct(pl.col(outer).str.to_lowercase()).rle_id()
    page.drop(headings)


def _label_rows(page: Page, labels: list[Header]) -> list[int]:
    """Rows that only head the group below them."""
    rest = [h.letter for h in (*page.columns.values(), *page.stations) if h not in labels]
    if not rest:
        return []
    cells = [pl.col(header.letter) for header in labels]
    inherited = pl.any_horizontal(cell.is_not_null() & cell.is_null().shift(-1, fill_value=False) for cell in cells)
    bare = pl.all_horizontal(pl.col(letter).is_null() | pl.col(letter).is_in(NOTHING) for letter in rest)
    # In a log with no counts, a defect alone in its row is one find.
    counted = page.sheet != "defects" or "count" in page.columns or bool(page.stations)
    return page.cells.filter(inherited & bare)[ROW].to_list() if counted and "date" not in page.columns else []
