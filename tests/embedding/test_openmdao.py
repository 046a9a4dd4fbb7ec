"""OpenMDAO components of cases with operating points and parameters."""

import pytest

import hxopt as hx
from hxopt.adapters import to_openmdao

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")


@pytest.fixture
def run(monkeypatch, tmp_path):
    import openmdao.api as om

    monkeypatch.chdir(tmp_path)

    def run(case):
        problem = om.Problem(reports=False)
        problem.model.add_subsystem("hx", to_openmdao(case), promotes=["*"])
        problem.setup()
        problem.run_model()
        return problem

    return run


def test_an_operating_point_has_outputs_and_partials(run):
    case = hx.load("plate-fin-cost", {"points.summer.cold.inlet_temperature": "30 degC"})
    problem = run(case)
    design = {name: problem.get_val(name).item() for name in case.variables}
    duty, slope = case.rate(
        design, outputs=["summer.duty", "d(summer.duty)/d(hot_length)"]
    ).values()
    assert problem.get_val("summer:duty").item() == pytest.approx(duty)
    (total,) = problem.compute_totals(["summer:duty"], ["hot_length"]).values()
    assert total.item() == pytest.approx(slope)


@pytest.mark.parametrize(
    ("low", "high", "start"), [(-1, 2, 0.5), (-4, -2, -3), (1, 4, 2), (0, 4, 2)]
)
def test_a_parameter_starts_in_the_middle_of_its_range(run, low, high, start):
    changes = {"parameters.k": {"min": low, "max": high}, "outputs.price": "annual_cost + k"}
    problem = run(hx.load("plate-fin-cost", changes))
    assert problem.get_val("parameters:k").item() == start


def test_a_complex_step_gives_the_true_derivative(cost, monkeypatch, tmp_path):
    import openmdao.api as om

    monkeypatch.chdir(tmp_path)
    problem = om.Problem(reports=False)
    problem.model.add_subsystem("hx", to_openmdao(cost, outputs=["duty"]), promotes=["*"])
    problem.model.approx_totals(method="cs")
    problem.setup(force_alloc_complex=True)
    problem.run_model()
    (total,) = problem.compute_totals(["duty"], ["hot_length"]).values()
    design = {name: problem.get_val(name).item() for name in cost.variables}
    more, less = (
        cost.rate(design | {"hot_length": design["hot_length"] + x})["duty"] for x in (1e-6, -1e-6)
    )
    assert total.item() == pytest.approx((more - less) / 2e-6, rel=1e-6)
