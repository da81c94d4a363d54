"""Finds the period that a title or a cell states: two dates, or a month."""

import calendar
import re
from datetime import date

from ..page import Page
from ..wording import plain
from .dates import MONTH_NUMBERS, order_fault, readings, settle_order
from .distinct import Unreadable

Period = tuple[date, date]

_MONTH = "|".join(sorted(MONTH_NUMBERS, key=len, reverse=True))
_DATE = (
    rf"\d{{4}}年\d\d?月\d\d?日|\d{{1,4}}\.\d\d?\.\d{{1,4}}|\d{{1,4}}/\d\d?/\d{{1,4}}|\d{{4}}-\d\d?-\d\d?|\d\d?-\d\d?-\d{{2,4}}"
    rf"|\d\d?[ .-]+(?:{_MONTH})[ .,-]+\d{{2,4}}|(?:{_MONTH})\.? \d\d?,? \d{{4}}"
)
_TIME = r"(?:[ t]\d\d?:\d\d(?::\d\d)?)?"
_TO = r"[ |]*(?:-+|~|to|until|through|bis|au|ile|至|到|\||end(?: date)?|bitis(?: tarihi)?)[ :|]*"
_RANGE = re.compile(rf"(?<![\d./])({_DATE}){_TIME}{_TO}({_DATE})(?!\d)")
_SHORT_RANGE = re.compile(
    rf"(?<![\d./-])(\d\d?)\.?(?: ({_MONTH}))? ?(?:-|to|bis|au) ?(\d\d?)\.? ({_MONTH})\.? (\d{{4}})"
)
_WHOLE_MONTH = re.compile(
    rf"(?<![\w./-])(?:(?P<name>{_MONTH})\.?[ /-](?P<year>\d{{4}})|(?P<year2>\d{{4}})[ 年/-](?P<name2>{_MONTH}|\d\d?)月?"
    rf"|(?P<name3>\d\d)[./](?P<year3>\d{{4}}))(?![a-z\d./-])"
)
_ABOUT_THE_FILE = re.compile(r"\b(?:printed|exported|created|generated|rev|revision|version|form|stand|edition)\b")


def period_in(page: Page, text: str) -> Period | None:
    """Raises `Unreadable` for a period whose dates cannot be read or settled."""
    text = plain(text[:500])
    if found := _RANGE.search(text):
        order = page.options.date_order or settle_order(found.groups())
        if order is None:
            raise Unreadable(*order_fault(page))
        start, end = (readings(day, page.options.date_order is None).get(order) for day in found.groups())
    elif found := _SHORT_RANGE.search(text):
        first, first_month, last, month, year = found.groups()
        start, end = (readings(f"{d} {m} {year}").get("dmy") for d, m in ((first, first_month or month), (last, month)))
    else:
        return _month_in(text)
    if start is None or end is None or start > end:
        raise Unreadable("is not a period", "Write its first and last day, as in 2026-01-01 - 2026-01-31.")
    return start, end


def _month_in(text: str) -> Period | None:
    """A day of printing is not a period, and neither is one end of "May - June 2013"."""
    found = list(_WHOLE_MONTH.finditer(re.sub(_DATE, " ", text)))
    if (
        len(found) != 1
        or _ABOUT_THE_FILE.search(text)
        or re.search(rf"\b(?:{_MONTH}) ?(?:-|to|bis) ?(?:{_MONTH})\b", text)
    ):
        return None
    parts = {name.rstrip("23"): value for name, value in found[0].groupdict().items() if value}
    first = readings(f"{parts['year']}-{parts['name']}-1").get("dmy")
    return (first, first.replace(day=calendar.monthrange(first.year, first.month)[1])) if first else None
