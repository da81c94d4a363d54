"""Numbers, units, dates and fixed words."""

from datetime import date

import pytest
from ingest.saving import as_text, good, places, sheet


def rates(*cells, header="unit_rate_fit", separator=";"):
    return as_text([["part", header], *([f"P{n}", cell] for n, cell in enumerate(cells))], separator)


def days(*cells):
    return as_text([["date", "units"], *([cell, 1] for cell in cells)])


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1,2E-06", "1.234,5", "1 234,5", "1'234.5", "3,5×10⁻⁶", ",5"], [1.2e-6, 1234.5, 1234.5, 1234.5, 3.5e-6, 0.5]),
        (["1,234", "0,5"], [1.234, 0.5]),
        (["1,234", "0.5"], [1234, 0.5]),
        (["1.234", "1.000.000"], [1234, 1e6]),
        (["0,125", "1234,567", "１２", "12 FIT", "-", "N/A"], [0.125, 1234.567, 12, 12, None, None]),
    ],
)
def test_numbers(tmp_path, cells, values):
    assert good(tmp_path, "parts", rates(*cells))["unit_rate_fit"].to_list() == values


@pytest.mark.parametrize(
    "cell", ["two", "NaN", "inf", "1e999", "1e-999", "-1", "5%", "1,23,4", "1 2", "<5", "1_0", "0x1", "1-2"]
)
def test_what_is_not_a_rate(tmp_path, cell):
    intake = sheet(tmp_path, "parts", rates("1", cell, header="λ (FIT)"))
    assert places(intake.problems) == [(3, "λ (FIT)", cell)]
    assert intake.tables["parts"]["unit_rate_fit"].to_list() == [1, None]
    assert intake.broken == {"parts"}


@pytest.mark.parametrize(
    ("cells", "separator"), [(["1,234"], ","), (["1.234", "7"], ";"), (["1,234", "0,5", "0.5"], ";")]
)
def test_a_number_that_reads_two_ways_is_asked_about(tmp_path, cells, separator):
    (problem,) = sheet(tmp_path, "parts", rates(*cells, separator=separator)).problems
    assert (problem.row, problem.value) == (2, cells[0])
    assert "decimal =" in problem.remedy


def test_the_decimal_setting_settles_it_and_is_held_to(tmp_path):
    intake = sheet(tmp_path, "parts", rates("1.234", "1,234", "0.5"), '[sheets.parts]\ndecimal = ","')
    assert intake.tables["parts"]["unit_rate_fit"].to_list() == [1234, 1.234, None]
    assert places(intake.problems) == [(4, "unit_rate_fit", "0.5")]


def test_quantities_with_three_decimals_are_not_taken_for_thousands(tmp_path):
    (problem,) = sheet(tmp_path, "parts", "part;qty\nP1;1,000\nP2;2,000\n").problems
    assert "decimal =" in problem.remedy


@pytest.mark.parametrize(
    ("header", "fit"),
    [
        *((header, 4) for header in ("FIT", "failure_rate_fit", "Ausfallrate [FIT]", "λ (10⁻⁹/h)", "失效率(FIT)")),
        *(
            (header, 4000)
            for header in ("FPMH", "Failures per million hours", "Failure rate (/10^6 h)", "FailureRateFPMH")
        ),
        *((header, 4000) for header in ("λ [1e-6/h]", "Fail Per E6 Hours", "Failure rate (per 1,000,000 hrs)")),
        *((header, 4e9) for header in ("Failure rate (1/h)", "lambda_per_hour", "λ (h⁻¹)", "Taux de défaillance (/h)")),
        *((header, 2.5e8) for header in ("MTBF", "MTBF (hours)", "mtbf_hours", "MTTF [h]")),
        ("Failure rate (%/1000 h)", 40_000),
        ("Failure rate per year", 4e9 / 8760),
        ("MTBF (years)", 2.5e8 / 8760),
        ("MTBF (million hours)", 250),
    ],
)
def test_a_rate_takes_its_unit_from_its_header(tmp_path, header, fit):
    assert good(tmp_path, "parts", rates(4, header=header))["unit_rate_fit"].to_list() == [fit]


@pytest.mark.parametrize(
    "header",
    [
        "Failure rate",
        "λ",
        "Rate",
        "Failure rate (E-6)",
        "Failure rate (per million cycles)",
        "MTBF (cycles)",
        "FIT x 1000",
        "MTBF (kh)",
    ],
)
def test_a_rate_with_no_known_unit_is_never_guessed(tmp_path, header):
    assert [problem.column for problem in sheet(tmp_path, "parts", rates(4, header=header)).problems] == [header]
    toml = f'[sheets.parts]\ncolumns.unit_rate_fit = "{header}"\nunits.unit_rate_fit = "FPMH"'
    assert good(tmp_path, "parts", rates(4, header=header), toml)["unit_rate_fit"].to_list() == [4000]


@pytest.mark.parametrize(
    "top", ["part,Failure rate\n,FPMH", "part,Failure rate\n-,[1e-6/h]", ",Failure rate\npart,FPMH"]
)
def test_a_unit_in_a_row_of_its_own(tmp_path, top):
    assert good(tmp_path, "parts", f"{top}\nP1,0.3\n")["part", "unit_rate_fit"].rows() == [("P1", 300)]


def test_rows_may_give_their_rates_in_different_columns(tmp_path):
    parts = good(tmp_path, "parts", "part,FIT,MTBF (h)\nP1,5,\nP2,,1000000\n")
    assert parts["unit_rate_fit"].to_list() == [5, 1000]


def test_rates_and_times_in_other_sheets(tmp_path):
    events = good(tmp_path, "events", "Event,λ (1/h),Exposure (years),Probability (%)\nA,2e-7,2,\nB,,,0.5\n")
    assert events["failure_rate_fit", "exposure_hours", "probability"].rows() == [
        (200, 17520, None),
        (None, None, 0.005),
    ]
    text = "Component,FIT,Cycle time (min),MTTFd (h),DC\nK,2439,2,87600,90 %\n"
    parts = good(tmp_path, "safety_components", text)
    assert parts["failure_rate_fpmh", "cycle_seconds", "mttfd_years", "dc_percent"].rows() == [(2.439, 120, 10, 90)]


def test_a_databook_keeps_its_bounds_and_does_not_leak_labels(tmp_path):
    text = "Part type;Quality;Env;FPMH;Hours (E6)\nRelay;Military;GF;< 0,4;2,5\n;;;2;\n;Commercial;;3;\nSeal;;;1;\n"
    assert good(tmp_path, "failure_rates", text)["part_type", "quality", "environment", "is_bound", "hours"].rows() == [
        ("Relay", "Military", "GF", True, 2.5e6),
        ("Relay", "Military", "GF", False, None),
        ("Relay", "Commercial", None, False, None),
        ("Seal", None, None, False, None),
    ]


def test_shares(tmp_path):
    text = "part_type;failure_mode;{}\nRelay;Open;{}\n"
    for header, cell in [("alpha", "25 %"), ("alpha", "%25"), ("α (%)", "25"), ("α (%)", "25%"), ("alpha", "0,250")]:
        assert good(tmp_path, "mode_distributions", text.format(header, cell))["alpha"].to_list() == [0.25]
    for header, cell in [("alpha", "25"), ("α (%)", "0.25")]:
        assert places(sheet(tmp_path, "mode_distributions", text.format(header, cell)).problems) == [(2, header, cell)]


def test_a_coverage_that_looks_like_a_fraction_is_asked_about(tmp_path):
    text = "component,mttfd_years,DC\nK,10,0.99\n"
    assert places(sheet(tmp_path, "safety_components", text).problems) == [(2, "DC", "0.99")]
    for unit, percent in [("fraction", 99), ("%", 0.99)]:
        toml = f'[sheets.safety_components]\nunits.dc_percent = "{unit}"'
        assert good(tmp_path, "safety_components", text, toml)["dc_percent"].to_list() == [percent]


def test_dates_in_every_spelling(tmp_path):
    cells = [
        "2026-02-03",
        "2026/2/3",
        "2026.02.03",
        "03.02.2026",
        "3.2.26",
        "20260203",
        "46056",
        "46056,75",
        "3 Feb 2026",
    ]
    cells += ["03-Feb-26", "February 3rd, 2026", "Tue, 3 Feb 2026", "3 Şubat 2026", "3. Februar 2026", "3 févr. 2026"]
    cells += ["2026年2月3日", "2026-02-03T23:30:00+03:00", "03.02.2026 14:05", "3 Şubat 2026 Salı"]
    assert good(tmp_path, "production", days(*cells))["date"].to_list() == [date(2026, 2, 3)] * len(cells)


@pytest.mark.parametrize(("other", "first"), [("25/02/2026", date(2026, 2, 3)), ("02/25/2026", date(2026, 3, 2))])
def test_the_column_settles_day_and_month(tmp_path, other, first):
    assert good(tmp_path, "production", days("03/02/2026", other))["date"].to_list() == [first, date(2026, 2, 25)]


@pytest.mark.parametrize(
    "cells", [["03/02/2026", "04/02/2026"], ["03/02/2026", "13/02/2026", "02/14/2026"], ["26-02-03", "26-02-04"]]
)
def test_dates_that_cannot_be_settled_are_asked_about(tmp_path, cells):
    (problem,) = sheet(tmp_path, "production", days(*cells)).problems
    assert (problem.row, problem.value) == (2, cells[0])
    order = "ymd" if cells[0].startswith("26") else "dmy"
    intake = sheet(tmp_path, "production", days(*cells), f'[sheets.production]\ndate_order = "{order}"')
    assert intake.tables["production"]["date"][0] == date(2026, 2, 3)


@pytest.mark.parametrize(
    "cell", ["2026-02-30", "2026-13-01", "31/31/2026", "soon", "12", "0026-01-01", "2026-01", "02.25.2026"]
)
def test_what_is_not_a_date(tmp_path, cell):
    assert places(sheet(tmp_path, "production", days("2026-01-01", cell)).problems) == [(3, "date", cell)]


def test_severity_categories(tmp_path):
    cells = {"II": "2", "2 sp": "2SP", "catastrophic": "1", "Minor": "4", "minor R": "4R", "IV-SH": "4SH", "1.0": "1"}
    cells |= {"Cat. III": "3", "2 - Critical": "2", "1 (SP)": "1SP", "IIR": "2R"}
    cells |= dict.fromkeys(["5", "2X", "-1", "1-2", "1.5", "1 - Minor", "I/I I", "I/II", "0"])
    text = as_text(
        [["mode_id", "item", "failure_mode", "severity"], *([f"M{n}", "P", "Open", c] for n, c in enumerate(cells))]
    )
    intake = sheet(tmp_path, "failure_modes", text)
    assert dict(zip(cells, intake.tables["failure_modes"]["severity"], strict=True)) == cells
    assert [problem.value for problem in intake.problems] == [cell for cell, category in cells.items() if not category]


def test_fixed_words(tmp_path):
    causes = good(tmp_path, "causes", "Hata;Hata Sınıfı\nA;A80\nB;b 40\nC;BLİTZ\n")
    assert causes["severity_class"].to_list() == ["A", "B", "Blitz"]
    functions = good(tmp_path, "safety_functions", "Safety function,S,F,P,Cat\nStop,s2,2,possible,Cat. 3\n")
    assert functions["injury", "exposure", "avoidance", "category"].rows() == [("S2", "F2", "P1", "3")]
    groups = good(tmp_path, "ccf_groups", "group;model;factors\nG;Alpha factor;0,9 0,1\nH;MGL;0.1, 20%\n")
    assert groups["model", "factors"].rows() == [("alpha", [0.9, 0.1]), ("mgl", [0.1, 0.2])]


def test_voting_gates(tmp_path):
    text = "gate,type,inputs\nA,OR gate,x y\nB,2/3,x y z\nC,2oo3,x;y;z\nD,at least 2,x y z\nE,2/4,x y z\nF,≥1,x y\n"
    intake = sheet(tmp_path, "gates", text)
    assert intake.tables["gates"]["type", "k"].rows() == [("or", None), *[("atleast", 2)] * 4, ("or", None)]
    assert places(intake.problems) == [(6, "type", "2/4")]


def test_all_faults_come_at_once_under_the_users_headers(tmp_path):
    intake = sheet(tmp_path, "parts", "Title\n\nTeil;Anzahl;FIT\nP1;two;1\n;1;-3\np1;2.5;#REF!\n")
    assert set(places(intake.problems)) == {
        *[(4, "Anzahl", "two"), (5, "Teil", None), (5, "FIT", "-3")],
        *[(6, "Anzahl", "2.5"), (6, "FIT", "#REF!"), (6, "Teil", "p1")],
    }
    assert len(intake.problems) == 6


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("failure_rates", "part_type,failures,Hours (M)"),
        ("failure_rates", "part_type,failures,Operating time"),
        ("events", "event,error_factor,Probability per hour"),
        ("safety_components", "component,DC,B10d (M)"),
        ("safety_components", "component,DC,MTTFd (cycles)"),
    ],
)
def test_other_units_are_never_guessed_either(tmp_path, name, text):
    assert places(sheet(tmp_path, name, text + "\nA,2,1\n").problems) == [(1, text.split(",")[-1], None)]


def test_a_bound_in_a_second_column_of_rates(tmp_path):
    table = good(tmp_path, "failure_rates", "part_type,FPMH,FIT\nRelay,2,\nSeal,,<400\n")
    assert table["failure_rate_fpmh", "is_bound"].rows() == [(2, False), (0.4, True)]
