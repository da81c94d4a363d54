"""The sheets of a process FMEA."""

from typing import Any

import polars as pl

from ..columns import amount, rating
from ..model import Traced, column, key, needed
from ..vocabulary import RATING_WORDS, SEVERITY_CLASSES


class Defects(Traced):
    """The defect logs and paretos in defects/. A file may have one count column for each station instead."""

    defect: str = needed("What was found.", fills_down=True)
    cause: str = column("Why it came about, or where on the product.")
    date: pl.Date = column("The day it was found. A pareto's row is dated at its period's end.")
    period_start: pl.Date = column("The first day that a pareto covers.")
    period_end: pl.Date = column("The last day that a pareto covers.")
    record_id: str = column("The find's id. A later file's row replaces earlier files' rows with the same id.")
    station: str = column("Where it was found.", fills_down=True)
    count: int = amount("How many were found. 1 if the file has no such column.")


class Causes(Traced):
    """Each defect's severity, and any ratings that override the computed ones."""

    defect: str = key("The defect, as the logs name it.")
    cause: str = column("One of its causes. If blank, the row holds for all of them.", key=True)
    severity_class: str = column("The class. Demerit points, as in A80, are ignored.", choices=tuple(SEVERITY_CLASSES))
    severity: int = rating("C. If blank, the top of the class.")
    occurrence: int = rating("Overrides the computed O.")
    detection: int = rating("Overrides the computed T.")


class Production(Traced):
    """The units built. A day may have several rows, such as one a shift."""

    date: pl.Date = needed("The day.")
    units: int = amount("How many were built.", required=True)


class Actions(Traced):
    """Corrective actions."""

    action_id: str = key("The action's name or number.")
    defect: str = needed("The defect that it is aimed at.")
    cause: str = column("The cause that it is aimed at. If blank, all of them.")
    action: str = column("What is to be done.")
    owner: str = column("Who does it.")
    due: pl.Date = column("When it is due.")
    done: pl.Date = column("When it was done.")


def _word(factor: str) -> Any:
    return column(f"The {factor}, where it is given as a word.", choices=RATING_WORDS, derived=True)


class Fmea(Traced):
    """A hand-rated worksheet. Its three ratings are needed: all numbers, or all words from remote to very high."""

    row_id: str = column("The row's name. If blank, its number in the file.", key=True)
    item: str = column("The part or process step.", fills_down=True)
    function: str = column("What the item is there to do.", fills_down=True)
    failure_mode: str = needed("How it fails.", fills_down=True)
    effect: str = column("What follows.")
    cause: str = column("Why it fails.")
    prevention_control: str = column("What is done to prevent it.")
    detection_control: str = column("What is done to detect it.")
    severity: int = rating("C, or S.")
    occurrence: int = rating("O.")
    detection: int = rating("T, or D.")
    rpn: int = amount("A stated RPN, which is audited.")
    action_priority: str = column("A stated action priority, which is audited.", choices=("H", "M", "L"))
    action: str = column("What is to be done.")
    severity_after: int = rating("The severity after the action.")
    occurrence_after: int = rating("The occurrence after the action.")
    detection_after: int = rating("The detection after the action.")
    rpn_after: int = amount("A stated RPN after the action, which is audited.")
    severity_word: str = _word("severity")
    occurrence_word: str = _word("occurrence")
    detection_word: str = _word("detection")
    severity_after_word: str = _word("severity after the action")
    occurrence_after_word: str = _word("occurrence after the action")
    detection_after_word: str = _word("detection after the action")


class FuzzyRules(Traced):
    """Rules of the fuzzy RPN that replace the built-in ones."""

    occurrence: str = key("The occurrence term.", choices=RATING_WORDS)
    severity: str = key("The severity term.", choices=RATING_WORDS)
    detection: str = key("The detection term.", choices=RATING_WORDS)
    risk: str = needed("The risk level that the rule concludes.", choices=RATING_WORDS)
