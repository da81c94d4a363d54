"""From logic to its binary decision diagram."""

from .bdd import Construction
from .budget import Budget
from .logic import Logic
from .modules import Visits, gather_modules
from .ordering import orders
from .program import Program
from .simplify import simplify
from .table import Diagram


def prepare(logic: Logic, budget: Budget) -> Logic:
    return gather_modules(simplify(logic, budget))


def build(logic: Logic, budget: Budget) -> Diagram:
    modules = Visits(logic).modules
    construction = Construction(logic.events, Program(logic, modules, next(orders(logic, modules)), budget))
    while not construction.advance(min(construction.steps + 500, 2**20), budget.memory_bytes):
        budget.check()
    return construction.finished()
