"""Axes' ranges and ticks, in the form that leather's axes and shapes take."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import leather

from ..numbers import number, power_of_ten

MOST_TICKS = 7
SMALLEST_EXPONENT = -323


@dataclass(frozen=True)
class Scale:
    stops: Sequence[float]
    low: float
    high: float
    label: Callable[[float], str] = number
    stretch: Callable[[float], float] = float

    def ticks(self) -> Sequence[float]:
        return self.stops

    def format_tick(self, value: float, *_: int) -> str:
        return self.label(value)

    def project(self, value: float, start: float, end: float) -> float:
        low, high = self.stretch(self.low), self.stretch(self.high)
        return round(start + (end - start) * (self.stretch(value) - low) / (high - low), 1)


def linear(values: Iterable[float], *, from_zero: bool = True) -> Scale:
    """From zero unless told otherwise, so that lengths compare."""
    ends = list(values)
    # Ticks on a narrower range than this would all read alike.
    if from_zero or max(ends) - min(ends) <= 0.02 * max(ends):
        ends.append(0)
    # leather rounds ticks to three decimals, so it is given numbers near 1.
    unit = 10.0 ** max(math.floor(math.log10(max(map(abs, ends)) or 1)), SMALLEST_EXPONENT)
    ticks = leather.Linear(min(ends) / unit, max(ends) / unit).ticks()
    stops = [float(f"{float(tick) * unit:.12g}") for tick in ticks]
    return Scale(stops[:: math.ceil(len(stops) / MOST_TICKS)], stops[0], stops[-1])


def shares() -> Scale:
    return Scale([0, 0.2, 0.4, 0.6, 0.8, 1], 0, 1, lambda share: f"{share * 100:.0f} %")


def whole(first: int, last: int, label: Callable[[float], str] = number) -> Scale:
    """For ranks, counts and versions, which have no halves."""
    last = max(last, first + 1)
    steps = (factor * 10**power for power in range(40) for factor in (1, 2, 5))
    step = next(step for step in steps if (last - first) / step < MOST_TICKS)
    rounds = range(first + step - first % step, last + 1, step)
    return Scale([first, *(stop for stop in rounds if stop - first > step / 2)], first, last, label)


def logarithmic(values: Iterable[float]) -> Scale:
    """Whole decades around values that are all above zero."""
    exponents = [math.log10(value) for value in values]
    first = max(math.floor(min(exponents)), SMALLEST_EXPONENT)
    last = max(math.ceil(max(exponents)), first + 1)
    stops = [10.0**exponent for exponent in range(first, last + 1, math.ceil((last - first + 1) / MOST_TICKS))]
    label = number if first >= -2 and last <= 6 else lambda stop: power_of_ten(round(math.log10(stop)))
    return Scale(stops, 10.0**first, 10.0**last, label, math.log10)


def fitting(values: Sequence[float], *, from_zero: bool = True) -> Scale:
    """Logarithmic where the values span more than a decade or so, and none is zero."""
    is_wide = min(values) > 0 and max(values) > 20 * min(values)
    return logarithmic(values) if is_wide else linear(values, from_zero=from_zero)
