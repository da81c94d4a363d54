"""Imports point one way."""

import ast
from importlib.util import resolve_name

import pytest
from support import ROOT

LAYERS = ["contracts", "tasks", "store", "report", "flows", "cli"]


def imports(path):
    package = ".".join(["riskloom", *path.relative_to(ROOT).parent.parts])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_knows_only_those_before_it(layer):
    barred = [f"riskloom.{later}." for later in LAYERS[LAYERS.index(layer) + 1 :]] + ["prefect"] * (layer != "flows")
    found = {(path.name, name) for path in (ROOT / layer).rglob("*.py") for name in imports(path)}
    assert found
    assert not {(file, name) for file, name in found if name.startswith(tuple(barred))}
