"""One function of formulas, followed through every part that the table of operations feeds."""

import fmpy
import mpmath
import numpy as np
import pytest

import hxopt as hx
from generated import Generated
from hxopt import _core

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")
SIZES = np.geomspace(1e-200, 1e200, 401).tolist() + np.linspace(0.01, 20, 400).tolist()
X = np.array([0, *SIZES, *(-x for x in SIZES)])
TANH = np.array([float(mpmath.tanh(x)) for x in X])


@pytest.fixture
def case(least_cost):
    return least_cost.replace({"parameters.x": 0.5, "outputs.y": "tanh(x)"})


@pytest.mark.parametrize("isa", _core.available_isas())
def test_its_value_and_derivative(case, isa, request):
    before = _core.isa()
    request.addfinalizer(lambda: _core.use_isa(before))
    _core.use_isa(isa)
    rating = case.rate({"x": X}, outputs=["y", "d(y)/d(parameters.x)"])
    np.testing.assert_allclose(rating["y"], TANH, rtol=4e-15)
    slopes = [float(mpmath.sech(x) ** 2) if abs(x) < 100 else 0 for x in X]
    np.testing.assert_allclose(rating["d(y)/d(parameters.x)"], slopes, rtol=0, atol=4e-15)


@pytest.mark.parametrize(
    ("formula", "least"),
    [
        ("5 + x / 2 - tanh(x)", 5 + np.arcsinh(1) / 2 - 0.5**0.5),  # where sech(x)^2 = 1/2
        ("5 + x^2 + (x - tanh(x))", 5),  # at the point of inflection
    ],
)
def test_it_is_proved(case, formula, least):
    searched = {"x": {"min": -2, "max": 30}, "outputs.y": formula, "minimize": "y"}
    proof = hx.prove(case.replace(searched), gap=1e-7, start={"x": 29})
    assert (proof.proved, proof.boxes < 500) == (True, True)
    assert proof.bound <= least == pytest.approx(proof.result.objective, rel=1e-7)


def test_it_runs_in_c_and_in_an_fmu(case, tmp_path):
    case.export(tmp_path / "model.c", inputs=["x"], outputs=["y"])
    _, outputs = Generated(tmp_path / "model.c").rate(X[:, np.newaxis], 1)
    np.testing.assert_allclose(outputs[:, 0], TANH, rtol=1e-15)
    case.export(tmp_path / "x.fmu")
    run = fmpy.simulate_fmu(tmp_path / "x.fmu", start_values={"parameters.x": -0.3})
    assert run["y"][-1] == pytest.approx(np.tanh(-0.3), rel=1e-15)


def test_it_needs_format_3_and_leaves_its_name_to_older_cases(case, tmp_path):
    older = case.replace({"parameters.tanh": 2, "outputs.y": "tanh * x"})
    assert older.rate()["y"] == 1
    for written, version in ((case, 3), (older, 2)):
        written.export(tmp_path / "model")
        assert (tmp_path / "model").read_text().startswith(f"hxopt-model {version}\n")
        assert written.to_dict()["format_version"] == version
