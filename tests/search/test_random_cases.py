"""A sample of the random cases that the benchmark checks by the thousand."""

import pytest
from bench.random_cases import BELL_DELAWARE, check_case, random_case

import hard_cases
import hxopt as hx
from support import assert_checked_or_warns_of_a_cap


@pytest.mark.parametrize("seed", [*range(40), *range(BELL_DELAWARE + 2, BELL_DELAWARE + 9)])
def test_the_solver_and_the_proof_agree(seed):
    checked = check_case(seed, "budget" if seed % 4 == 3 else "plain", seconds=None)
    assert checked.proved
    assert checked.miss <= 1e-4
    assert checked.sound


@pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")
def test_a_hard_check_is_finished_or_says_that_it_is_not():
    """The duty has levelled off, so that the last of its tolerance is worth 3% of the cost."""
    case, _ = random_case(10832)
    result = hx.optimize(case, seed=0)
    assert result.objective == pytest.approx(hx.prove(case).result.objective, rel=1e-4)
    assert_checked_or_warns_of_a_cap(result)


@pytest.mark.parametrize("seed", [2, 5, 8, 31, 56])
def test_seeds_agree_where_properties_vary(seed):
    checked = check_case(seed, "tables")
    assert (checked.miss <= 1e-4, checked.checked) == (True, False)


@pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")
def test_seeds_agree_on_an_oil_heater_whose_branches_mislead():
    """Descents and branching alone end anywhere from 25,541 to 35,844."""
    for result in hx.optimize_many(hard_cases.oil_heater(), seeds=[0, 2, 3]):
        assert result.objective < 25_542
