"""A workbook's tab, and how its typed cells are written as text without losing a digit."""

from dataclasses import dataclass, field
from datetime import date, datetime, time
from decimal import Decimal
from typing import Protocol

NO_STORED_VALUE = "#FORMULA!"
"""Stands for a formula that was saved without its value."""

_WIDEST_LABEL = 3


@dataclass
class Tab:
    rows: list[list[str | None]] = field(default_factory=list)
    stored_numbers: set[str] = field(default_factory=set)
    merged_down: set[tuple[int, int]] = field(default_factory=set)
    """The row and column, from 0, of the second cell of each range that is merged downwards."""

    def text(self, value: object) -> str | None:
        if isinstance(value, str):
            return value or None
        if isinstance(value, float):
            # A spreadsheet shows fifteen digits; what lies beyond them is the noise of its formulas.
            written = f"{value:.0f}" if value.is_integer() and abs(value) < 1e18 else f"{value:.15g}"
            if "." in written:
                self.stored_numbers.add(written)
            return written
        if isinstance(value, datetime) and value.time() == time():
            return value.date().isoformat()
        return value.isoformat() if isinstance(value, date) else str(value)

    def formatted(self, value: float, number_format: str) -> str | None:
        """A number in one of the two formats that change its meaning: a percentage, or an id padded with zeros."""
        if number_format != "%":
            return f"{value:0{len(number_format)}.0f}" if value == int(value) else self.text(value)
        written = f"{Decimal(f'{value:.15g}').scaleb(2):f}"
        self.stored_numbers.add(written)
        return written + "%"

    def put(self, row: int, column: int, text: str | None) -> None:
        self.rows.extend([] for _ in range(row + 1 - len(self.rows)))
        cells = self.rows[row]
        cells.extend([None] * (column + 1 - len(cells)))
        cells[column] = text

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        """Fill a merged range, both ends included. Titles and numbers fill down only: a count must not count twice."""
        text = self.rows[top][left] if top < len(self.rows) and left < len(self.rows[top]) else None
        if text is None:
            return
        if bottom > top:
            self.merged_down.add((top + 1, left))
        is_title = right - left >= _WIDEST_LABEL or sum(cell is not None for cell in self.rows[top]) == 1
        if is_title or not any(map(str.isalpha, text)):
            right = left
        for row in range(top, min(bottom + 1, len(self.rows))):
            for column in range(left, right + 1):
                self.put(row, column, text)


class Workbook(Protocol):
    form: str
    tabs: dict[str, bool]
    """Whether each tab is visible, by name."""

    def read(self, name: str) -> Tab: ...


def telling_format(code: str) -> str | None:
    """The form that `Tab.formatted` takes, for the number formats that matter."""
    unquoted = "".join(code.split('"')[::2]).replace("\\%", "").replace("_%", "")
    if "%" in unquoted:
        return "%"
    return code if len(code) > 1 and set(code) == {"0"} else None
