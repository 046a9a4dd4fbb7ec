import numpy as np
import pytest

import hxopt as hx


def test_a_constrained_problem_with_a_known_answer():
    """Hock and Schittkowski's problem 35: the minimum is 1/9, at (4/3, 7/9, 4/9)."""

    def function(X):
        a, b, c = X.T
        return 9 - 8 * a - 6 * b - 4 * c + 2 * a * a + 2 * b * b + c * c + 2 * a * b + 2 * a * c

    problem = hx.Problem(function, [(0, 3)] * 3, constraints=lambda X: X @ [[1], [1], [2]] - 3)
    for result in hx.optimize_many(problem, seeds=range(5)):
        assert result.feasible
        assert result.objective == pytest.approx(1 / 9, abs=1e-8)
        assert list(result.design.values()) == pytest.approx([4 / 3, 7 / 9, 4 / 9], abs=1e-3)


def test_maximising_gives_the_functions_own_value():
    problem = hx.Problem(lambda X: 3 - X[:, 0] ** 2, {"x": (-1, 2)}, maximize=True)
    assert hx.optimize(problem, hx.Jaya(), seed=1).objective == pytest.approx(3)
    assert "objective = 3, feasible" in str(hx.optimize(problem))


def test_evaluate():
    problem = hx.Problem(
        lambda X: X[:, 0], [(0, 1)] * 2, constraints=lambda X: X - [0.5, 0.25], maximize=True
    )
    scores = problem.evaluate([[0.1, 0.25], [1, 0.5], [np.nan, 0], [0, np.nan]], penalty=16)
    assert scores.objective.tolist() == [0.1, 1, -np.inf, -np.inf]
    assert scores.violation.tolist() == [0, 0.75, np.inf, np.inf]
    assert scores.penalized.tolist() == [0.1, 1 - 16 * (0.25 + 0.0625), -np.inf, -np.inf]


def test_a_function_may_change_its_argument():
    def function(X):
        X -= 0.25
        return X[:, 0] ** 2

    result = hx.optimize(hx.Problem(function, [(0, 1)], constraints=lambda X: 0.5 - X), seed=1)
    assert result.design["x0"] == pytest.approx(0.5)


def test_many_variables():
    problem = hx.Problem(lambda X: abs(X).sum(axis=1), [(-1, 2)] * 300)
    result = hx.optimize(problem, hx.PSO(), evaluations=500, seed=1)
    assert result.objective == pytest.approx(sum(map(abs, result.design.values())))


def test_no_feasible_design():
    problem = hx.Problem(lambda X: X[:, 0], [(0, 1)], constraints=lambda X: 3 - X)
    assert "the violation is 2" in str(hx.optimize(problem))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"function": 3}, "function is 3"),
        ({"constraints": 0}, "constraints is 0"),
        ({"function": lambda X: X.sum()}, r"function returned shape \(\)"),
        ({"function": lambda X: None}, r"function returned shape \(\)"),
        ({"function": lambda X: np.nan * X[:, 0]}, "no design gave finite values"),
        ({"constraints": lambda X: X.T}, "constraints returned shape"),
        ({"variables": []}, "variables is"),
        ({"variables": (0, 1)}, "x0 is 0"),
        ({"variables": [(2, 1)]}, "x0.min is 2"),
        ({"variables": [(0, np.inf)]}, "x0.max is inf"),
        ({"variables": {"n": (0.5, 3)}, "integers": ["n"]}, "n.min is 0.5"),
        ({"integers": ["x1"]}, "Allowed: x0"),
    ],
)
def test_bad_input(arguments, message):
    usual = {"function": lambda X: X[:, 0], "variables": [(0, 1)]}
    with pytest.raises(hx.InputError, match=message):
        hx.optimize(hx.Problem(**usual | arguments), hx.DE(), evaluations=100)
