import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.compare.scores import merits_of, score_sites, unbeaten_rows
from engine.compare.study import compare_sites
from engine.compare.tables import score_arithmetic, scores_table
from engine.project.project import Comparison, Project
from engine.resource.settings import Breakwater

# Anastas's Table 18: energy, COV and highest Hs of São Roque, Madalena, Sines West, Sines East, Paul do Mar.
ANASTAS = np.array(
    [[5742, 1.35, 11.3], [13023, 0.97, 4.1], [20753, 1.11, 7.5], [6185, 1.75, 6.8], [4041, 1.83, 6.4]]
)


def test_the_papers_two_finalists_are_the_unbeaten_sites():
    assert unbeaten_rows(ANASTAS).tolist() == [False, True, True, False, False]
    assert merits_of(ANASTAS)[2] == pytest.approx([1, 0.97 / 1.11, 4.1 / 7.5])


@given(
    st.lists(st.lists(st.integers(0, 4), min_size=3, max_size=3), min_size=1, max_size=6),
    st.lists(st.floats(0.05, 1), min_size=3, max_size=3),
)
def test_some_top_scorer_is_unbeaten_whatever_the_weights(rows, weights):
    values = np.array(rows, float)
    totals = merits_of(values) @ weights
    assert unbeaten_rows(values)[np.isclose(totals, totals.max())].any()


@pytest.mark.parametrize(
    ("weights", "winner"), [((1, 0, 0), "Wild"), ((0, 0, 1), "Calm"), ((0, 0, 0), "Calm")]
)
def test_the_weights_choose_the_site(steady_site, weights, winner):
    sites = (steady_site("Calm", 1.0, 1.5), steady_site("Wild", 1.5, 3.0))
    scores = score_sites(compare_sites(Project(sites, comparison=Comparison(*weights))))
    assert scores.candidates[0].site.name == winner
    assert scores.unbeaten.all()


def test_the_arithmetic_is_shown(steady_site):
    # Twice the height: four times the energy, the same COV.
    scores = score_sites(compare_sites(Project((steady_site("A", 1.0, 2.0), steady_site("B", 2.0, 4.0)))))
    assert scores.totals == pytest.approx([50 + 25 + 12.5, 12.5 + 25 + 25])
    assert (
        score_arithmetic(scores, 0)
        == "B: 50 × (343 ÷ 343) + 25 × (0.601 ÷ 0.601) + 25 × (2.00 ÷ 4.00) = 87.5"
    )
    assert scores_table(scores).columns[7] == "Hs exceeded 1 % of the time (m)"


def test_a_wall_that_faces_the_land_earns_nothing_for_steadiness(steady_site):
    sites = (steady_site("Sea", 1.0, 2.0), steady_site("Land", 1.0, 2.0, breakwater=Breakwater(facing=90.0)))
    scores = score_sites(compare_sites(Project(sites)))
    assert scores.totals == pytest.approx([100, 25])
    assert scores.unbeaten.tolist() == [True, False]
