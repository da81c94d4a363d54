"""What users stored with a release opens, whole, in every later one."""

import gzip
import shutil
from pathlib import Path

import duckdb
import pytest
from pytest import approx
from support import example, riskloom, store

from riskloom.contracts.problems import InputError, RunError
from riskloom.report.page import write_report
from riskloom.store import database
from riskloom.store.results import Results

# dosing-unit in two versions: as shipped, then with ten of P07 and the label "More seals". Never make it anew.
FORMAT_1 = Path(__file__).with_name("format-1.duckdb.gz")


@pytest.fixture
def inherited(tmp_path):
    folder = example("dosing-unit", tmp_path)
    (folder / "results").mkdir()
    (folder / "results/results.duckdb").write_bytes(gzip.decompress(FORMAT_1.read_bytes()))
    return folder


def contents(folder):
    with Results(folder) as results:
        return [{name: results.version(n).table(name).rows() for name in sorted(results.tables)} for n in (1, 2)]


def test_format_1_opens_and_grows(inherited):
    with Results(inherited) as results:
        assert results.version(1).table("top_events")["probability"].item() == approx(0.003869382398)
        assert results.version(2).table("defects").height == 500
        assert results.version(2).facts["label"] == "More seals"
        assert write_report(results.version()).stat().st_size > 10_000
    assert "quantity 4 → 10" in riskloom("diff", inherited).stdout
    before = contents(inherited)
    assert store(inherited) == 3
    assert [{name: version[name] for name in before[0]} for version in contents(inherited)] == before


def test_an_older_format_is_migrated(inherited, monkeypatch):
    monkeypatch.setattr(database, "FORMAT", database.FORMAT + 1)
    monkeypatch.setitem(
        database.MIGRATIONS, database.FORMAT - 1, lambda c: c.execute("update store.runs set label = 'moved'")
    )
    store(inherited)
    with Results(inherited) as results:
        assert results.rows("select format_version from store.format") == [{"format_version": database.FORMAT}]
        assert results.version(1).facts["label"] == "moved"


@pytest.mark.parametrize("beside_a_master", [False, True])
def test_a_newer_format_is_refused_and_left_alone(inherited, beside_a_master):
    path = inherited / "results/results.duckdb"
    if beside_a_master:
        store(inherited)
    with duckdb.connect(path) as writer:
        writer.execute("update store.format set format_version = 99")
    before = path.read_bytes()
    with pytest.raises(InputError, match="format 99"):
        store(inherited)
    assert path.read_bytes() == before


def test_a_file_that_is_not_ours_is_left_alone(inherited):
    path = shutil.copyfile(inherited / "parts.csv", inherited / "results/results.duckdb")
    with pytest.raises(RunError, match="cannot be read"):
        store(inherited)
    assert path.read_bytes() == (inherited / "parts.csv").read_bytes()
