"""What only workbooks have: tabs, merged cells, formats and formulas."""

import openpyxl
import pytest
import xlsxwriter
from ingest.saving import WORKBOOKS, places, read_all, save_xlsx, write

PARTS = [["part", "FIT"], ["P1", 5]]


@pytest.mark.parametrize("suffix", WORKBOOKS)
def test_merged_cells_always_fill(tmp_path, suffix):
    rows = [
        ["Failure mode", "Ratings", None, None, "After action", None, None],
        [None, "S", "O", "D", "S", "O", "D"],
        ["Crack", 8, 3, 4, 7, 2, 1],
        [None, None, 5, 6, None, 1, 1],
    ]
    merges = [(0, 0, 1, 0), (0, 1, 0, 3), (0, 4, 0, 6), (2, 0, 3, 0), (2, 1, 3, 1), (2, 4, 3, 4)]
    WORKBOOKS[suffix](tmp_path / f"fmea.{suffix}", {"Sheet1": rows}, merges)
    fmea = read_all(tmp_path)[0].tables["fmea"]
    assert fmea["failure_mode", "severity", "occurrence", "severity_after", "source_row"].row(1) == (
        "Crack",
        8,
        5,
        7,
        4,
    )


@pytest.mark.parametrize("suffix", WORKBOOKS)
def test_percentages_errors_and_stored_numbers(tmp_path, suffix):
    rows = [["component", "DC", "FPMH"], ["A", 0.993, 2.439], ["B", 90, "0,5"], ["C", 0.07, "#REF!"]]
    WORKBOOKS[suffix](tmp_path / f"safety_components.{suffix}", {"Data": rows}, percent=[(1, 1), (3, 1)])
    intake = read_all(tmp_path)[0]
    assert intake.tables["safety_components"]["dc_percent", "failure_rate_fpmh"].rows() == [
        (99.3, 2.439),
        (90, 0.5),
        (7, None),
    ]
    assert [(p.tab, p.row, p.column, p.value) for p in intake.problems] == [("Data", 4, "FPMH", "#REF!")]


def test_a_formula_needs_its_stored_value(tmp_path):
    save_xlsx(tmp_path / "parts.xlsx", {"A": [["part", "FIT", "Price"], ["P1", "=2+3", "=1"]]})
    (problem,) = read_all(tmp_path)[0].problems
    assert (problem.row, problem.column, "formula" in problem.rule) == (2, "FIT", True)
    for stored, rate in [(5, 5), (0, None)]:
        with xlsxwriter.Workbook(tmp_path / "parts.xlsx") as book:
            tab = book.add_worksheet()
            tab.write_row(0, 0, PARTS[0])
            tab.write(1, 0, 7, book.add_format({"num_format": "000"}))
            tab.write_formula(1, 1, "=2+3", None, stored)
        intake = read_all(tmp_path)[0]
        assert intake.tables["parts"]["part", "unit_rate_fit"].rows() == [("007", rate)]
        assert len(intake.problems) == (rate is None)


def test_the_tab_with_the_table_is_found(tmp_path):
    save_xlsx(tmp_path / "Parts.XLSX", {"Cover": [["Made up"]], "Rev B": PARTS, "Rev A": PARTS, "Signal": [["x"]]})
    assert "Rev B, Rev A" in read_all(tmp_path)[0].problems[0].rule
    book = openpyxl.load_workbook(tmp_path / "Parts.XLSX")
    book["Rev A"].sheet_state = "hidden"
    book.save(tmp_path / "Parts.XLSX")
    intake = read_all(tmp_path)[0]
    assert intake.tables["parts"]["source_tab"].to_list() == ["Rev B"]
    assert intake.findings["subject"].to_list() == ["Cover", "Rev A", "Signal"]
    assert "sheet signals" in intake.findings["message"][2]


def test_settings_name_the_file_the_tab_and_the_headers(tmp_path):
    save_xlsx(tmp_path / "AMDEC ligne 4.xlsx", {"Analyse": [["Panne", "Note client", "F", "D"], ["Fuite", 8, 3, 4]]})
    toml = '[sheets.fmea]\nfile = "AMDEC ligne 4.xlsx"\nsheet = "{}"\n'
    toml += 'columns = {{ failure_mode = "Panne", severity = "{}" }}'
    write(tmp_path, {"study.toml": toml.format("Analyse", "Note client")})
    intake = read_all(tmp_path)[0]
    assert intake.tables["fmea"]["severity", "occurrence", "detection"].rows() == [(8, 3, 4)]
    assert intake.readings[0].columns == {
        "failure_mode": "Panne",
        "severity": "Note client",
        "occurrence": "F",
        "detection": "D",
    }
    write(tmp_path, {"study.toml": toml.format("Analyze", "Note client")})
    assert 'Did you mean "Analyse"' in read_all(tmp_path)[0].problems[0].remedy
    write(tmp_path, {"study.toml": toml.format("Analyse", "Note clint")})
    assert (1, None, "Note clint") in places(read_all(tmp_path)[0].problems)


def test_text_with_a_workbooks_suffix(tmp_path):
    write(tmp_path, {"parts.xls": "part\tFIT\nP1\t5\n"})
    assert read_all(tmp_path)[0].tables["parts"]["unit_rate_fit"].to_list() == [5]
