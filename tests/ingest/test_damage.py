"""Damaged and oversized files give a result or a located problem, and never an exception."""

import io
import tempfile
import zipfile
from functools import cache
from pathlib import Path

import openpyxl
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ingest.samples import SAMPLES
from ingest.saving import WORKBOOKS, as_text, read_all, sheet, write

from riskloom.tasks.ingest.files import limits
from riskloom.tasks.ingest.settings_file import read_settings

SPLINTERS = [b'"', b",", b";", b"\n", b"\r", b"\x00", b"\xff", b"Total", b"-", b"9" * 30, b"e9", b"%", b"<", b"[", b"="]
DAMAGE = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 40), st.sampled_from(SPLINTERS) | st.binary(max_size=4)),
    min_size=1,
    max_size=4,
)
SETTINGS = b'name = "A"\n[grey]\nzeta = 0.4\nweights = { occurrence = 4, severity = 5, detection = 1 }\n'
SETTINGS += b"[line.stations]\nA = 2\n"


def damaged(content, damage):
    for where, length, splinter in damage:
        start = int(where * len(content))
        content = content[:start] + splinter + content[start + length :]
    return content


def overwritten(content, damage):
    """Damage that moves nothing, so that a binary file's offsets still lead somewhere."""
    return damaged(content, [(where, len(splinter), splinter) for where, _, splinter in damage])


def check(file, content):
    with tempfile.TemporaryDirectory() as scratch:
        write(Path(scratch), {file: content})
        intake, logs = read_all(Path(scratch))
    problems = [problem for result in (intake, *logs) for problem in result.problems]
    assert problems or intake.tables or intake.findings.height or logs[0].readings
    assert all(problem.file == file and problem.rule and problem.remedy for problem in problems)


@cache
def saved(suffix):
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, f"a.{suffix}")
        if suffix == "parquet":
            pl.DataFrame(SAMPLES["defects"][1:], SAMPLES["defects"][0], orient="row").write_parquet(path)
        else:
            WORKBOOKS[suffix](path, {"defects": SAMPLES["defects"]}, [(1, 2, 2, 2)], [(1, 5)])
        return path.read_bytes()


@settings(max_examples=150)
@given(st.sampled_from(list(SAMPLES)), DAMAGE)
def test_damaged_text(name, damage):
    check(f"{name}.csv", damaged(as_text(SAMPLES[name]).encode(), damage))


@settings(max_examples=80)
@given(st.sampled_from([*WORKBOOKS, "parquet"]), DAMAGE, st.sampled_from([damaged, overwritten]))
def test_damaged_containers(suffix, damage, spoil):
    check(f"defects/a.{suffix}", spoil(saved(suffix), damage))


@given(st.sampled_from(["xlsx", "ods"]), DAMAGE)
def test_damage_within_a_workbook(suffix, damage):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(saved(suffix))) as whole, zipfile.ZipFile(out, "w") as spoilt:
        for name in whole.namelist():
            is_table = name.endswith(("sheet1.xml", "content.xml"))
            spoilt.writestr(name, overwritten(whole.read(name), damage) if is_table else whole.read(name))
    check(f"defects/a.{suffix}", out.getvalue())


@given(damage=DAMAGE)
def test_damaged_settings(tmp_path, damage):
    write(tmp_path, {"study.toml": damaged(SETTINGS, damage)})
    usable, problems = read_settings(tmp_path)
    assert usable.name
    assert all(problem.file == "study.toml" and problem.line for problem in problems)


@pytest.mark.parametrize(
    ("content", "rule"),
    [
        ("", "is empty"),
        (",,\n \n", "is empty"),
        ("<html><table>", "is a web page"),
        ("part" + ",x" * limits.COLUMNS, "has 2,001 columns"),
        ("part\n" + "P1\n" * 200 + "," * limits.COLUMNS, "has 2,001 columns"),
        ("part\n" + "x" * (limits.CELL_CHARACTERS + 1), "more than 131,072 characters"),
    ],
    ids=range(6),
)
def test_files_that_are_refused(tmp_path, content, rule):
    assert rule in sheet(tmp_path, "parts", content).problems[0].rule


def test_files_past_the_limits_of_size(tmp_path, monkeypatch):
    write(tmp_path, {"trees/a.xml": "", "parts.csv": "", "fmea.xlsx": saved("xlsx")})
    for file, most in [("trees/a.xml", limits.XML_BYTES), ("parts.csv", limits.FILE_BYTES)]:
        with (tmp_path / file).open("wb") as sparse:
            sparse.truncate(most + 1)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    intake = read_all(tmp_path)[0]
    assert ["the limit of" in problem.rule for problem in intake.problems] == [True] * 3
    assert intake.broken == {"trees", "parts", "fmea"}


def test_a_stray_cell_in_a_far_corner_is_refused_before_it_is_laid_out(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["AMJ1048576"] = "part", "x"
    book.save(tmp_path / "parts.xlsx")
    assert "spans 1,048,576 rows" in read_all(tmp_path)[0].problems[0].rule
