"""Open-PSA's arithmetic and its built-in failure laws. Each works on numbers and on arrays of samples alike."""

import operator
from collections.abc import Callable, Container
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

Number = Any
"""A NumPy scalar, or an array with one for each sample."""

MANY = range(1, 2**31)


class Operator(NamedTuple):
    arity: Container[int]
    apply: Callable[..., Number]
    allows: Callable[..., Any] = lambda *_: True
    needs: str = ""
    """What `allows` asks for, in words."""


def exponential(rate: Number, hours: Number) -> Number:
    return -np.expm1(-rate * hours)


def glm(on_demand: Number, rate: Number, repair_rate: Number, hours: Number) -> Number:
    """The unavailability of a repairable part that may also fail to start."""
    both = rate + repair_rate
    return on_demand * np.exp(-both * hours) + rate * _decayed_time(both, hours)


def weibull(scale: Number, shape: Number, shift: Number, hours: Number) -> Number:
    return -np.expm1(-((np.maximum(hours - shift, 0) / scale) ** shape))


def periodic_test(rate: Number, *rest: Number) -> Number:
    """The unavailability of a part whose failure only a test finds. With no repair rate, repair is instant."""
    *repair, interval, first_test, hours = rest
    periods = np.maximum(np.ceil((hours - first_test) / interval) - 1, 0)
    since_test = hours - first_test - periods * interval
    if repair:
        tested = _with_repair(rate, repair[0], interval, first_test, periods, since_test)
    else:
        tested = exponential(rate, since_test)
    return np.where(hours <= first_test, exponential(rate, hours), tested)


def _with_repair(
    rate: Number, repair_rate: Number, interval: Number, first_test: Number, periods: Number, since_test: Number
) -> Number:
    """Each test sends a failed part to repair, so the share under repair after a test is a geometric sequence."""

    def repaired_and_working(hours: Number) -> Number:
        slower = np.minimum(rate, repair_rate)
        return repair_rate * np.exp(-slower * hours) * _decayed_time(np.abs(repair_rate - rate), hours)

    fails, returns = exponential(rate, interval), repaired_and_working(interval)
    settled = np.where(fails > 0, fails / (fails + returns), 0)
    in_repair = settled + (exponential(rate, first_test) - settled) * (1 - fails - returns) ** periods
    return (1 - in_repair) * exponential(rate, since_test) + in_repair * (1 - repaired_and_working(since_test))


def _decayed_time(rate: Number, hours: Number) -> Number:
    """The integral of exp(−rate·t) over the hours."""
    return np.where(rate == 0, hours, exponential(rate, hours) / rate)


def _switch(*arguments: Number) -> Number:
    """Pairs of a condition and a value, and then the value if no condition holds."""
    return np.select([condition != 0 for condition in arguments[:-1:2]], list(arguments[1::2]), arguments[-1])


def _folding(pairwise: Callable[[Number, Number], Number]) -> Operator:
    return Operator(MANY, lambda *terms: reduce(pairwise, terms))


_UNARY = {"neg": np.negative, "not": np.logical_not, "acos": np.arccos, "asin": np.arcsin, "atan": np.arctan} | {
    name: getattr(np, name)
    for name in ("abs", "cos", "cosh", "exp", "log", "log10", "sin", "sinh", "tan", "tanh", "sqrt", "ceil", "floor")
}
_BINARY = {"mod": np.fmod, "pow": np.power, "eq": np.equal, "df": np.not_equal} | {
    "lt": np.less,
    "gt": np.greater,
    "leq": np.less_equal,
    "geq": np.greater_equal,
}

OPERATORS = {
    **{name: Operator({1}, function) for name, function in _UNARY.items()},
    **{name: Operator({2}, function) for name, function in _BINARY.items()},
    "pi": Operator({0}, lambda: np.pi),
    "add": _folding(operator.add),
    "sub": _folding(operator.sub),
    "mul": _folding(operator.mul),
    "div": _folding(operator.truediv),
    "min": _folding(np.minimum),
    "max": _folding(np.maximum),
    "and": _folding(np.logical_and),
    "or": _folding(np.logical_or),
    "mean": Operator(MANY, lambda *terms: sum(terms) / len(terms)),
    "ite": Operator({3}, _switch),
    "switch": Operator(MANY[::2], _switch),
    "exponential": Operator({2}, exponential, lambda *all_: min(all_) >= 0, "a rate and a time of 0 or more"),
    "GLM": Operator(
        {4},
        glm,
        lambda on_demand, *rest: 0 <= on_demand <= 1 and min(rest) >= 0,
        "a probability, and then two rates and a time of 0 or more",
    ),
    "Weibull": Operator(
        {4},
        weibull,
        lambda scale, shape, *times: min(scale, shape) > 0 and min(times) >= 0,
        "a scale and a shape above 0, and then two times of 0 or more",
    ),
    "periodic-test": Operator(
        {4, 5},
        periodic_test,
        lambda *all_: min(all_) >= 0 and all_[-3] > 0,
        "rates and times of 0 or more, and a test interval above 0",
    ),
}
