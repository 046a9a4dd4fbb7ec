"""Each algorithm must do better than luck, and so random search must fail each test."""

import numpy as np
import pytest

import hxopt as hx
from hxopt.algorithms._registry import ALGORITHMS

RULES = {name: kind() for name, kind in ALGORITHMS.items()}
RULES |= {f"literal {x.__name__}": x(literal=True) for x in (hx.BBO, hx.GA, hx.GOA)}
each_rule = pytest.mark.parametrize("rule", RULES.values(), ids=RULES)


def sphere(X):
    return ((X - 1.3) ** 2).sum(axis=1)


def rosenbrock(X):
    return (100 * (X[:, 1:] - X[:, :-1] ** 2) ** 2 + (1 - X[:, :-1]) ** 2).sum(axis=1)


def rastrigin(X):
    return ((X - 0.7) ** 2 + 10 - 10 * np.cos(2 * np.pi * (X - 0.7))).sum(axis=1)


def objectives(problem, rule, evaluations):
    results = hx.optimize_many(problem, rule, seeds=range(30), evaluations=evaluations)
    return np.array([x.objective if x.feasible else np.inf for x in results])


@each_rule
@pytest.mark.parametrize(("function", "near"), [(sphere, 0.2), (rosenbrock, 20), (rastrigin, 13)])
def test_standard_functions(rule, function, near):
    """Each has the minimum 0."""
    found = objectives(hx.Problem(function, [(-5.12, 5.12)] * 5), rule, 10_000)
    assert (np.median(found) < near) != isinstance(rule, hx.RandomSearch)


@each_rule
def test_the_papers_exchanger(rule, cost):
    found = objectives(cost, rule, 20_000)
    assert np.isfinite(found).sum() >= 27
    assert (np.median(found) < 1045) != isinstance(rule, hx.RandomSearch)
    if isinstance(rule, hx.DE | hx.LSHADE):
        assert (found < 927.33770 * (1 + 1e-4)).sum() >= 27


def test_our_scale_for_the_bats_walk_is_what_makes_it_good(cost):
    ours, literal = (objectives(cost, hx.Bat(literal=x), 20_000) for x in (False, True))
    assert np.median(ours) < 960 < 990 < np.median(literal)
    np.testing.assert_array_equal(literal, objectives(cost, hx.Bat(walk=1), 20_000))


def test_bbo_stalls_where_no_single_variable_can_be_improved():
    case = hx.load("plate-fin-area", {"model.cold_area_layers": "n"})
    for result in hx.optimize_many(case, hx.BBO(literal=True), seeds=range(5), evaluations=50_000):
        assert result.objective > 130  # the optimum is 109.6
        for i, name in enumerate(case.variables):
            # So few values are feasible that an even grid alone may miss them all.
            near = result.design[name] * np.append(1, np.linspace(0.95, 1.05, 100))
            values = np.append(np.linspace(*case.bounds[i], 200), near.clip(*case.bounds[i]))
            X = np.tile(np.array(list(result.design.values()), float), (len(values), 1))
            X[:, i] = values
            scores = case.evaluate(X)
            assert scores.objective[scores.violation == 0].min() > 0.98 * result.objective, name
