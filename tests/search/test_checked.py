"""A result says whether it was checked against bounds, or is only the best that was found."""

import json
import re
from types import SimpleNamespace

import pytest
from bench.random_cases import random_case

import hxopt as hx
from hxopt._case.model import CompiledModel
from support import CAPS, PLATE_FIN_OPTIMA, assert_checked_or_warns_of_a_cap, real_fluids

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")
UNCHECKED = "the best found, and not checked against bounds"


@pytest.mark.parametrize("evaluations", [None, 20_000, 10**7])
def test_a_budget_does_not_switch_the_check_off(evaluations):
    """The descents alone end at 2748.3."""
    result = hx.optimize(random_case(10182)[0], seed=0, evaluations=evaluations)
    assert (result.objective, result.checked) == (pytest.approx(2069.45, 1e-5), True)
    assert "checked against bounds: no design is better by more than 0.01%" in str(result)


def test_bounds_finish_what_a_budget_is_too_small_for():
    """Branching alone needs over 300,000 evaluations to meet this equality in stock sizes."""
    result = hx.optimize(random_case(153)[0], seed=153, evaluations=20_000)
    assert (result.feasible, result.checked, result.stopped_by) == (True, True, "converged")


def test_a_run_without_a_check_says_so(cost):
    result = hx.optimize(cost, hx.PSO(), seed=1, polish=True)
    assert result.checked is False
    assert f"{UNCHECKED}; to be sure, prove the case" in result.to_dict()["verdict"]


@pytest.mark.parametrize("evaluations", [None, 100, 3])
def test_the_default_solver_is_right_or_says_that_it_made_no_check(cost, evaluations):
    result = hx.optimize(cost, seed=1, evaluations=evaluations)
    says_so = f"{UNCHECKED}; to be sure, prove the case" in result.to_dict()["verdict"]
    assert result.checked is (not says_so)
    if result.checked:
        assert result.feasible
        assert result.objective == pytest.approx(PLATE_FIN_OPTIMA["plate-fin-cost"], rel=1e-4)


@pytest.mark.parametrize(("cap", "words"), CAPS.items())
def test_a_cap_that_is_reached_is_reported(cost, cap, words, monkeypatch, tmp_path):
    """The core is made to report each cap, so that no case has to defeat it."""
    search = CompiledModel.search_locally

    def capped(model, settings):
        found = search(model, settings)
        kept = {x: getattr(found, x) for x in ("design", "history", "evaluations", "unpolished")}
        return SimpleNamespace(**kept, stopped_by=cap, checked=False)

    monkeypatch.setattr(CompiledModel, "search_locally", capped)
    with pytest.warns(hx.ModelWarning, match=words):
        result = hx.optimize(cost, seed=0)
    assert_checked_or_warns_of_a_cap(result)
    assert f"stopped by {cap}" in str(result)
    assert UNCHECKED in str(result)
    result.save(tmp_path / "result.json")
    assert words in hx.load_result(tmp_path / "result.json").warnings[0]


def test_a_real_fluid_has_no_bounds_to_check_against(cost):
    result = hx.optimize(cost.replace(real_fluids("Air")), seed=1)
    assert f"{UNCHECKED}; there are none for properties that vary" in str(result)


def test_a_case_with_no_feasible_design_is_checked(cost):
    result = hx.optimize(cost.replace({"limits.duty.min": "1250 kW"}), seed=1)
    assert (result.feasible, result.checked) == (False, True)
    assert "checked against bounds: no design meets every limit" in str(result)


def test_rating_every_design_is_a_check(least_cost):
    assert hx.optimize(least_cost).checked is None
    assert hx.optimize(least_cost.replace({"hot_layers": {"min": 60, "max": 90}})).checked


def test_a_proof_checks_its_result_if_its_gap_is_as_small(cost):
    close = hx.prove(cost)
    rough = hx.prove(cost, 0.01, start=close.result.design)  # so that the solver adds no check
    assert (close.result.checked, rough.result.checked) == (True, False)
    assert "checked against" not in str(close) + str(rough)


def test_it_is_saved_with_the_result(tmp_path):
    hx.optimize(random_case(10182)[0], seed=0).save(path := tmp_path / "result.json")
    assert hx.load_result(path).checked is True
    assert hx.load_result(path).to_dict() == json.loads(path.read_text())


@pytest.mark.parametrize("algorithm", [None, hx.DE()], ids=["default", "never checked"])
def test_a_sweep_counts_the_scenarios_that_were_not_checked(cost, algorithm):
    duties = ["1000 kW", "1250 kW"]
    study = hx.sweep(cost, {"limits.duty.min": duties}, algorithm=algorithm, seed=0)
    alone = [hx.optimize(cost.replace({"limits.duty.min": x}), algorithm, seed=0) for x in duties]
    unchecked = sum(not result.checked for result in alone)
    said = re.findall(r"For (\d+) it is the best found, not checked against bounds", str(study))
    assert said == ([str(unchecked)] if unchecked else [])


@pytest.mark.parametrize("evaluations", [500, 5000, 50_000])
def test_stock_sizes_keep_within_a_budget(evaluations):
    result = hx.optimize(hx.load("bell-delaware-water"), seed=0, evaluations=evaluations)
    assert result.evaluations <= evaluations
    assert result.checked or evaluations < 50_000
    if result.checked:
        assert (result.feasible, result.objective) == (True, pytest.approx(21320.372, rel=1e-4))


@pytest.mark.parametrize(
    ("seed", "tables", "best"),
    [(10454, True, 1_772_736), (15852, False, 389.085)],  # found by long runs of DE
)
def test_an_optimum_is_refined_where_the_descents_fail(seed, tables, best):
    result = hx.optimize(random_case(seed, tables)[0], seed=1)
    assert not (tables and result.checked)  # there are no bounds for properties that vary
    assert result.objective == pytest.approx(best, rel=1e-4)
