"""Reads a bill of materials: designators, parts that are not fitted, and the totals that it states."""

import posixpath
import re
from bisect import bisect_left
from collections import Counter

import polars as pl

from ...contracts.model import Tables
from ...contracts.names import fold
from ...contracts.sheets.hardware import StatedTotals
from ...contracts.words import NOT_FITTED, NOTHING
from .body import fill_down
from .cells import Unreadable, read_each, read_text
from .columns import is_ignored
from .designators import designators, looks_like_designators
from .grid import ROW
from .page import Page
from .totals import Total, Totals, check_totals, stated, take_totals
from .values import Columns, assemble, nulls, quantity_of, read_columns, word_of
from .wording import key, keys

_MARK = rf"(?i)^\W*(?:{NOT_FITTED})\W*$"
_MENTION = rf"(?i)(?:^|[^\p{{L}}\d])(?:{NOT_FITTED})(?:$|[^\p{{L}}\d])"
_SHORT_MENTION = rf"(?i)^(?:\S+[ _/(,-]+)?(?:{NOT_FITTED})(?:[ _/),-]+\S*)?$"
_VALUE_HEADERS = "value, val, comment, designation, wert, valeur, değer, 值"


def read_parts(page: Page) -> Tables:
    _keep_collated(page)
    totals = take_totals(page)
    fill_down(page)
    _drop_headings(page)
    _drop_not_fitted(page)
    columns = read_columns(page, skip=("part",))
    columns["part"] = _names(page)
    columns["quantity"] = _quantities(page, columns)
    if page.settings.hardware.designators:
        columns["part_type"] = _part_types(page, columns)
    if "quantity" in page.columns:
        check_totals(page, totals, page.columns["quantity"], columns["quantity"])
    parts, stated_totals = assemble(page, columns), _stated_totals(page, totals, columns)
    return {"parts": parts} | ({"stated_totals": stated_totals} if stated_totals.height else {})


def _keep_collated(page: Page) -> None:
    """One of KiCad's exports lists every part twice: one by one, and then collated."""
    first = page.grid.cells[page.grid.letters[0]]
    for row in page.grid.cells[ROW].filter(first == "Collated Components:").head(1):
        if row > page.heading.row:
            page.keep(pl.col(ROW) > row)
            page.notes.append(f"Only the collated list, below row {row}, is read.")


def _drop_headings(page: Page) -> None:
    """Words alone in a row, among rows that have a quantity and more, head a section."""
    cells = pl.col(
        [h.letter for name, h in page.columns.items() if name != "assembly"] + [h.letter for h in page.others]
    )
    if "quantity" not in page.columns:
        return
    rows = page.cells.select(ROW, text=pl.coalesce(cells), filled=pl.sum_horizontal(cells.is_not_null()))
    if (rows["filled"] >= 3).sum() < rows.height / 2:
        return
    lone = rows.filter(pl.col("filled") == 1, ~pl.col("text").str.contains(r"\d"))
    for row, text, _ in lone.iter_rows():
        page.find(
            "row read as a heading", text, f'"{text}" has nothing beside it. If it is a part, give its quantity.', row
        )
    page.drop(lone[ROW].to_list(), "It is a heading, with no quantity.")


def _drop_not_fitted(page: Page) -> None:
    marked = [_flag(page, name, off) for name, off in (("not_fitted", True), ("fitted", False)) if name in page.columns]
    searched = [h for name, h in page.columns.items() if name not in ("not_fitted", "fitted", "assembly")]
    searched += [header for header in page.others if not is_ignored(page, header)]
    mentioning = [header for header in searched if page.values(header).str.contains(_MENTION).any()]
    for header in mentioning:
        is_value = key(header.text) in keys(_VALUE_HEADERS) or header is page.columns.get("quantity")
        marked.append(page.cells[header.letter].str.contains(_SHORT_MENTION if is_value else _MARK))
    if marked:
        rows = page.cells.filter(pl.any_horizontal(marked).fill_null(False))[ROW].to_list()
        page.drop(rows, "It is marked as not fitted.")
        page.notes += [f"Rows that are not fitted, and not counted: {len(rows)}."] * bool(rows)
    for header in mentioning:
        for row, text in (
            page.cells.filter(pl.col(header.letter).str.contains(_MENTION)).select(ROW, header.letter).rows()
        ):
            message = f'{header.label} says "{text[:80]}", but the row is counted. To leave it out, write DNP alone.'
            page.find("part may not be fitted", text[:80], message, row)


def _flag(page: Page, name: str, off: bool) -> pl.Series:
    """The rows that a column such as DNP or Populate leaves off the board."""
    header = page.columns[name]

    def is_off(text: str) -> bool:
        if re.match(_MARK, text) or key(text) in (
            key(header.text) if off else "",
            "excludedfromboard",
            "nf",
            "np",
            "nc",
        ):
            return True
        if key(text) in keys("fitted, fit, populate, populated, mounted, installed, smd, smt, tht") or text == "~":
            return False
        if (word := word_of("yes or no", text)) is None:
            raise Unreadable(
                "does not say whether the part is fitted",
                f'Write yes or no, or set ignore = ["{header.label}"] under {page.section}.',
            )
        return (word == "true") == off

    return read_each(page, header, is_off, pl.Boolean(), frozenset(NOTHING))


def _names(page: Page) -> pl.Series:
    """Designators name a line, unless it has an id of its own. Beside them, "Part" is mostly the part's value."""
    part, listed = page.columns.get("part"), page.columns.get("designators")
    has_ids = part is not None and (
        "part" in page.options.columns
        or (
            key(part.text) in ("part", "partid")
            and looks_like_designators(sample := page.sample(part))
            and len(set(sample)) == len(sample)
        )
    )
    headers = [header for header in ((part, listed) if has_ids else (listed, part)) if header]
    names = read_text(page, headers[0])
    for header in headers[1:]:
        names = names.fill_null(read_text(page, header))
        if header is part:
            page.others.append(header)
            page.columns["part"] = headers[0]
    page.columns.setdefault("part", headers[0])
    return names


def _quantities(page: Page, columns: Columns) -> pl.Series:
    header, is_list = page.columns.get("designators") or page.columns["part"], "designators" in page.columns
    given = columns.get("quantity", nulls(page, pl.Int64()))
    texts = page.cells[header.letter]
    counts = pl.Series([1], dtype=pl.Int64).extend_constant(1, len(texts)).head(len(texts))
    # Only these can name several parts, or disagree with their quantity.
    looked_at = (
        texts.is_not_null() if is_list else texts.str.contains(r"\d\w?(?:[,;，、 ~–—…-]|\.\.).*\d").fill_null(False)
    )
    assemblies = columns.get("assembly", nulls(page, pl.String()))
    rows = pl.DataFrame({"row": page.cells[ROW], "text": texts, "given": given, "in": assemblies}).with_row_index()
    counted: dict[int, int] = {}
    seen: Counter[tuple[str | None, str]] = Counter()
    for index, row, text, quantity, assembly in rows.filter(looked_at).iter_rows():
        try:
            names = designators(text, is_list)
        except Unreadable as unreadable:
            page.faults += [page.problem(*unreadable.args[:2], header, row, text)] * (quantity is None)
            continue
        counted[index] = len(names)
        if quantity not in (None, len(names)) and (len(names) > 1 or (is_list and looks_like_designators(names))):
            message = f"Its quantity is {quantity}, but it has {len(names)} designator{'s' * (len(names) > 1)}."
            page.find("quantity differs from designators", text, f"{message} The quantity is used.", row)
        seen.update((assembly, name) for name in names if not name.endswith("?"))
        if len(names) > 1 and (twice := [name for name in names if seen[assembly, name] > 1]):
            page.find(
                "designator listed twice", twice[0], f"{twice[0]} is listed more than once, and counted each time.", row
            )
    return given.fill_null(counts.scatter(list(counted), list(counted.values())) if counted else counts)


def _part_types(page: Page, columns: Columns) -> pl.Series:
    """From the first designator's letters, where the row gives no type."""
    types = {fold(letters): part_type for letters, part_type in page.settings.hardware.designators.items()}
    header = page.columns.get("designators") or page.columns["part"]
    letters = page.cells[header.letter].str.extract(r"^(\p{L}*)").fill_null("")
    by_letters = {found: types.get(fold(found), types.get("*")) for found in letters.unique()}
    guessed = letters.replace_strict(by_letters, default=None, return_dtype=pl.String)
    return columns["part_type"].fill_null(guessed) if "part_type" in columns else guessed


def _stated_totals(page: Page, totals: Totals, columns: Columns) -> pl.DataFrame:
    rates: list[float | None] = [None] * len(totals.rows)
    for name in ("unit_rate_fit", "total_rate_fit") if totals.rows else ():
        header = page.columns.get(name)
        quantity = header and quantity_of(page, header, page.specs[name])
        if header and quantity:
            rates = [
                old if new is None else new for old, new in zip(rates, stated(totals, header, quantity), strict=True)
            ]
    if not any(rate is not None for rate in rates):
        return StatedTotals.blank()
    rows, paths = page.cells[ROW].to_list(), columns.get("assembly", nulls(page, pl.String())).to_list()
    own = totals.page.cells[page.columns["assembly"].letter] if "assembly" in page.columns else [None] * len(rates)
    places = [0, *(bisect_left(rows, total.row) for total in totals.rows)]
    source = {"source_file": page.grid.file, "source_tab": page.grid.tab}
    return StatedTotals.of(
        [
            {"assembly": _totalled(total, written, paths, *places[n : n + 2]), "failure_rate_fit": rate, ROW: total.row}
            | source
            for n, (total, written, rate) in enumerate(zip(totals.rows, own, rates, strict=True))
            if rate is not None
        ]
    )


def _totalled(total: Total, written: str | None, paths: list[str | None], start: int, end: int) -> str | None:
    """The assembly that a total row names, or else the one that holds all the rows since the last total."""
    if written not in (None, total.label, *NOTHING):
        return written
    if total.of:
        for path in filter(None, (*paths[max(end - 1, 0) : end + 1], *paths[start:end])):
            steps = path.split("/")
            for n in range(len(steps), 0, -1):
                if fold(total.of) in (fold(steps[n - 1]), fold("/".join(steps[:n]))):
                    return "/".join(steps[:n])
        return total.of
    if total.is_grand or end - start in (0, len(paths)):
        return None
    return posixpath.commonpath([(path or "").strip("/") for path in paths[start:end]]) or None
