"""The tables of ISO 13849-1."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from typing import NamedTuple

from ...contracts.results.safety import DC_BANDS
from ...contracts.vocabulary import LEVELS
from ..arithmetic import denoise

REQUIRED = {
    "S1F1P1": "a",
    "S1F1P2": "b",
    "S1F2P1": "b",
    "S1F2P2": "c",
    "S2F1P1": "c",
    "S2F1P2": "d",
    "S2F2P1": "d",
    "S2F2P2": "e",
}
DC_FLOORS = (60, 90, 99)
MTTFD_FLOORS = (3, 10, 30)
# By category, then by the DCavg that the row needs: the level in each band of MTTFd.
REACHED: dict[str, dict[str, tuple[str | None, ...]]] = {
    "B": {"none": ("a", "b", "b")},
    "1": {"none": (None, None, "c")},
    "2": {"low": ("a", "b", "c"), "medium": ("b", "c", "d")},
    "3": {"low": ("b", "c", "d"), "medium": ("c", "d", "d")},
    "4": {"high": (None, None, "e")},
}
NEEDS_CCF_SCORE = ("2", "3", "4")
REDUNDANT = ("3", "4")
CCF_SCORE = 65
PFHD_CEILINGS = {"e": 1e-7, "d": 1e-6, "c": 3e-6, "b": 1e-5, "a": 1e-4}


class Verdict(NamedTuple):
    pl: str | None
    reason: str


def height(level: str | None) -> int:
    """Levels in order, with none the lowest."""
    return LEVELS.index(level) if level else -1


def dc_avg(components: Iterable[tuple[float, float]]) -> float:
    """Of (DC, MTTFd) pairs. With no component nothing is known to be detected."""
    pairs = list(components)
    if not pairs:
        return 0.0
    return denoise(math.fsum(dc / mttfd for dc, mttfd in pairs) / math.fsum(1 / mttfd for _, mttfd in pairs))


def dc_band(dc_percent: float) -> str:
    return DC_BANDS[bisect_right(DC_FLOORS, dc_percent)]


def level_reached(category: str, mttfd_years: float, dc_percent: float, ccf_score: float | None) -> Verdict:
    """The category's row with the best DCavg that is reached, or every reason why there is none."""
    rows, band = REACHED[category], dc_band(dc_percent)
    usable = [levels for needs, levels in rows.items() if DC_BANDS.index(needs) <= DC_BANDS.index(band)]
    levels = usable[-1] if usable else next(iter(rows.values()))
    least_mttfd = next(floor for floor, level in zip(MTTFD_FLOORS, levels, strict=True) if level)
    lacks = []
    if category in NEEDS_CCF_SCORE and (ccf_score or 0) < CCF_SCORE:
        lacks.append(
            f"a common-cause score of {CCF_SCORE} ({'none is given' if ccf_score is None else f'it is {ccf_score:g}'})"
        )
    if not usable:
        lacks.append(f"{next(iter(rows))} DCavg (it is {dc_percent:.4g} %, {band})")
    if denoise(mttfd_years) < least_mttfd:
        lacks.append(f"an MTTFd of {least_mttfd} years (it is {mttfd_years:.4g})")
    if lacks:
        return Verdict(None, f"category {category} needs {' and '.join(lacks)}")
    level = levels[bisect_right(MTTFD_FLOORS, denoise(mttfd_years)) - 1]
    facts = f"MTTFd {mttfd_years:.4g} years and DCavg {dc_percent:.4g} % ({band})"
    return Verdict(level, f"category {category} with {facts} reaches {level}")


def level_by_pfhd(rate_per_hour: float) -> str | None:
    return next((level for level, ceiling in PFHD_CEILINGS.items() if denoise(rate_per_hour) < ceiling), None)
