"""A case's own parameters and outputs."""

import json
import math
import pickle

import mpmath
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import hxopt as hx
from cores import NO_FIN, detailed, span
from hxopt import _core
from hxopt._public_case import compiled
from support import PLATE_FIN_OPTIMA, PRELIMINARY, named, sample

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")
OWN_COST = {
    "parameters": {"price": 90, "tariff": "20 /MWh"},
    "outputs.capital": "price * area^0.6",
    "outputs.cost": {
        "formula": "annuity_factor * capital + tariff * pumping_power * economics.operating_time",
        "unit": "/year",
    },
    "minimize": "cost",
}


@pytest.fixture(scope="module")
def own(cost):
    return cost.replace(OWN_COST)


@pytest.fixture(scope="module")
def fixed(cost):
    return cost.replace(PRELIMINARY | {"limits": {}})


def test_the_annual_cost_as_a_formula_is_proved(own):
    proof = hx.prove(own)
    assert proof.proved
    assert proof.result.objective == pytest.approx(PLATE_FIN_OPTIMA["plate-fin-cost"], 1e-7)
    assert "cost = 927.34 /year" in str(proof.result)


def test_it_is_differentiated_swept_and_traded_off(own, cost):
    rating = own.rate(PRELIMINARY, outputs=["area", "d(capital)/d(price)"])
    assert rating["d(capital)/d(parameters.price)"] == pytest.approx(rating["area"] ** 0.6, 1e-13)
    ours = hx.sweep(own, {"price": [50.0, 200.0], "parameters.tariff": ["0.05 /kWh"]}).rows
    prices = {"economics.area_price": [50, 200], "economics.electricity_price": ["0.05 /kWh"]}
    for row, theirs in zip(ours, hx.sweep(cost, prices).rows, strict=True):
        assert row["cost"] == pytest.approx(theirs["annual_cost"], 1e-8)
    front = hx.pareto(own, "capital", "cost", points=3).rows
    assert front[0]["capital"] == pytest.approx(90 * PLATE_FIN_OPTIMA["plate-fin-area"] ** 0.6)


def test_a_parameter_is_searched_and_an_output_may_be_negative(fixed):
    changes = {"parameters.x": span(-3, 4), "outputs.y": "(x + 1)^2 - 5", "outputs.z": "x"}
    case = fixed.replace(changes | {"minimize": "y"})
    assert hx.optimize(case, seed=0).objective == pytest.approx(-5, 1e-9)
    proof = hx.prove(case.replace({"limits.z.max": -2}))
    assert (proof.proved, proof.result.design) == (True, {"parameters.x": pytest.approx(-2)})


def test_it_is_saved_with_its_units(own, tmp_path):
    assert own.to_dict()["format_version"] == 2
    assert pickle.loads(pickle.dumps(own)) == own
    hx.optimize(own, seed=0).save(tmp_path / "x.json")
    loaded = hx.load_result(tmp_path / "x.json")
    assert (loaded.case, loaded.case.outputs["cost"]) == (own, "1/year")


def test_a_saved_result_opens_even_if_its_name_has_become_built_in(own, tmp_path):
    path = tmp_path / "x.json"
    hx.optimize(own, seed=0).save(path)
    saved = json.loads(path.read_text())
    saved["case"]["outputs"]["volume"] = "2 * mass"
    path.write_text(json.dumps(saved))
    assert "927.34" in str(hx.load_result(path))


@pytest.mark.parametrize(
    ("given", "unit", "value"),
    [
        ("6 /kg", "1/kg", 6),
        ("$3/lb", "1/kg", 3 / 0.45359237),
        ("2 kW/kg", "W/kg", 2000),
        ("30 degC", "K", 303.15),
        ("5 %", "", 0.05),
        ("36 /h", "1/s", 0.01),
        ("100 /year", "1/year", 100),
        ("4 /(t year)", "1/(kg*year)", 0.004),
        ("0.2 kg/kWh", "kg/J", 0.2 / 3.6e6),
        ("2 /kW", "1/W", 0.002),
        ("3 /L", "1/m^3", 3000),
        ("800 $", "", 800),
        ("100 /month", "1/year", 1200),
        ("-2 bar", "Pa", -2e5),
    ],
)
def test_a_parameter_is_turned_into_si(fixed, given, unit, value):
    case = fixed.replace({"parameters.x": given, "outputs.y": "x"})
    assert compiled(case).measure("parameters.x").unit == unit
    assert case.rate()["y"] == pytest.approx(value, 1e-14)
    assert hx.Case(case.to_dict()) == case


def test_a_unit_says_how_an_output_is_shown(cli):
    settings = {
        "outputs.density": '{ formula = "duty / mass", unit = "kW/kg" }',
        "outputs.drop": '{formula="hot.inlet_temperature - hot_outlet_temperature", unit="K"}',
        "limits.density.min": '"10 kW/kg"',
    }
    out = cli("optimize", "plate-fin-cost", *(f"--set={k}={x}" for k, x in settings.items())).out
    assert " ".join(out.split()).count("density 10 min 10 kW/kg 0% active") == 1
    assert "drop 574.38 K" in " ".join(out.split())


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2**-1", 0.5),
        ("1 - 2 - 3", -4),
        ("8 / 4 / 2", 1),
        ("(x - 5)^3", -27),
        ("(x - 2)^0.6 + sqrt(x - 2)", 0),
        ("MAX(1, 5 * X, 3) + min(.5e1,\n x)", 12),
        ("log(exp(pi))", math.pi),
        ("hot.mass_flow * x / parameters.x", 1.66),
    ],
)
def test_the_grammar(fixed, formula, value, isa):
    case = fixed.replace({"parameters.x": 2, "outputs.y": formula})
    for design in ({}, {"x": 2}):  # folded, and by row
        assert case.rate(design)["y"] == pytest.approx(value, 1e-14)


def random_formula(rng, depth):
    if depth == 0 or rng.random() < 0.15:
        return str(rng.choice(["x", "y", "z", "x", f"{10 ** rng.uniform(-1, 1):.3f}"]))
    a, b = (random_formula(rng, depth - 1) for _ in range(2))
    forms = ["({}+{})", "({}-{})", "{}*{}", "{}/({})", "min({},{})", "max({},{})", "(-{})"] * 2
    forms += ["exp({}/4)", "log({})", "sqrt({})", "abs({})", "({})**({})", "({})**2", "({})**-3"]
    return str(rng.choice([*forms, "({})**0.6", "({})**-1.5"])).format(a, b)


NUMPY = {"exp": np.exp, "log": np.log, "sqrt": np.sqrt, "min": np.minimum, "max": np.maximum}


def by_numpy(formula, rows):
    with np.errstate(all="ignore"):
        values = eval(formula, NUMPY | {"abs": np.abs}, rows)
    return np.broadcast_to(values, rows["x"].shape)


def with_formula(fixed, formula, ranges):
    """None if a part of it that is constant has no value."""
    changes = {f"parameters.{name}": span(*ends) for name, ends in ranges.items()}
    try:
        return fixed.replace(changes | {"outputs.f": formula, "minimize": "f"})
    except hx.InputError as error:
        assert "outputs.f has no value" in str(error)  # noqa: PT017 (most do not raise)


def test_random_formulas_match_numpy(fixed, isa):
    rng, compared = np.random.default_rng(1), 0
    ranges = {"x": (0.1, 3), "y": (-2, 2), "z": (1, 50)}
    for _ in range(300):
        formula = random_formula(rng, 4)
        if (case := with_formula(fixed, formula, ranges)) is None:
            continue
        rows = {name: rng.uniform(*ends, 50) for name, ends in ranges.items()}
        ours = case.evaluate(np.column_stack(list(rows.values()))).objective
        theirs = by_numpy(formula, rows)
        assert np.isinf(ours[np.isnan(theirs)]).all(), formula
        # It is well conditioned where more digits and slightly other inputs give much the same.
        sound = np.isfinite(ours)
        for _ in range(4):
            nudge = {k: x * (1 + 1e-15 * rng.integers(-9, 10, 50)) for k, x in rows.items()}
            longer = by_numpy(formula, {k: x.astype(np.longdouble) for k, x in nudge.items()})
            with np.errstate(all="ignore"):
                sound &= abs(longer - theirs) < 2e-13 * abs(theirs)
        np.testing.assert_allclose(ours[sound], theirs[sound], rtol=1e-12, err_msg=formula)
        compared += sound.sum()
    assert compared > 8000


@settings(max_examples=150)
@given(st.integers(0, 2**32), st.sampled_from([1e-6, 0.05, 1, 4]))
def test_random_formulas_stay_within_their_bounds(fixed, seed, width):
    rng = np.random.default_rng(seed)
    centres = {"x": rng.uniform(0, 3), "y": rng.uniform(-2, 2), "z": rng.uniform(5, 50)}
    ranges = {name: x + width * rng.random(2) * [-1, 1] for name, x in centres.items()}
    assume(case := with_formula(fixed, formula := random_formula(rng, 4), ranges))
    values = case.evaluate(sample(case, 3000, seed)).objective
    assume(len(values := values[np.isfinite(values)]))
    model = compiled(case)
    sheet = model.sheet(case.variables, _core.TraceMode.RELAXED)
    for sign in (1, -1):
        boxes = [variable.core() for variable in model.space.variables]
        prover = _core.Prover(sheet, _core.Goal("f", sign < 0, []), boxes)
        for count in (1, 12):
            prover.advance(count, math.inf, 1)
            assert prover.bound <= np.min(sign * values), formula


def test_a_derivative_matches_mpmath(fixed):
    formula = "x**y * log(1 + x) / sqrt(x + y) - abs(y - x)**3 + exp(-x)"
    case = fixed.replace({"parameters": {"x": 1.3, "y": 0.7}, "outputs.f": formula})
    exact = mpmath.diff(lambda x: eval(formula, dict(vars(mpmath)), {"x": x, "y": 0.7}), 1.3)
    (ours,) = case.rate(outputs=["d(f)/d(x)"]).values()
    assert ours == pytest.approx(float(exact), 1e-12)


PIECES = ["duty", "mass", "hot.density", "y", "1", "1e9", ".", "e", "min", "log", "__import__"]
PIECES += [*"+-*/^(),'[ \n\0é", "\ud800", "**", "1e999", "0"]


@settings(max_examples=600)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=20))
def test_any_text_is_a_formula_or_is_refused(fixed, text):
    try:
        assert math.isfinite(fixed.replace({"outputs.y": text}).rate()["y"])
    except hx.InputError as error:
        assert "outputs.y" in str(error)  # noqa: PT017 (some do not raise)


def test_the_longest_chain_of_formulas_can_be_proved(cost):
    chain = {f"f{i}": f"f{i - 1}" + "+1/duty" * 140 for i in range(1, 11)} | {"f0": "annual_cost"}
    proof = hx.prove(cost.replace({"outputs": chain, "minimize": "f10"}), 0.01, seconds=1)
    assert proof.bound <= proof.result.objective == pytest.approx(927.3377 + 1400 / 1069.8e3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"outputs.y": "2 * mas + 1"},
            "5: unknown name 'mas'. Did you mean 'mass'.*\n.*\n {6}\\^$",
        ),
        ({"outputs.y": "mass_flow"}, "Did you mean 'hot.mass_flow'"),
        ({"outputs": {"a": "1 + b", "b": "2 * a"}}, "outputs.b, character 5: .* a needs b needs a"),
        ({"outputs.mass": "2"}, "outputs.mass has the name of a built-in output"),
        ({"parameters.duty": 2}, "parameters.duty has the name of a built-in output"),
        ({"parameters.fin_height": 2}, "parameters.fin_height has a built-in name"),
        ({"outputs.exp": "2"}, "outputs.exp has a built-in name"),
        ({"parameters.y": 1, "outputs.y": "2"}, "outputs.y has the name of a parameter"),
        ({"outputs.2x": "2"}, "outputs.2x is no name"),
        ({"outputs.größe": "2"}, "is no name"),
        ({"outputs.y": "cold_fin_height"}, "cold_fin_height has no value in this case"),
        ({"outputs.y": "duty / 2 kW"}, r"character 10: .* give a quantity in \[parameters\]"),
        ({"outputs.y": "1,5 * duty"}, "decimal point"),
        ({"outputs.y": "sin(duty)"}, "unknown function 'sin'; allowed: exp"),
        ({"outputs.y": "min(duty)"}, "min takes two values or more"),
        ({"outputs.y": "(duty"}, "character 6: expected an operator or '\\)'"),
        ({"outputs.y": "__import__('os')"}, "unknown function"),
        ({"outputs.y": "(" * 33 + "1" + ")" * 33}, "nested more than 32 deep"),
        ({"outputs.y": "1+" * 500 + "1"}, "has 1001 characters; it may have 1000"),
        ({"outputs": {f"y{i}": "1+" * 400 + "1" for i in range(13)}}, "over 10000 characters"),
        ({"parameters.x": "2 barg"}, "is a gauge pressure"),
        ({"outputs.y": {"formula": "1", "unit": "psig"}}, "is a gauge pressure"),
        (
            {"outputs.y": {"formula": "1", "unit": "K"}, "limits.y.max": "20 degC"},
            "or a difference",
        ),
        ({"outputs.y": 5}, "must be a formula in quotes"),
        ({"outputs.y": {"formula": "1", "unit": "blip"}}, "outputs.y.unit: 'blip' is not a unit"),
        ({"parameters.x": "3 blip"}, "parameters.x is '3 blip'"),
        ({"outputs": {f"y{i}": "1" for i in range(101)}}, "over 100 outputs"),
    ],
)
def test_bad_input(cost, changes, message):
    with pytest.raises(hx.InputError, match=message):
        cost.replace(changes)


@pytest.mark.parametrize(
    ("formula", "fault"),
    [
        ("min(1, log(hot_layers - 100))", "8 it takes the logarithm"),
        ("sqrt(hot_layers - 100.5)", "1 it takes the square root"),
        ("(hot_layers - 100.5)^0.5", "21 it takes a power of a negative"),
        ("0 / max(hot_layers - 100, 0)", "3 it divides by 0"),
    ],
)
def test_a_formula_without_a_value_makes_a_design_infeasible(cost, formula, fault, isa):
    case = cost.replace({"outputs.y": formula})
    design = PRELIMINARY | {"hot_layers": 100}
    assert case.evaluate(np.array([list(design.values())])).violation[0] == np.inf
    with pytest.raises(hx.InputError, match=f"outputs.y has no value: at character {fault}"):
        case.rate(design)
    assert case.rate(design, outputs=["duty"]) == pytest.approx({"duty": cost.rate(design)["duty"]})
    best = hx.prove(case)
    assert (best.proved, best.result.design["hot_layers"]) == (True, 101)


def test_if_no_design_has_a_value_the_search_says_which_formula(cost):
    with pytest.raises(hx.InputError, match=r"outputs\.y has no value"):
        hx.optimize(cost.replace({"outputs.y": "log(-duty)"}), seed=0)


def test_an_equal_limit(cost):
    case = cost.replace({"limits.duty": None, "limits.hot_outlet_temperature.equal": "400 degC"})
    result = hx.optimize(case, seed=0)
    assert result.rating["hot_outlet_temperature"] == pytest.approx(673.15, 2e-9)
    assert str(result).count("equal 400") == 1
    rows = hx.sweep(cost, {"limits.duty.equal": ["900 kW", "1 MW"]}).rows
    assert [row["duty"] for row in rows] == pytest.approx([9e5, 1e6], 2e-9)
    with pytest.raises(hx.InputError, match="give equal alone"):
        cost.replace({"limits.duty": {"equal": 1e6, "min": 1e5}})


def test_an_input_can_be_the_objective(cost, least_cost):
    case = least_cost.replace({"cold.mass_flow": span(1, 5), "minimize": "cold.mass_flow"})
    case = case.replace({"limits.duty.min": "1 MW"})
    flow = hx.solve(case, "cold.mass_flow", {"duty": "1 MW"})["cold.mass_flow"]
    proof = hx.prove(case)
    assert (proof.proved, proof.result.objective) == (True, pytest.approx(flow, 1e-8))
    assert hx.sweep(case, {"limits.duty.min": [1e6]}).rows[0]["objective"] == pytest.approx(flow)
    assert hx.Case(case.to_dict()) == case
    with pytest.warns(hx.ModelWarning, match="hot.mass_flow is the same for every design"):
        hx.optimize(cost.replace({"minimize": "hot.mass_flow"}), seed=0)
    front = hx.pareto(cost, "hot_length", "annual_cost", points=3)
    assert front.rows[-1]["annual_cost"] == pytest.approx(927.3377)


SIZES = {"fin_height": 6e-3, "fin_thickness": 1.5e-4, "hydraulic_diameter": 3e-3}
SIZES |= {"area_density": 1200, "fin_area_ratio": 0.75, "continuous": False}
FITTED = SIZES | {
    "j": "a / sqrt(reynolds)",
    "f": "1.2 * reynolds^-0.45",
    "reynolds": span(300, 1e4),
}


def test_a_surface_of_formulas_rates_as_their_table_does():
    Re = np.geomspace(300, 1e4, 9)
    table = SIZES | {"reynolds": Re, "j": 0.4 / Re**0.5, "f": 1.2 / Re**0.45}
    changes = NO_FIN | {"surfaces": {"table": table, "fit": FITTED}, "parameters.a": 0.4}
    by_table, by_formula = (detailed(changes, {"model.fin": x}) for x in ("table", "fit"))
    X = sample(by_table, 300)
    design = named(by_table, X[np.isfinite(by_table.evaluate(X).violation)])
    inside = by_formula.rate(design, outputs=["hot_reynolds", "cold_reynolds"]).values()
    design = {k: x[np.all([(x > 300) & (x < 1e4) for x in inside], 0)] for k, x in design.items()}
    for name in ("duty", "annual_cost"):
        np.testing.assert_allclose(
            by_formula.rate(design)[name], by_table.rate(design)[name], 1e-11
        )
    both = detailed(changes, {"model.fin": ["table", "fit"], "a": 0.41})
    assert hx.Case(both.to_dict()) == both
    proof = hx.prove(both)
    assert (proof.proved, proof.result.design["model.fin"]) == (True, "fit")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"j": "0.4 / sqrt(re)"}, r"surfaces.fit.j, character 12: unknown name 're'"),
        ({"j": "duty"}, "Allowed: reynolds, prandtl"),
        ({"f": [1, 2]}, "surfaces.fit.f is .* must be a formula"),
        ({"reynolds": [300, 1e4]}, "must be their range"),
        ({"f": "-1 / reynolds"}, "surfaces.fit.f must be above 0"),
    ],
)
def test_bad_formulas_for_a_surface(changes, message):
    with pytest.raises(hx.InputError, match=message):
        rate_fitted(changes)


def test_formulas_without_a_range_bring_a_warning():
    with pytest.warns(hx.ModelWarning, match="surfaces.fit has no range"):
        rate_fitted({"reynolds": None})


def test_swapped_formulas_bring_a_warning():
    with pytest.warns(hx.ModelWarning, match="Are the formulas swapped"):
        rate_fitted({"j": FITTED["f"], "f": FITTED["j"]})


def rate_fitted(changes):
    surface = {"surfaces.fit": FITTED | changes, "model.fin": "fit", "parameters.a": 0.4}
    return detailed(NO_FIN, surface).rate({"hot_length": 0.5, "cold_length": 0.5, "hot_layers": 80})


def test_a_case_keeps_a_name_that_a_later_release_has_built_in(least_cost):
    own = {"outputs.hot_density": "2 * hot.density", "parameters.cold_viscosity": 3}
    rating = least_cost.replace(own | {"outputs.both": "hot.density + cold_viscosity"}).rate()
    assert (rating["hot_density"], rating["both"]) == pytest.approx((2 * 0.6296, 3.6296))
    assert rating["hot_density_built_in"] == 0.6296
