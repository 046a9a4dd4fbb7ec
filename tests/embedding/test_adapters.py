import copy
import pickle

import numba
import numpy as np
import pytest
from scipy.optimize import minimize

import hxopt as hx
from hxopt.adapters import to_numba, to_openmdao, to_pygmo, to_pymoo, to_scipy
from support import PLATE_FIN_OPTIMA, named, real_fluids, sample

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")


def through_scipy(problem):
    scores = lambda X: (problem.fun(X.T), problem.constraints.fun(X.T).T)  # noqa: E731
    return problem.bounds.lb, problem.bounds.ub, scores


def through_pymoo(problem):
    return problem.xl, problem.xu, problem.evaluate


def through_pygmo(problem):
    def scores(X):
        table = problem.batch_fitness(X.ravel()).reshape(len(X), 1 + problem.get_nic())
        np.testing.assert_array_equal(table[0], problem.fitness(X[0]))
        return table[:, 0], table[:, 1:]

    return *problem.get_bounds(), scores


STOCK = {"fin_thickness": ["0.1 mm", "0.15 mm", "0.2 mm"]}
ADAPTERS = {to_scipy: through_scipy, to_pymoo: through_pymoo, to_pygmo: through_pygmo}


@pytest.mark.parametrize("adapter", ADAPTERS)
@pytest.mark.parametrize(
    ("name", "changes"),
    [("recuperator-effectiveness", STOCK), ("shell-tube-water", {"tube_passes": [1, 2, 4, 8]})],
)
def test_a_pickled_adapter_scores_as_the_case_does(adapter, name, changes):
    case = hx.load(name, changes)
    problem = pickle.loads(pickle.dumps(adapter(case)))
    low, high, scores = ADAPTERS[adapter](problem)
    X = np.random.default_rng(0).uniform(low, high, (300, len(low)))
    objective, constraints = scores(X)
    designs = [problem.design(x) for x in X]
    ours = case.evaluate([list(design.values()) for design in designs])
    np.testing.assert_allclose(objective.ravel(), ours.objective * (-1 if case.maximize else 1))
    np.testing.assert_allclose(constraints.clip(0).sum(axis=1), ours.violation, atol=1e-8)
    assert len({design[next(iter(changes))] for design in designs}) == len(*changes.values())
    with pytest.raises(hx.InputError, match="values a design"):
        problem.design(X[0, 1:])


def test_pygmo_has_its_integers_last(cost):
    problem = to_pygmo(cost.replace(STOCK))
    assert problem.get_nix() == 2
    assert problem.get_bounds()[1][-2:].tolist() == [2, 200]


def test_an_impossible_design_scores_badly_but_finitely(cost):
    problem, x = to_scipy(cost), [1, 1, 0.01, 0.01, 500, 0.005, 50]
    assert 1e20 < problem.fun(x) < np.inf
    assert (problem.constraints.fun(x) > 1e20).all()


def test_a_gradient_method_takes_the_scipy_adapter(cost):
    problem = to_scipy(cost)
    scale = np.array([0.8, 0.9, 0.009, 0.00018, 220, 0.005, 71])
    found = minimize(
        lambda z: problem.fun(z * scale) / 1000,
        np.ones(7),
        method="SLSQP",
        bounds=cost.bounds / scale[:, np.newaxis],
        constraints={"type": "ineq", "fun": lambda z: -problem.constraints.fun(z * scale)},
    )
    assert 1000 * found.fun == pytest.approx(PLATE_FIN_OPTIMA["plate-fin-cost"], rel=1e-4)


@pytest.mark.parametrize("name", ["plate-fin-cost", "recuperator-effectiveness"])
def test_scipys_gradients_are_those_of_its_functions(name):
    problem = to_scipy(hx.load(name, STOCK))
    x = np.array([0.6, 0.7, 0.008, 1, 400, 0.005, 9])
    steps = np.diag(1e-6 * x)
    for function, slopes in (
        (problem.fun, problem.jac),
        (problem.constraints.fun, problem.constraints.jac),
    ):
        change = (function((x + steps).T) - function((x - steps).T)) / 2
        np.testing.assert_allclose(slopes(x) @ steps, change, rtol=1e-6, atol=1e-13)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("plate-fin-cost", {"model.level": "detailed"}),
        ("shell-tube-kerosene", real_fluids("INCOMP::T66") | {"model.level": "detailed"}),
    ],
)
def test_openmdao_gets_ratings_units_and_partials(name, changes, monkeypatch, tmp_path):
    import openmdao.api as om

    monkeypatch.chdir(tmp_path)
    case = hx.load(name, changes)
    design = hx.optimize(case, seed=0).design
    problem = om.Problem(reports=False)
    problem.model.add_subsystem("hx", to_openmdao(case, ["hot.mass_flow"]), promotes=["*"])
    problem.setup()
    for key, value in design.items():
        problem.set_val(key, value)
    problem.set_val("hot:mass_flow", 5400, units="kg/h")
    problem.run_model()
    point = design | {"hot.mass_flow": 1.5}
    assert problem.get_val("duty", units="kW") == pytest.approx(case.rate(point)["duty"] / 1000)

    totals = problem.compute_totals(["duty", "hot_pressure_drop"], ["hot:mass_flow"])
    below, above = (case.rate(point | {"hot.mass_flow": 1.5 + h}) for h in (-1e-5, 1e-5))
    for (output, _), slope in totals.items():
        assert slope.item() == pytest.approx((above[output] - below[output]) / 2e-5, rel=1e-4)
    problem.set_val("hot:mass_flow", -1)
    with pytest.raises(om.AnalysisError, match=r"hot\.mass_flow = -1"):
        problem.run_model()


@pytest.mark.parametrize("adapter", ADAPTERS)
def test_a_case_with_something_to_search_is_needed(adapter, least_cost):
    with pytest.raises(hx.InputError, match="searches nothing"):
        adapter(least_cost)
    with pytest.raises(hx.InputError, match="it must be a Case"):
        adapter("plate-fin-cost")


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("plate-fin-pressure-drop", {}),
        ("plate-fin-cost", real_fluids("Air") | {"model.level": "detailed"}),
        ("shell-tube-kerosene", real_fluids("INCOMP::T66") | {"model.level": "detailed"}),
        ("shell-tube-kerosene", {"model.level": "detailed", "material.name": "copper"}),
    ],
)
def test_an_exported_case_gives_the_same_bits_in_the_c_library(name, changes):
    case = hx.load(name, changes)
    X = sample(case, 200)
    X = X[case.evaluate(X).violation < np.inf]
    assert len(X) > 100
    Y = np.empty((len(X), len(case.outputs) + 1))
    assert to_numba(case, case.variables, [*case.outputs, "violation"])(X, Y)
    np.testing.assert_array_equal(Y.T[:-1], list(case.rate(named(case, X)).values()))
    np.testing.assert_allclose(Y[:, -1], case.evaluate(X).violation, rtol=1e-14)


def test_numba_in_a_loop_and_with_bad_input(cost):
    rate = to_numba(cost, cost.variables, "annual_cost")

    @numba.njit(nogil=True)
    def loop(X):
        Y = np.empty((len(X), 1))
        return sum([not rate(X[i], Y[i]) for i in range(len(X))]), Y[:, 0]

    X = sample(cost, 100)
    X[3, 0] = -1
    failures, costs = loop(X)
    assert failures == 1
    np.testing.assert_array_equal(np.nan_to_num(costs, nan=np.inf), cost.evaluate(X).objective)
    with pytest.raises(hx.InputError, match=r"\(n, 7\) and \(n, 1\)"):
        rate(X, np.empty((99, 1)))
    with pytest.raises(hx.InputError, match="cold_length is missing"):
        to_numba(cost, ["hot_length"], ["duty"])
    with pytest.raises(hx.InputError, match="Did you mean 'duty'"):
        to_numba(cost, cost.variables, ["dutty"])


def test_pymoo_takes_several_objectives(cost):
    problem = pickle.loads(pickle.dumps(to_pymoo(cost, ["area", "duty", "max:mass"])))
    X = np.random.default_rng(0).uniform(problem.xl, problem.xu, (20, 7))
    F, G = problem.evaluate(X)
    rating = cost.rate(named(cost, np.column_stack([X[:, :6], X[:, 6].round()])))
    np.testing.assert_allclose(F.T, [rating["area"], -rating["duty"], -rating["mass"]], 1e-13)
    np.testing.assert_array_equal(G, to_pymoo(cost).evaluate(X)[1])


def test_a_copy_for_pymoo_keeps_changed_bounds(cost):
    problem = to_pymoo(cost)
    problem.xu[0] = 0.5
    problem.xl = problem.xl * 1.1
    for other in (copy.deepcopy(problem), pickle.loads(pickle.dumps(problem))):
        np.testing.assert_array_equal(other.bounds(), problem.bounds())
    assert to_pymoo(cost).xu[0] == 1


def test_pymoo_takes_a_variable_as_an_objective(cost):
    problem = pickle.loads(pickle.dumps(to_pymoo(cost, ["hot_length", "annual_cost"])))
    X = np.random.default_rng(0).uniform(problem.xl, problem.xu, (20, 7))
    np.testing.assert_allclose(problem.evaluate(X)[0][:, 0], X[:, 0], 1e-13)
