import itertools

import numpy as np
import pytest

import hard_cases
import hxopt as hx
from reference import plate_fin
from support import PLATE_FIN_OPTIMA, PRELIMINARY, assert_checked_or_warns_of_a_cap, inputs_of

# The papers' optima lie where the model has something to warn of.
pytestmark = pytest.mark.filterwarnings("ignore:ntu is")


@pytest.mark.parametrize(("name", "optimum"), PLATE_FIN_OPTIMA.items())
def test_every_seed_reaches_the_optimum(name, optimum):
    for result in hx.optimize_many(hx.load(name), seeds=range(100)):
        assert result.feasible
        assert result.objective == pytest.approx(optimum, rel=1e-6)


def test_the_least_cost_design(cost):
    result = hx.optimize(cost)
    expected = [0.835701, 1, 0.01, 0.192797e-3, 204.283, 5.17666e-3, 71]
    assert list(result.design.values()) == pytest.approx(expected, rel=1e-4)
    assert type(result.design["hot_layers"]) is int
    assert result.objective == result.rating["annual_cost"] == result.history["objective"][-1]
    assert {m.output for m in result.margins if m.active} == {"duty", "stack_height", "gamma"}
    theirs = plate_fin.literature(inputs_of(cost, result.design))
    assert theirs["duty"] >= 1069.8e3 * (1 - 1e-9)
    assert theirs["stack_height"] <= 1.5 * (1 + 1e-9)
    assert hx.optimize(cost, seed=result.seed).design == result.design


@pytest.mark.parametrize("name", ["plate-fin-cost", "plate-fin-mass"])
def test_stock_sizes_give_the_best_of_all_combinations(name):
    stock = {"fin_height": [4e-3, 6.5e-3, 9.5e-3], "fin_thickness": [1e-4, 1.5e-4, 2e-4]}
    case = hx.load(name, stock)
    singly = [
        hx.optimize(case.replace(dict(zip(stock, sizes, strict=True))), seed=0)
        for sizes in itertools.product(*stock.values())
    ]
    best = min(result.objective for result in singly if result.feasible)
    for result in hx.optimize_many(case, seeds=range(10)):
        assert result.objective == pytest.approx(best, rel=1e-7)
        assert all(result.design[key] in sizes for key, sizes in stock.items())


def test_without_a_feasible_design_the_nearest_is_found(cost):
    for result in hx.optimize_many(cost.replace({"limits.duty.min": "1250 kW"}), seeds=range(5)):
        assert not result.feasible
        assert [margin.output for margin in result.margins if not margin.met] == ["duty"]
        assert result.rating["duty"] == pytest.approx(1235.9e3, rel=1e-4)


def test_a_tiny_feasible_region_is_found(cost):
    results = hx.optimize_many(cost.replace({"limits.duty.min": "1235 kW"}), seeds=range(10))
    assert all(result.feasible for result in results)
    assert np.ptp([result.objective for result in results]) < 1e-6 * results[0].objective


def test_ranges_that_hold_impossible_designs(cost):
    case = cost.replace({"fin_thickness.max": "5 mm", "fin_frequency.max": 3000})
    for result in hx.optimize_many(case, seeds=range(10)):
        assert result.objective == pytest.approx(PLATE_FIN_OPTIMA["plate-fin-cost"], rel=1e-6)


def test_ranges_that_hold_only_impossible_designs(cost):
    case = cost.replace(
        {"fin_thickness": {"min": "1.5 mm", "max": "1.9 mm"}, "fin_frequency.min": 900}
    )
    with pytest.raises(hx.InputError, match="thinner than their pitch"):
        hx.optimize(case)


def test_a_case_with_nothing_to_search_is_rated(cost):
    result = hx.optimize(cost.replace(PRELIMINARY))
    assert (result.design, result.evaluations, result.feasible) == ({}, 1, True)
    assert result.objective == pytest.approx(6780.7059)


@pytest.mark.parametrize("budget", [1, 2, 3, 60, 150, 5000])
def test_a_budget_is_kept(cost, budget):
    result = hx.optimize(cost, evaluations=budget, seed=1)
    assert result.history["evaluations"][-1] == result.evaluations <= budget


def test_the_better_of_two_local_optima_is_found(cost):
    """The other one costs 1292.6."""
    prices = {"economics.area_price": 129.94, "economics.electricity_price": "12.536 /MWh"}
    case = cost.replace(prices | {"limits.duty.min": "1102.67 kW"})
    bound = hx.prove(case, 1e-7).bound
    assert bound < 1292
    for result in hx.optimize_many(case, seeds=range(200)):
        assert result.objective == pytest.approx(bound, rel=1e-6)


def test_ten_discrete_variables_and_a_fixed_duty():
    for result in hx.optimize_many(hard_cases.stock_sizes(), seeds=range(3)):
        assert (result.stopped_by, result.feasible) == ("converged", True)
        assert result.objective == pytest.approx(14.881135, rel=1e-6)


@pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")
def test_a_hard_search_is_finished_or_says_that_it_is_not():
    """With every variable discrete, no design has the very duty that is asked for.

    `prove` shows that, but takes longer than the search.
    """
    case = hard_cases.stock_sizes().replace({"fin_frequency": list(range(300, 1000, 50))})
    result = hx.optimize(case, seed=0)
    assert not result.feasible
    assert_checked_or_warns_of_a_cap(result)


def test_the_local_search_stops_at_the_target(cost):
    whole, short = (hx.optimize(cost, seed=1, target=target) for target in (None, 927.34))
    assert (short.stopped_by, short.feasible) == ("target", True)
    assert short.objective <= 927.34
    assert short.evaluations < whole.evaluations
