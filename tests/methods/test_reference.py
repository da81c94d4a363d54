"""The reference studies, whose tables come from a separate implementation of the methods."""

import csv
import math
from pathlib import Path

import pytest
from support import computed

STUDIES = sorted(path.name for path in (Path(__file__).resolve().parents[3] / "shared" / "studies").glob("*"))


def text(value):
    if isinstance(value, list):
        return " & ".join(sorted(value))
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)


@pytest.mark.parametrize("name", STUDIES or ["none"])
def test_tables_agree(shared, name):
    draft = computed(shared / "studies" / name)
    for path in (shared / "studies" / name / "expected").glob("*.csv"):
        header, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
        keys = [place for place, column in enumerate(header) if column.endswith("*")]
        ours = draft.table(path.name.split(".")[0]).select(column.rstrip("*") for column in header).rows()
        found = {tuple(text(row[place]) for place in keys): row for row in ours}
        assert len(ours) == len(rows), path.name
        for row in rows:
            for wanted, got in zip(row, found[tuple(row[place] for place in keys)], strict=True):
                assert wanted == text(got) or math.isclose(float(wanted), got, rel_tol=1e-6), (path.name, row)
