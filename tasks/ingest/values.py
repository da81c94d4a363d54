"""Reads each column as its contract types it, and puts the table together."""

import re
from collections.abc import Callable
from fractions import Fraction
from functools import cache

import polars as pl

from ...contracts.model import Column
from ...contracts.names import fold, suggest
from ...contracts.sheets import SHEETS
from ...contracts.vocabulary import SEVERITY_PATTERN
from ...contracts.words import NOTHING, WORDS
from .cells import Unreadable, read_each, read_text
from .dates import read_dates
from .grid import ROW
from .numbers import Quantity, read_numbers
from .page import Header, Page
from .units import RATES, TIMES, Scale, scale_of, unit_of
from .wording import key, meanings, plain

Columns = dict[str, pl.Series]

_YEARS = r" ?(?:years?|yrs?|yil|jahre|ans|年|岁)$"
_PIECES = r" ?(?:x|pcs?\.?|ea|adet|stk\.?|个|件)$"
_TRIMMINGS = {
    "quantity": _PIECES,
    "count": _PIECES,
    "units": _PIECES,
    "experience_years": _YEARS,
    "age": _YEARS,
    "mttfd_years": _YEARS,
    "unit_rate_fit": r" ?fit$",
    "failure_rate_fit": r" ?fit$",
}
_NAMED_RATING = r"(?<=\d) ?[-:=(] ?[^\W\d]\D*$|^[^\W\d]\D*\((?=\d+\)$)|(?<=\d)\)$"
"""The words in "8 - High" and "High (8)"."""
_DECORATIONS = {
    "severity_class": r"(?<=[a-z])[ (-]*\d+\)?$|^(?:class|sinif|klasse|classe)|(?:sinifi|级|类)$",
    "category": r"^(?:category|categorie|kategorie|kategori|cat|kat)\.?|类$",
    "type": r"(?<=.)[ _-]?(?:gate|kapisi|gatter)$",
}
"""What may stand around a fixed word, by column."""


def read_columns(page: Page, skip: tuple[str, ...] = ()) -> Columns:
    """The contract's columns that the page has."""
    names = [name for name in page.specs if name in page.columns and name not in skip]
    return {name: read_column(page, page.columns[name], page.specs[name]) for name in names}


def read_column(page: Page, header: Header, spec: Column) -> pl.Series:
    faults, problems = len(page.faults), len(page.problems)
    values = _typed(page, header, spec)
    for spare in page.spare_rates.get(spec.name, []):
        values = values.fill_null(_typed(page, spare, spec))
    if spec.required and values.has_nulls() and len(page.problems) == problems:
        blamed = [fault.row for fault in page.faults[faults:]]
        empty = values.is_null() & ~page.cells[ROW].is_in(blamed)
        page.blame(empty, header, "is empty", f"Fill it in. {spec.description}")
    return values


def _typed(page: Page, header: Header, spec: Column) -> pl.Series:
    if spec.dtype.is_numeric():
        quantity = quantity_of(page, header, spec)
        if quantity is None:
            return nulls(page, spec.dtype)
        numbers = read_numbers(page, header, quantity)
        _check_percentages(page, header, quantity, numbers)
        return numbers
    if spec.dtype == pl.Date:
        return read_dates(page, header)
    if spec.dtype == pl.Boolean:
        return read_each(page, header, yes_or_no, spec.dtype, frozenset(NOTHING))
    if spec.choices:
        return read_each(page, header, choice_reader(spec), spec.dtype)
    if (page.sheet, spec.name) == ("failure_modes", "severity"):
        return read_each(page, header, _severity, spec.dtype)
    return read_text(page, header)


def quantity_of(page: Page, header: Header, spec: Column) -> Quantity | None:
    """None, with a problem, for a column whose unit is not known."""
    is_share = spec.maximum == 1
    given = page.options.units.get(spec.name) if header is page.columns.get(spec.name) else None
    scale = scale_of(spec.name, unit_of(given or header.text), is_share)
    if scale is None:
        if page.sample(header):
            remedy = _unit_remedy(page, spec.name)
            page.problems.append(page.problem("has no unit that is known", remedy, header, value=given))
        return None
    note = f"{spec.name} is {float(scale.factor):g} {'÷' if scale.inverse else '×'} {header.label}."
    if scale != Scale() and note not in page.notes:
        page.notes.append(note)
    percent = Fraction(1, 100) if is_share else Fraction(1) if spec.name.endswith("_percent") else None
    trimmings = _TRIMMINGS.get(spec.name, "") if scale == Scale() else ""
    if page.sheet == "failure_rates" and spec.name in RATES and not scale.inverse:
        trimmings = "^<=?"
    return Quantity(spec, scale, percent, _NAMED_RATING if spec.maximum == 10 else trimmings)


def _unit_remedy(page: Page, name: str) -> str:
    if name == "probability":
        return 'A probability has none. If it is a rate, head it so, as in "Failure rate (per hour)".'
    if name not in RATES and name not in TIMES:
        return 'Write the multiple out, as in "(millions)".'
    units = ["FIT", "FPMH", "per hour", "per year", "MTBF hours"] if name in RATES else ["hours", "years", "seconds"]
    setting = f'units = {{ {name} = "{units[0]}" }} under {page.section}'
    return f"Add it to the header in brackets, or set it, as in {setting}. Units include: {', '.join(units)}."


def _check_percentages(page: Page, header: Header, quantity: Quantity, numbers: pl.Series) -> None:
    """A column of percentages with none above 1 more likely holds fractions. Only probabilities are often so small."""
    name = quantity.spec.name
    if quantity.percent != quantity.scale.factor or name == "probability" or name in page.options.units:
        return
    unsigned = ~page.cells[header.letter].str.contains("%") & (numbers > 0)
    if unsigned.any() and (numbers.filter(unsigned) <= float(quantity.scale.factor)).all():
        remedy = f'Write it with its % sign, or set units = {{ {name} = "%" }} or "fraction" under {page.section}.'
        page.ask(
            header, page.cells[header.letter].filter(unsigned).to_list(), "could be a percentage or a fraction", remedy
        )


@cache
def _meanings(kind: str) -> dict[str, str]:
    return meanings(WORDS[kind])


def word_of(kind: str, text: str) -> str | None:
    """The fixed word that a text spells, also where it gives two spellings of it: "Very low (VL)"."""
    if re.search(r"[<>?~+]|^-|-$|\d[.,]\d", text):
        return None  # These would be lost from the key, and they change the meaning.
    known = _meanings(kind)
    halves = {known.get(key(half)) for half in re.split(r"[(/]| - ", text) if half.strip()}
    whole = None if "/" in text and None not in halves else known.get(key(text))
    return whole or (halves.pop() if len(halves) == 1 else None)


def choice_reader(spec: Column) -> Callable[[str], str]:
    kind = next((kind for kind, table in WORDS.items() if set(table) == set(spec.choices)), None)
    own = {key(choice): choice for choice in spec.choices}

    def read(text: str) -> str:
        bare = re.sub(_DECORATIONS.get(spec.name, "$^"), "", re.sub(r"(?<=\d)[.,]0+$", "", plain(text))).strip()
        choice = (word_of(kind, text) or word_of(kind, bare)) if kind else own.get(bare.rstrip("."))
        if choice is None:
            remedy = suggest(text, spec.choices, f"Use one of: {', '.join(spec.choices)}.")
            raise Unreadable("is not a known value", remedy)
        return choice

    return read


def yes_or_no(text: str) -> bool:
    word = word_of("yes or no", re.sub(r"[.,]0+$", "", text))
    if word is None:
        raise Unreadable("is neither yes nor no", "Write yes or no, or 1 or 0.")
    return word == "true"


def _severity(text: str) -> str:
    """II, 2 sp, Cat. 1R, Catastrophic and "2 - Critical" are all understood."""
    said = re.sub(r"^(?:category|class|cat)\b\.? ?|(?<=\d)[.,]0+$", "", plain(text[:100]))
    # Minor ends in R, so the shortest suffix is tried first.
    for cut in range(len(said), 0, -1):
        suffixes = re.sub(r"[ ,/()-]", "", said[cut:]).upper()
        category = word_of("severity category", said[:cut])
        if category and re.fullmatch(SEVERITY_PATTERN, category + suffixes) and not re.search(r"[^\w ,/()-]|^-", said):
            return category + suffixes
    remedy = "Give 1 (catastrophic) to 4 (minor), with any of the suffixes SP, R, SH and H, as in 2SP."
    raise Unreadable("is not a severity category", remedy)


def nulls(page: Page, dtype: pl.DataType) -> pl.Series:
    return pl.Series([None], dtype=dtype).new_from_index(0, page.cells.height)


def assemble(page: Page, columns: Columns, sheet: str | None = None, others: bool = True) -> pl.DataFrame:
    """Every column of the contract, in order, and then the user's others under names of their own."""
    dtypes, height = SHEETS[sheet or page.sheet].dtypes(), page.cells.height
    constants = {"source_file": page.grid.file, "source_tab": page.grid.tab}
    given = columns | {ROW: page.cells[ROW]}
    frame = {
        name: given[name] if name in given else pl.Series([constants.get(name)], dtype=dtype).new_from_index(0, height)
        for name, dtype in dtypes.items()
    }
    taken = set(map(fold, dtypes))
    return pl.DataFrame(frame | {_unique(header, taken): page.cells[header.letter] for header in page.others if others})


def _unique(header: Header, taken: set[str]) -> str:
    # Polars takes * for every column, and ^…$ for a pattern.
    base = header.text.lstrip("_^* ") or f"column {header.letter}"
    name = next(n for n in (base, *(f"{base} ({n})" for n in range(2, len(taken) + 3))) if fold(n) not in taken)
    taken.add(fold(name))
    return name
