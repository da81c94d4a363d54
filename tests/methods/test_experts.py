import numpy as np
import pytest
from pytest import approx
from support import by_key, computed, problems, study, subjects

from riskloom.contracts.settings import Elicitation
from riskloom.contracts.sheets.experts import Experts, Opinions
from riskloom.tasks.experts.onisawa import onisawa
from riskloom.tasks.experts.pooling import TRAPEZOIDS, pool, possibility
from riskloom.tasks.experts.weights import expert_weights

OPINIONS = "expert,event,rating\nA,Slip,low\nB,Slip,low\nC,Slip,high\nA,Lapse,medium"


@pytest.mark.parametrize(
    ("fact", "column", "points"),
    [
        ("experience_years", "experience_points", {4.9: 1, 5: 2, 10: 2, 10.5: 3, 20: 3, 21: 4, 30: 4, 31: 5}),
        ("age", "age_points", {29: 1, 30: 2, 35: 2, 36: 3, 39: 3, 40: 4, 50: 4, 51: 5}),
    ],
)
def test_the_rubrics_edges(fact, column, points):
    panel = Experts.of([{"expert": str(value), fact: float(value)} for value in points])
    assert expert_weights(panel, Opinions.blank(), Elicitation())["expert_weights"][column].to_list() == list(
        points.values()
    )


def test_similarity_pooling_by_hand():
    # low and high agree by 0.4, so the summed agreements are 1.4, 1.4 and 0.8.
    shares = (np.array([0.25, 0.25, 0.5]) + np.array([1.4, 1.4, 0.8]) / 3.6) / 2
    assert pool(np.array([1, 1, 5]), np.array([1.0, 1, 2]), "similarity") == approx(shares @ TRAPEZOIDS[[1, 1, 5]])


@pytest.mark.parametrize("corners", TRAPEZOIDS.tolist())
def test_the_centroid_agrees_with_integration(corners):
    a, b, c, d = corners
    x = np.linspace(0, 1, 200_001)
    height = np.interp(x, [a - 1e-12, b, c, d + 1e-12], [0, 1, 1, 0])
    assert possibility(np.array(corners), "centroid") == approx((x * height).sum() / height.sum(), abs=1e-5)


def test_onisawa():
    assert onisawa([0, 0.5, 1]).tolist() == approx([0, 10**-2.301, 1])


def test_skipped_questions_disagreement_and_leaving_one_out(tmp_path):
    draft = computed(study(tmp_path, opinions=OPINIONS))
    assert draft.table("expert_weights")["weight"].to_list() == approx([1 / 3] * 3)
    slip, lapse = draft.table("fuzzy_probabilities").to_dicts()
    assert (slip["b"], slip["disagreement"], slip["most_influential"]) == (approx(0.4), approx(0.4), "C")
    low_alone = (0.3 / 1.1 + 1 - 0.9 / 1.1) / 2
    assert (slip["leave_one_out_low"], slip["leave_one_out_high"]) == approx(onisawa([low_alone, 0.5]).tolist())
    assert (lapse["expert_count"], lapse["probability"], lapse["disagreement"]) == (1, approx(10**-2.301), None)


def test_own_positions_and_stated_scores(tmp_path):
    experts = """
        expert,position,experience_years,education,age,score
        A,Welder,12,BSc,45,
        B,engineer,3,MSc,28,9
        C,engineer,3,MSc,28,12
    """
    folder = study(tmp_path, experts=experts, opinions=OPINIONS)
    (problem,) = problems(folder)
    assert 'position_scores = { "Welder" = 3 }' in problem.remedy
    draft = computed(folder, "elicitation.position_scores.welder=4")
    assert by_key(draft, "expert_weights", "expert")["A"]["weight"] == approx(14 / 35)
    assert subjects(draft, "stated_score") == ["C"]


def test_a_missing_fact_is_never_scored_as_zero(tmp_path):
    (problem,) = problems(study(tmp_path, experts="expert,position,age\nA,engineer,40\nB,engineer,"))
    assert (problem.row, problem.column) == (3, "age")
