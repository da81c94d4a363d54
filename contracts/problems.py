"""Faults in what the user gave us, each with its place and its remedy."""

from collections.abc import Iterable
from dataclasses import dataclass

LONGEST_VALUE = 80


@dataclass(frozen=True)
class Problem:
    """One fault. With a value, the rule continues it: `"two"` and `is not a whole number`."""

    rule: str
    remedy: str
    file: str | None = None
    tab: str | None = None
    row: int | None = None
    column: str | None = None
    value: str | None = None
    line: int | None = None
    """In place of a row, for files that are not tables."""

    @property
    def place(self) -> str:
        parts = (
            self.file,
            self.tab and f"tab {self.tab}",
            self.row and f"row {self.row}",
            self.line and f"line {self.line}",
            self.column,
        )
        return ", ".join(part for part in parts if part)

    @property
    def fault(self) -> str:
        if self.value is None:
            return self.rule
        shown = self.value if len(self.value) <= LONGEST_VALUE else self.value[:LONGEST_VALUE] + "…"
        return f'"{shown}" {self.rule}'

    def __str__(self) -> str:
        return f"{self.place}: " * bool(self.place) + f"{self.fault}. {self.remedy}"


class InputError(Exception):
    """Bad input, with every problem found. The command exits 2."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(dict.fromkeys(problems))
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class RunError(Exception):
    """A failure that is not the input's fault, worded for the user. The command exits 1."""
