"""From logic to its binary decision diagram: simplify it, and race several variable orders against each other.

The race is run in steps and not in seconds, so the same order wins on every machine, and gives the same bits.
"""

from concurrent.futures import ThreadPoolExecutor

from .bdd import Construction
from .budget import Budget, OverBudget
from .logic import Logic
from .modules import Visits, gather_modules
from .ordering import orders
from .program import Program
from .simplify import simplify
from .table import Diagram

HEAD_START = 2**19
"""The steps that the first order has to itself. Most trees need no more."""
_SHARES = (1, 1 / 3, 1 / 6, 1 / 8)
"""The steps that each order may take, from the one furthest on. Even the last goes on, since a lead can mislead."""
_GROWTH = 1.3


def prepare(logic: Logic, budget: Budget) -> Logic:
    return gather_modules(simplify(logic, budget))


def build(logic: Logic, budget: Budget) -> Diagram:
    modules = Visits(logic).modules
    entrants = (Construction(logic.events, Program(logic, modules, order, budget)) for order in orders(logic, modules))
    field = [next(entrants)]
    steps = HEAD_START + 8 * field[0].program.length
    field[0].advance(steps, budget)
    if not field[0].is_complete:
        field += entrants
        _race(field, steps, budget)
    del field[1:]
    return field[0].finished()


def _race(field: list[Construction], steps: float, budget: Budget) -> None:
    """Until the first in the field is complete. The leader has one core, and the others share a second."""
    with ThreadPoolExecutor(1) as second_core:
        while not field[0].is_complete:
            steps *= _GROWTH
            shares = _SHARES[: len(field)]
            spare = max(budget.memory_bytes - sum(each.table.memory_bytes for each in field), 0) / sum(shares)
            turns = [
                (each, int(steps * share), budget.with_memory(each.table.memory_bytes + spare * share))
                for each, share in zip(field, shares, strict=True)
            ]
            others = second_core.map(_fits, turns[1:])
            leader_fits, others_fit = _fits(turns[0]), list(others)
            if not leader_fits and len(field) == 1:
                raise OverBudget("memory")
            # When the leader needs more memory, it gets the others'.
            field[1:] = [
                each
                for each, fits in zip(field[1:], others_fit, strict=True)
                if each.is_complete or (fits and leader_fits)
            ]
            field.sort(key=lambda each: (-each.instruction, each.steps_before_instruction))
            del turns


def _fits(turn: tuple[Construction, int, Budget]) -> bool:
    """Take a turn. Returns whether there was memory enough."""
    construction, steps, budget = turn
    try:
        construction.advance(steps, budget)
    except OverBudget as error:
        if error.resource == "time":
            raise
        return False
    return True
