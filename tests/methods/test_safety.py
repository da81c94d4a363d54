import polars as pl
import pytest
from pytest import approx
from support import by_key, computed, example, problems, study, subjects

from riskloom.contracts.settings import FaultTree
from riskloom.tasks.safety.levels import safety_levels
from riskloom.tasks.safety.standard import dc_avg, dc_band, level_by_pfhd, level_reached
from riskloom.tasks.safety.subsystems import level_in_series

FUNCTION = "safety_function,injury,exposure,avoidance\nStop,S2,F2,P2"


@pytest.mark.parametrize(
    ("category", "dc", "levels"),
    [
        ("B", 99, "-abb"),
        ("1", 0, "---c"),
        ("2", 59.9, "----"),
        ("2", 60, "-abc"),
        ("2", 90, "-bcd"),
        ("3", 89.9, "-bcd"),
        ("3", 99, "-cdd"),
        ("4", 98.9, "----"),
        ("4", 99, "---e"),
    ],
)
def test_the_category_table(category, dc, levels):
    assert "".join(level_reached(category, years, dc, 65).pl or "-" for years in (2.9, 3, 10, 30)) == levels


def test_every_reason_for_no_level_is_given():
    level, reason = level_reached("4", 20, 95, 60)
    assert level is None
    assert all(words in reason for words in ("score of 65 (it is 60)", "high DCavg", "MTTFd of 30 years"))


def test_three_components_at_99_percent_are_high():
    assert {dc_band(dc_avg([(99, years), (99, 7), (99, 13.1)])) for years in range(3, 200)} == {"high"}


def test_pfhd_bands_exclude_their_ceilings():
    assert [level_by_pfhd(rate) for rate in (9e-8, 1e-7, 1e-6, 3e-6, 1e-5, 1e-4)] == ["e", "d", "c", "b", "a", None]


@pytest.mark.parametrize(
    ("levels", "expected"), [("eee", "e"), ("eeee", "d"), ("dcc", "c"), ("ccc", "b"), ("aaaa", None), ("ddde", "d")]
)
def test_subsystems_in_series(levels, expected):
    assert level_in_series(pl.DataFrame({"pl": list(levels), "subsystem": "S", "reason": ""})).pl == expected


def test_components_by_hand(tmp_path):
    sheet = """
        component,b10d,days_per_year,hours_per_day,cycle_seconds,failure_rate_fpmh,safe_percent,dc_percent
        Valve,1000000,250,8,36,,,90
        Card,,,,,2,50,80
    """
    draft = computed(study(tmp_path, safety_components=sheet))
    valve, card = draft.table("component_safety").to_dicts()
    assert (valve["mttfd_years"], valve["t10d_years"]) == approx((50, 5))
    assert (card["undetected_rate_per_hour"], card["safe_failure_fraction_percent"]) == approx(
        (2e-7, 90), rel=1e-9, abs=0
    )
    assert subjects(draft, "t10d_under_20_years") == ["Valve"]


def test_category_4_has_the_higher_cap(tmp_path):
    subsystems = "safety_function,subsystem,category,ccf_score,channel,component\n" + "\n".join(
        f"Stop,Cat {category},{category},70,{channel},Relay" for category in "34" for channel in "12"
    )
    components = "component,mttfd_years,dc_percent\nRelay,4000,99"
    draft = computed(study(tmp_path, safety_components=components, safety_functions=FUNCTION, subsystems=subsystems))
    assert draft.table("subsystem_levels")["mttfd_years"].to_list() == approx([100, 2500])
    (level,) = draft.table("safety_levels").to_dicts()
    assert (level["pl"], level["meets_requirement"], "in Cat 3" in level["reason"]) == ("d", False, True)


def test_the_tree_route_sees_sets_that_are_not_listed(tmp_path):
    sheets = {
        "safety_components": "component,mttfd_years,dc_percent\nA,100,99\nB,300,60",
        "safety_functions": "safety_function,injury,exposure,avoidance,category,ccf_score,top_event\n"
        "Stop,S1,F1,P1,3,70,inner",
        "gates": "gate,type,inputs\nOUTER,and,INNER X\nINNER,or,A B",
        "events": "event,source,probability\nA,component:A,\nB,component:B,\nX,,0.5",
    }
    draft = computed(study(tmp_path, "[fault_tree]\nexposure_hours = 10\nmax_cut_sets = 1", **sheets))
    level = by_key(draft, "safety_levels", "route")["fault_tree"]
    assert (level["mttfd_years"], level["dc_avg_percent"], level["pl_by_pfhd"]) == (approx(75), approx(89.25), "c")
    assert "A, B" in by_key(draft, "findings", "rule")["single_fault"]["message"]


def test_a_function_needs_a_route(tmp_path):
    assert [(p.file, p.row) for p in problems(study(tmp_path, safety_functions=FUNCTION))] == [
        ("safety_functions.csv", 2)
    ]


def test_no_level_is_claimed_when_the_cut_sets_are_not_known(tmp_path):
    draft = computed(example("robot-line", tmp_path))
    tables = {
        name: draft.table(name)
        for name in ("safety_functions", "subsystem_levels", "component_safety", "event_probabilities")
    }
    tops = draft.table("top_events").with_columns(cut_set_count_digits=pl.lit(None, pl.String))
    found = safety_levels(
        **tables, top_events=tops, importance=draft.table("importance").clear(), fault_tree=FaultTree(), mission_hours=1
    )
    assert found["safety_levels"]["pl", "dc_avg_percent", "meets_requirement"].unique().rows() == [(None, None, False)]
    assert "beyond the budget" in found["safety_levels"]["reason"][0]


def test_whatever_can_flatter_a_level_is_a_finding(tmp_path):
    sheets = {
        "safety_components": "component,mttfd_years,dc_percent\nV,4,90",
        "safety_functions": "safety_function,injury,exposure,avoidance,category,ccf_score,top_event\nF,S1,F1,P1,2,70,T",
        "subsystems": "safety_function,subsystem,category,channel,component\nF,S,2,main,V\nF,S,2,test,V",
        "gates": "gate,type,inputs\nT,and,A B",
        "events": "event,source,failure_rate_fit,exposure_hours\nA,component:V,,1000\nB,,5000,",
    }
    found = by_key(computed(study(tmp_path, "mission_hours = 175200", **sheets)), "findings", "rule")
    assert (found["exposures_differ"]["message"][-2], found["dc_avg_incomplete"]["message"][-2]) == ("A", "B")
    assert found["channels_not_redundant"]["subject"] == "F/S"
