import re

import polars as pl
from hypothesis import given
from hypothesis import strategies as st
from support import computed, problems, riskloom

from riskloom.contracts.names import fold
from riskloom.contracts.spelling import folded


def test_the_templates_read_cleanly_and_take_rows(tmp_path):
    riskloom("init", tmp_path / "new")
    (problem,) = problems(tmp_path / "new")
    assert problem.rule == "has nothing to compute"
    with (tmp_path / "new/opinions.csv").open("a") as sheet:
        sheet.write("Ada,Slip,low\n")
    settings = tmp_path / "new/study.toml"
    before = computed(tmp_path / "new")
    assert (before.table("fuzzy_probabilities").height, before.table("findings").height) == (1, 0)
    # With every commented default taken into use, nothing is different.
    settings.write_text(re.sub(r"(?m)^# (\[.*\]|\w+ = [^…\n]*)$", r"\1", settings.read_text()))
    assert "\nzeta = 0.5" in settings.read_text()
    assert computed(tmp_path / "new").settings == before.settings


def test_init_never_overwrites(tmp_path):
    (tmp_path / "parts.csv").write_text("mine")
    assert "not empty" in riskloom("init", tmp_path, "--from", "reaction-wheel", code=2).stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


@given(st.lists(st.text(" aAiIİıßŞ\t\u00a0R1/", max_size=6) | st.text(" aAiIR1/", max_size=6), min_size=1, max_size=3))
def test_a_column_folds_as_its_names_do(names):
    assert pl.DataFrame({"name": names}).select(folded("name")).to_series().to_list() == list(map(fold, names))
