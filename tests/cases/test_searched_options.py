"""An option with choices gives what each of its values would give in a case of its own."""

import csv
import io
import itertools
import pickle
from pathlib import Path

import numpy as np
import pytest

import hxopt as hx
from hxopt._public_case import compiled
from hxopt.adapters import to_numba, to_scipy
from support import named, real_fluids, sample

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")
SIDES = {"model.shell_side": ["hot", "cold"]}
SEARCHES = [
    ("shell-tube-kerosene", SIDES | {"model.layout": ["triangular", "rotated-square"]}),
    ("shell-tube-water", {"model.level": ["detailed", "literature"]}),
    ("plate-fin-cost", {"model.cold_area_layers": ["n+1", "n"]}),
    ("bell-delaware-water", SIDES | {"model.rear_head": ["fixed", "u-tube", "pull-through"]}),
    ("bell-delaware-kerosene", {"model.rules": ["warn", "enforce"]}),
]


def each_alone(case, options):
    for values in itertools.product(*options.values()):
        chosen = dict(zip(options, values, strict=True))
        yield chosen, case.replace(chosen)


@pytest.mark.parametrize(("name", "options"), SEARCHES)
def test_rows_are_those_of_their_own_cases(name, options):
    case = hx.load(name, options)
    X = sample(case, 3000)
    scores, designs = case.evaluate(X), [compiled(case).space.design(x) for x in X]
    for chosen, alone in each_alone(case, options):
        rows = [i for i, design in enumerate(designs) if chosen.items() <= design.items()]
        assert np.isfinite(scores.objective[rows]).sum() > 100, chosen
        theirs = alone.evaluate(X[rows][:, [case.variables.index(x) for x in alone.variables]])
        np.testing.assert_allclose(scores.objective[rows], theirs.objective, rtol=1e-11)
        np.testing.assert_allclose(scores.violation[rows], theirs.violation, rtol=1e-9)


@pytest.mark.parametrize(("name", "options"), SEARCHES)
def test_the_solver_and_the_proof_cover_every_value(name, options):
    case = hx.load(name, options)
    singly = [hx.optimize(alone, seed=0) for _, alone in each_alone(case, options)]
    best = min(result.objective for result in singly if result.feasible)
    assert hx.optimize(case, seed=0).objective == pytest.approx(best, 1e-6)
    worst = max(singly, key=lambda result: (result.feasible, result.objective))
    start = worst.design | {
        key: worst.case.to_dict()["model"].get(key[6:], x[0]) for key, x in options.items()
    }
    proof = hx.prove(case, start=start)
    assert proof.proved
    assert best * (1 - 2e-4) < proof.bound <= best


def test_the_method_can_be_searched():
    methods = {"model.method": ["kern", "bell-delaware"], "model.level": "detailed"}
    case = hx.load("shell-tube-water", methods | {"baffle_cut": 0.3})
    bell, kern = (
        case.replace({"model.method": "bell-delaware"}),
        case.replace({"model.method": "kern", "baffle_cut": None}),
    )
    best = min(hx.optimize(alone, seed=0).objective for alone in (bell, kern))
    assert hx.optimize(case, seed=0).objective == pytest.approx(best, 1e-4)
    assert "jc" in bell.outputs.keys() - case.outputs.keys()


def test_with_real_fluids():
    held = {"model.layout": "square", "tube_passes": 2, "tube_diameter": "3/4 in"}
    case = hx.load("bell-delaware-water", real_fluids("Water") | held | SIDES)
    result = hx.optimize(case, seed=0)
    singly = [hx.optimize(alone, seed=0).objective for _, alone in each_alone(case, SIDES)]
    assert result.objective == pytest.approx(min(singly), 1e-6)


@pytest.fixture(scope="module")
def result():
    return hx.optimize(hx.load(*SEARCHES[0]), seed=0)


def test_a_design_holds_names(result, tmp_path):
    case, design = result.case, result.design
    assert design["model.shell_side"] in ("hot", "cold")
    assert case.rate(design)["total_cost"] == result.objective
    assert case.replace(design).rate()["total_cost"] == pytest.approx(result.objective)
    assert case.to_dict()["format_version"] == 2
    assert hx.Case(case.to_dict()) == case == pickle.loads(pickle.dumps(case))
    assert ["model.layout", design["model.layout"]] in map(str.split, str(result).splitlines())
    assert any(margin.shadow_price for margin in result.margins)
    result.save(tmp_path / "result.json")
    assert hx.load_result(tmp_path / "result.json").design == design
    duties = case.rate(design | {"model.shell_side": ["hot", "cold"]})["duty"]
    assert duties[0] != duties[1]


def test_commands_and_tables(result, cli, tmp_path):
    result.save(saved := tmp_path / "result.json")
    assert "feasible" in cli("rate", saved).out
    assert cli("fmu", saved, "--out", tmp_path / "x.fmu").status == 0
    assert cli("optimize", saved, "--report", tmp_path / "x.html").status == 0
    assert cli("sensitivity", saved, "--over", "model.layout").status == 0
    with (tmp_path / "t.csv").open("w", newline="") as file:
        csv.writer(file).writerows([result.design, result.design.values()])
    options = [f"--set={key}={values}".replace("'", '"') for key, values in SEARCHES[0][1].items()]
    done = cli("rate", "shell-tube-kerosene", tmp_path / "t.csv", "--outputs=total_cost", *options)
    assert float(next(csv.DictReader(io.StringIO(done.out)))["total_cost"]) == pytest.approx(
        result.objective
    )


def test_studies_and_other_optimisers(result):
    case, name = result.case, result.design["model.layout"]
    assert hx.sweep(case, {"hot.mass_flow": [5.52]}).rows[0]["model.layout"] == name
    rows = hx.sweep(case, {"model.layout": ["triangular", "square"]}).rows
    assert [(row["model.layout"], row["feasible"]) for row in rows] == [
        ("triangular", True),
        ("square", True),
    ]
    assert hx.pareto(case, "area", "total_cost", points=3).rows[-1]["model.layout"] == name
    assert hx.sensitivity(case, result.design).to_dict()["design"]["model.layout"] == name
    assert hx.optimize(case, hx.DE(), seed=0).design["model.layout"] in (
        "triangular",
        "rotated-square",
    )
    problem = to_scipy(case)
    assert problem.design(problem.bounds.ub)["model.layout"] == "rotated-square"
    assert np.isfinite(problem.jac(problem.bounds.ub)).all()


def test_in_c_a_value_is_its_place_in_the_list(result):
    case = result.case
    X = sample(case, 50)
    Y = np.empty((len(X), 1))
    to_numba(case, case.variables, ["duty"])(X, Y)
    assert set(named(case, X)["model.layout"]) == {0, 2}
    np.testing.assert_array_equal(Y[:, 0], case.rate(named(case, X))["duty"])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"model.layout": ["square", "hexagonal"]}, "unknown model.layout 'hexagonal'"),
        ({"model.layout": {"min": 0, "max": 1}}, "give one of triangular"),
        ({"model.layout": []}, "or list choices"),
        ({"hot.phase": ["liquid", "gas"]}, "cannot be searched"),
    ],
)
def test_bad_choices(changes, message):
    with pytest.raises(hx.InputError, match=message):
        hx.load("shell-tube-water", changes)


def test_a_value_that_is_not_searched_is_refused(result):
    with pytest.raises(hx.InputError, match="one of the values that the case searches"):
        result.case.rate(result.design | {"model.layout": "square"})


def test_a_stored_result_opens_and_rates_as_it_did():
    """Its case is of version 2, with searched options and Bell-Delaware's keys."""
    result = hx.load_result(Path(__file__).parent / "stored" / "result-1-bell-delaware.json")
    assert result.design["model.layout"] == "square"
    assert result.case.rate(result.design)["total_cost"] == pytest.approx(result.objective, 1e-12)
