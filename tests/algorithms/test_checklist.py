"""What must hold for every algorithm."""

import pickle

import numpy as np
import pytest

import hxopt as hx
from hxopt.algorithms._registry import ALGORITHMS

pytestmark = pytest.mark.parametrize("rule", ALGORITHMS.values(), ids=ALGORITHMS)


def assert_same(a, b):
    assert (a.design, a.objective, a.violation) == (b.design, b.objective, b.violation)
    assert (a.evaluations, a.stopped_by) == (b.evaluations, b.stopped_by)
    np.testing.assert_array_equal(a.history, b.history)


def test_bad_parameters_are_refused_by_name(rule):
    for name in rule._parameters:
        for value in (
            -1,
            float("nan"),
            float("inf"),
            "many",
            None,
            1 if name == "literal" else True,
            [1],
        ):
            with pytest.raises(hx.InputError, match=f"^{name} is .*must"):
                rule(**{name: value})
    with pytest.raises(hx.InputError, match="Did you mean 'population'"):
        rule(populaton=10)


def test_every_parameter_is_documented_and_matters(rule, cost):
    def last_proposal(**parameters):
        search = hx.Search(
            cost, rule(**parameters), evaluations=130 * (rule.population or 126), seeds=range(4)
        )
        for _ in range(120):
            search.tell(cost.evaluate(search.ask()))
        return search.ask().tolist()

    usual = last_proposal()
    for name in rule._parameters:
        default = getattr(rule, name)
        assert name in rule.__doc__
        other = default // 5 + 1 if isinstance(default, int) else default / 2 or 0.5
        other = {"literal": True, "population": max(other, 5)}.get(name, other)
        assert last_proposal(**{name: other}) != usual, name


@pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")  # a drawn seed may end on any design
def test_a_seed_fixes_the_bits(rule, cost):
    algorithm = rule()
    first = hx.optimize(cost, algorithm, evaluations=1000)
    assert_same(first, hx.optimize(cost, algorithm, evaluations=1000, seed=first.seed, threads=2))
    assert (
        hx.optimize(cost, algorithm, evaluations=1000, seed=first.seed + 1).design != first.design
    )


@pytest.mark.parametrize("options", [{}, {"penalty": 1e4}, {"target": 1300, "stall": 700}])
def test_a_run_among_many_equals_that_run_alone(rule, cost, options):
    for form in [rule(), rule(literal=True)] if hasattr(rule, "literal") else [rule()]:
        for result in hx.optimize_many(
            cost, form, seeds=[5, 0, 2**70], evaluations=3000, **options
        ):
            assert_same(
                result, hx.optimize(cost, form, seed=result.seed, evaluations=3000, **options)
            )


def test_a_pickled_run_resumes_as_if_unbroken(rule, cost):
    search = hx.Search(cost, rule(), evaluations=1500, seeds=[1, 2])
    while search.evaluations < 700:
        search.tell(cost.evaluate(search.ask()))
    between = pickle.dumps(search)
    search.ask()
    for saved in (between, pickle.dumps(search)):
        resumed = pickle.loads(saved)
        while not resumed.done:
            resumed.tell(cost.evaluate(resumed.ask()))
        unbroken = hx.optimize_many(cost, rule(), evaluations=1500, seeds=[1, 2])
        for pair in zip(resumed.results(), unbroken, strict=True):
            assert_same(*pair)


@pytest.mark.parametrize("polish", [False, True])
@pytest.mark.parametrize("budget", [1, 37, 101, 1003])
def test_the_count_is_true_and_the_bounds_hold(rule, budget, polish):
    seen = []

    def function(X):
        seen.extend(X.tolist())
        return X[:, 0] - X[:, 1] + X[:, 2]

    variables = {"x": (-3, 0.7), "n": (-2, 4), "size": {"choices": [0.1, 0.15, 9]}}
    problem = hx.Problem(function, variables, integers=["n"])
    result = hx.optimize(problem, rule(), evaluations=budget, seed=3, polish=polish)
    assert result.evaluations == len(seen) <= budget
    assert polish or len(seen) == budget
    x, n, size = np.array(seen).T
    assert ((x >= -3) & (x <= 0.7)).all()
    assert set(n) <= set(range(-2, 5))
    assert set(size) <= {0.1, 0.15, 9}
    assert polish or result.objective == (x - n + size).min()
    assert type(result.design["n"]) is int


def test_both_ends_of_a_range_are_reached(rule):
    problem = hx.Problem(lambda X: X[:, 0] - X[:, 1], [(1, 7), (1, 7)], integers=["x0", "x1"])
    assert hx.optimize(problem, rule(), evaluations=3000, seed=1).design == {"x0": 1, "x1": 7}


def test_hard_going(rule):
    """The smallest population, one variable, and functions that are flat, huge or mostly NaN."""
    smallest = {"DE": 4, "LSHADE": 4, "BBO": 3}.get(rule.__name__, 2)
    for function in (
        lambda X: 0 * X[:, 0],
        lambda X: 1e307 * X[:, 0],
        lambda X: np.where(X[:, 0] > 0.2, X[:, 0], np.nan),
    ):
        for penalty in (None, 1.0):
            problem = hx.Problem(function, [(-1, 1)])
            for population in (smallest, 21):
                algorithm = rule(population=population)
                result = hx.optimize(problem, algorithm, evaluations=400, seed=4, penalty=penalty)
                assert result.feasible


def test_polishing_shows_both_values(rule, cost):
    result = hx.optimize(cost, rule(), evaluations=6000, seed=1, polish=True)
    plain = hx.optimize(cost, rule(), evaluations=3000, seed=1)
    assert result.unpolished == plain.objective
    assert result.objective == pytest.approx(927.33770, rel=1e-6)
    assert "before the local search" in str(result)
