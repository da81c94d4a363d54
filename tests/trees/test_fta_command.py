"""riskloom fta, and the engine at industrial size."""

import csv
import json
import subprocess
import sys
from decimal import Decimal

import pytest
from pytest import approx
from trees.tree_study import Study, opsa, refs, xml_event, xml_gate

from riskloom.tasks.trees.diagrams import compiler, solver, table
from riskloom.tasks.trees.files import Request, solve_files
from riskloom.tasks.trees.solution import Limits

RUN = """
import sys
from riskloom.cli.main import main
try:
    main()
finally:
    assert not {"polars", "pandera", "prefect"} & set(sys.modules)
"""


def fta(*arguments):
    return subprocess.run([sys.executable, "-c", RUN, "fta", *arguments], capture_output=True, encoding="utf-8")


@pytest.fixture
def halves(tmp_path):
    gates = opsa(xml_gate("[red]Top", f"<or>{refs('A Both')}</or>"), xml_gate("Both", f"<and>{refs('B C')}</and>"))
    (tmp_path / "gates.xml").write_text(gates)
    (tmp_path / "data.xml").write_text(opsa(*(xml_event(name, 0.1) for name in "ABC")))
    return tmp_path / "gates.xml", tmp_path / "data.xml"


def test_a_model_in_two_files(halves):
    shown = fta(*halves, "--merge", "--cut-sets", "5", "--importance").stdout
    assert all(text in shown for text in ("[red]Top", "0.109", "B & C", "fussell_vesely"))
    (both,) = json.loads(fta(*halves, "--merge", "--top", "Both", "--importance", "--format", "json").stdout)
    assert (both["probability"], both["cut_set_count"], both["importance"][0]["rrw"]) == (approx(0.01), 1, "inf")


def test_bad_input_exits_2(halves):
    run = fta(*halves, "missing.xml")
    assert run.returncode == 2
    assert all(text in " ".join(run.stderr.split()) for text in ("line 2", "no gate is defined", "cannot be read"))


def test_every_reference_figure(shared):
    rows = [
        row for row in csv.DictReader((shared / "trees/expected.csv").read_text().splitlines()) if row["probability"]
    ]
    answers = json.loads(fta(*(shared / "trees" / row["file"] for row in rows), "--format", "json").stdout)
    for row, answer in zip(rows, answers, strict=True):
        expected = Decimal(row["probability"])
        last_digit = 10.0 ** expected.as_tuple().exponent if expected else 0
        assert answer["top_event"] == row["top_event"]
        assert answer["probability"] == approx(float(expected), rel=0, abs=last_digit * 0.51), row["file"]
        # The one count that the table leaves out is the figure published with the Aralia trees.
        assert answer["cut_set_count"] == int(row["cut_set_count"] or 26_299_506), row["file"]


def grid(side):
    """Made up: the top occurs when two neighbours in a square grid both fail. Its diagram doubles with each row."""
    cells = [(x, y) for x in range(side) for y in range(side)]
    pairs = [
        f"e{x}_{y} e{x + dx}_{y + dy}" for x, y in cells for dx, dy in ((0, 1), (1, 0)) if max(x + dx, y + dy) < side
    ]
    formula = "".join(f"<and>{refs(pair)}</and>" for pair in pairs)
    return opsa(xml_gate("Top", f"<or>{formula}</or>"), *(xml_event(f"e{x}_{y}", 0.01) for x, y in cells))


def no_neighbours_fail(side, p=0.01):
    """The same by a transfer matrix, row after row."""
    rows = {r: p ** r.bit_count() * (1 - p) ** (side - r.bit_count()) for r in range(2**side) if not r & r >> 1}
    reach = dict(rows)
    for _ in range(side - 1):
        reach = {r: chance * sum(reach[above] for above in rows if not r & above) for r, chance in rows.items()}
    return sum(reach.values())


def test_racing_collecting_and_interpreting_change_no_answer(tmp_path, monkeypatch):
    (tmp_path / "grid.xml").write_text(grid(7))
    monkeypatch.setattr(solver, "HEAD_START", 0)
    monkeypatch.setattr(table, "_COLLECT_FROM", 1)
    answers = []
    for steps in (0, 10**12):
        monkeypatch.setattr(compiler, "INTERPRETED_STEPS", steps)
        answers += solve_files([tmp_path / "grid.xml"], Request(False, [], 1, False, 5, True, Limits(60, 500)))[0]
    compiled, interpreted = answers
    assert (compiled.interval.lower, compiled.cut_sets.by_size) == (approx(1 - no_neighbours_fail(7)), [0, 0, 84])
    assert (compiled.interval, compiled.importance) == (interpreted.interval, interpreted.importance)


def test_out_of_time_gives_bounds_that_are_marked_as_bounds():
    tables = Study(xml=[grid(8)], time_limit_seconds=1e-9).tables()
    top = tables["top_events"].row(0, named=True)
    assert (top["probability"], top["is_exact"], top["cut_set_count"], top["is_truncated"]) == (None, False, None, True)
    assert 0 < top["lower_bound"] < 1 - no_neighbours_fail(8) < top["upper_bound"] < 1
    assert "Raise fault_tree.time_limit_seconds" in tables["findings"]["message"][0]


def test_an_independent_event_scales_the_bounds():
    alone, beside = (
        Study(gates, {"Demand": 1e-3}, xml=[grid(8)], time_limit_seconds=1e-9).tables(checked=False)["top_events"]
        for gates in ({}, {"Harm": "and Top Demand"})
    )
    assert beside["upper_bound"].item() == approx(alone["upper_bound"].item() * 1e-3)


def test_out_of_memory_says_so(tmp_path):
    (tmp_path / "grid.xml").write_text(grid(40))
    run = fta(tmp_path / "grid.xml", "--memory-limit", "64", "--time-limit", "20")
    assert "bounds only" in run.stdout
    assert "Raise --memory-limit" in run.stderr


def test_machine_code_is_cached_where_it_can_be_and_damage_is_noticed(tmp_path, monkeypatch):
    (tmp_path / "a file").touch()
    monkeypatch.setattr(compiler, "_folders", lambda: [tmp_path / "a file" / "unwritable", tmp_path])
    monkeypatch.setattr(compiler, "INTERPRETED_STEPS", 0)

    def double(number: int) -> int:
        return 2 * number

    assert compiler.Kernel(double)(1, 4) == 8
    (cached,) = tmp_path.glob("*.kernel")
    assert compiler.Kernel(double)(1, 5) == 10
    cached.write_bytes(cached.read_bytes()[:100])
    assert compiler.Kernel(double)(1, 6) == 12
    assert cached.stat().st_size > 100
