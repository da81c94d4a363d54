"""Variable orders."""

from collections.abc import Iterator

from ..model import post_order
from .logic import Logic


def orders(logic: Logic, modules: set[int]) -> Iterator[list[int]]:
    walk = post_order(
        sorted((r >> 1 for r in logic.roots), reverse=True), lambda node: [x >> 1 for x in logic.inputs[node]]
    )
    yield [node for node in walk if 0 < node <= logic.events or node in modules]
