"""Reads dates in any usual spelling. The whole column settles day and month, or the user does."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache

import polars as pl

from ....contracts.words import MONTHS
from ..page import Header, Page
from ..wording import keys, plain
from .distinct import Unreadable, read_each

MONTH_NUMBERS = {name: number for number, names in enumerate(MONTHS, 1) for name in keys(names)}
ORDERS = ("dmy", "mdy", "ymd")
_EACH_ITS_OWN = "each its own"
"""The order of dates that disagree, though none of them can be read in two ways."""
_YEARS = range(1950, 2200)
_SERIALS = range(20_000, 80_000)
_EXCEL_EPOCH = date(1899, 12, 30)
_TIME = r"(?i)(?:,? ?(?:上午|下午)|,? (?:at |um |à )?|T)\d{1,2}:\d\d.*$| \d\d\.\d\d\.\d\d$"
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? |^[a-z]+, (?=\d|[a-z]+ \d)|(?<=\d{4}) [a-z]+$")


def read_dates(page: Page, header: Header) -> pl.Series:
    if page.matching(header, r"\d:\d\d"):
        # Without their times, a log's thousands of timestamps are a few days.
        page.rewrite(header, pl.col(header.letter).str.replace(_TIME, ""))
    own = set(page.values(header).to_list())
    headers = [h for name, h in page.columns.items() if name in page.specs and page.specs[name].dtype == pl.Date]
    order = (
        page.options.date_order or settle_order(own) or settle_order(t for h in headers for t in set(page.values(h)))
    )
    if order is None:
        page.ask(header, [text for text in own if len(set(readings(text).values())) > 1], *order_fault(page))
    return read_each(page, header, lambda text: _date(page, text, order), pl.Date())


def order_fault(page: Page) -> tuple[str, str]:
    remedy = f'Set date_order = "dmy", "mdy" or "ymd" under {page.section}.'
    return "could be read in more than one order of day, month and year, and the other dates do not settle it", remedy


def settle_order(texts: Iterable[str]) -> str | None:
    """The order in which all of the dates can be read; None if there are two such, or none."""
    found = {text: ways for text in texts if (ways := readings(text))}
    short = [text.replace("/", "-").split("-") for text in found if re.fullmatch(r"\d\d[/-]\d\d[/-]\d\d", text)]
    # 26-01-05, 26-01-06 and 26-01-07 are more likely days than years, so that order stays in the running.
    year_may_lead = len({parts[2] for parts in short}) > len({parts[0] for parts in short})
    orders = ORDERS if year_may_lead else ORDERS[:2]
    found = {text: ways for text, ways in found.items() if set(ways) & set(orders)}
    possible = [order for order in orders if all(order in ways for ways in found.values())]
    if any(len({ways[order] for order in possible}) > 1 for ways in found.values()):
        return None
    if not possible and all(len({ways[o] for o in orders if o in ways}) == 1 for ways in found.values()):
        return _EACH_ITS_OWN
    return possible[0] if possible else None


def _date(page: Page, text: str, order: str | None) -> date | None:
    ways = readings(text, dots_settle=page.options.date_order is None)
    if order in ways:
        return ways[order]
    if not ways or page.options.date_order or set(ways) == {"ymd"}:
        raise Unreadable("is not a date", "Write it as 2026-01-31, or as the other dates are written.")
    return next(iter(ways.values())) if order else None


@lru_cache(maxsize=4096)
def readings(text: str, dots_settle: bool = True) -> dict[str, date]:
    """The date that a text stands for in each order that it can be read in."""
    text = _WEEKDAY.sub("", plain(re.sub(_TIME, "", text[:100])))
    if serial := re.fullmatch(r"(\d{5})(?:[.,]\d+)?", text):
        days = int(serial[1])
        return dict.fromkeys(ORDERS, _EXCEL_EPOCH + timedelta(days)) if days in _SERIALS else {}
    if packed := re.fullmatch(r"(\d{4})(\d\d)(\d\d)(?:t?\d{6})?", text):
        return _in_any_order(*packed.groups())
    parts = re.findall(r"\d+|[a-z]+", re.sub(r"(?<=\d)(?:st|nd|rd|th|er)\b| of ", " ", text))
    if len(parts) != 3 or re.search(r"[^\w ./,年月日-]", text):
        return {}
    first, second, third = parts
    if first.isalpha():
        return _in_any_order(third, first, second)
    if len(first) == 4:
        return _in_any_order(first, second, third)
    if second.isalpha() or ("." in text and dots_settle):
        return _in_any_order(third, second, first)
    days_ = (_day(third, second, first), _day(third, first, second), _day(first, second, third))
    return {order: day for order, day in zip(ORDERS, days_, strict=True) if day}


def _in_any_order(year: str, month: str, day: str) -> dict[str, date]:
    found = _day(year, month, day)
    return dict.fromkeys(ORDERS, found) if found else {}


def _day(year: str, month: str, day: str) -> date | None:
    with suppress(ValueError, OverflowError):
        # Two digits are a year from 1970 to 2069.
        full = int(year) if len(year) != 2 else (int(year) + 30) % 100 + 1970
        if full in _YEARS:
            return date(full, MONTH_NUMBERS.get(month) or int(month), int(day))
    return None
