"""Derivatives as outputs, against complex steps through the NumPy statement of each model."""

import csv
import io

import mpmath
import numpy as np
import pytest

import hxopt as hx
from hxopt._public_case import compiled
from hxopt.adapters import to_numba
from jobs import core, fluid, gas_cooler, water
from reference import common, plate_fin, shell_and_tube
from support import PRELIMINARY, inputs_of, named, sample

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")


def complex_crossflow(ntu, cr):
    """Mason's series, with each incomplete gamma function as the tail of a Poisson sum."""
    count = int(np.max(ntu.real) + 12 * np.sqrt(np.max(ntu.real)) + 40)

    def tails(x):
        terms = np.exp(-x) * np.cumprod(x / np.arange(1, count)[:, np.newaxis], axis=0)
        return np.cumsum(terms[::-1], axis=0)[::-1]

    return (tails(ntu) * tails(cr * ntu)).sum(axis=0) / (cr * ntu)


@pytest.mark.parametrize(
    ("name", "level", "reference"),
    [
        ("plate-fin-cost", "literature", plate_fin.literature),
        ("plate-fin-cost", "detailed", plate_fin.detailed),
        ("shell-tube-kerosene", "literature", shell_and_tube.rate),
        ("shell-tube-kerosene", "detailed", shell_and_tube.rate),
    ],
)
def test_every_output_by_every_input(isa, monkeypatch, name, level, reference):
    monkeypatch.setattr(common, "crossflow_exact", complex_crossflow)
    monkeypatch.setattr(np, "floor", lambda x: x.real // 1)
    monkeypatch.setattr(shell_and_tube, "abs", lambda x: x * np.sign(x.real), raising=False)
    metal = {"material.conductivity": 60, "material.density": 7000}
    case = hx.load(name, {"model.level": level, "economics.lifetime": 12} | metal)
    X = sample(case, 4000)
    X = X[case.replace({"limits": {}}).evaluate(X).violation == 0][:30]
    design = named(case, X)
    given = inputs_of(case, design)
    schema = compiled(case).spec.schema
    inputs = [x for x in given if x in schema.inputs and not schema.inputs[x].domain.allowed_values]
    assert len(X) >= 10
    assert len(inputs) > 20
    rating = case.rate(design, outputs=list(reference(given)))
    ours = {}
    for output in rating:
        ours |= case.rate(design, outputs=[f"d({output})/d({x})" for x in inputs])
    for x in inputs:
        stepped = reference(given | {x: np.atleast_1d(given[x] * (1 + 1e-30j))})
        for output, value in rating.items():
            # Both are the change in the output for a relative change in the input.
            theirs = np.imag(stepped[output]) / 1e-30
            error = abs(ours[f"d({output})/d({x})"] * given[x] - theirs)
            assert np.all(error <= 1e-9 * abs(theirs) + 1e-11 * abs(value)), (output, x)


def test_equal_capacity_rates_are_no_kink():
    """The smaller and the larger rate swap there, and the duty is smooth all the same."""
    case = core(water(1, 80, inlet_pressure=3e5), water(1, 20, inlet_pressure=3e5))
    case = case.replace({"model.wall_conduction": "ignored"})  # its fit does have a slight kink
    for side in ("hot", "cold"):
        name, key = f"d(duty)/d({side}.mass_flow)", f"{side}.mass_flow"
        below, at, above = case.rate({key: [1 - 1e-7, 1, 1 + 1e-7]}, outputs=[name])[name]
        assert at == pytest.approx((below + above) / 2, rel=1e-9)
        assert at == pytest.approx(below, rel=1e-6)


@pytest.mark.parametrize("rate", [0, 1e-12, 3e-6, 0.99e-4, 1.01e-4, 0.02])
def test_a_removed_singularity_keeps_its_digits(least_cost, rate):
    name = "d(annuity_factor)/d(economics.interest_rate)"
    ours = least_cost.rate({"economics.interest_rate": rate}, outputs=name)[name]
    with mpmath.workdps(60):
        theirs = mpmath.diff(lambda r: r / (1 - (1 + r) ** -10), rate, h=mpmath.mpf(10) ** -20)
    assert ours == pytest.approx(float(theirs), rel=1e-10)


@pytest.mark.parametrize(
    "case",
    [lambda: core(fluid("Air", 0.3, 150, 2), fluid("Air", 0.4, 20, 1.5)), gas_cooler],
    ids=["air", "carbon dioxide"],
)
def test_real_fluids_against_differences(case):
    case = case()
    for key in ("hot.mass_flow", "cold.inlet_temperature"):
        table, _, entry = key.partition(".")
        values = case.to_dict()[table][entry] * np.linspace(1, 1.01, 300)
        for output in ("duty", "hot_pressure_drop"):
            name = f"d({output})/d({key})"
            ours = case.rate({key: values}, outputs=[name])[name]
            up, down = (case.rate({key: values * x})[output] for x in (1 + 1e-8, 1 - 1e-8))
            # The tables are piecewise linear, so a difference that spans a knot is off.
            assert np.median(abs(ours * 2e-8 * values / (up - down) - 1)) < 1e-5


def test_a_derivative_does_not_depend_on_the_other_outputs_or_the_threads(cost):
    design = named(cost, sample(cost, 20_000))
    names = [f"d({y})/d({x})" for y in ("duty", "annual_cost") for x in cost.variables]
    together = cost.rate(design, outputs=["area", *names], threads=2)
    for name in names[::5]:
        assert (cost.rate(design, outputs=name, threads=1)[name] == together[name]).all()


def test_in_tables_and_in_numba(cli, cost, tmp_path):
    case, name = cost.replace(PRELIMINARY), "d(duty)/d(hot.mass_flow)"
    expected = case.rate({"hot.mass_flow": [1.5, 1.7]}, outputs="D(Duty) / d(Hot.Mass flow)")[name]
    fixed = [f"--set={key}={value}" for key, value in PRELIMINARY.items()]
    (tmp_path / "t.csv").write_text("hot.mass_flow\n1.5\n1.7\n")
    done = cli("rate", "plate-fin-cost", tmp_path / "t.csv", "--outputs", name, *fixed)
    rows = csv.DictReader(io.StringIO(done.out))
    assert [float(row[f"{name} [W/(kg/s)]"]) for row in rows] == pytest.approx(expected, 1e-12)

    names = "d(hot_outlet_temperature)/d(hot_layers),d(duty)/d(hot.inlet_temperature)"
    done = cli("rate", "plate-fin-cost", "--outputs", names, *fixed)
    assert [line.split()[-1] for line in done.out.splitlines() if "d(" in line] == ["K", "W/K"]

    y = np.empty((2, 1))
    assert to_numba(case, ["hot.mass_flow"], [name])(np.array([[1.5], [1.7]]), y)
    assert y[:, 0] == pytest.approx(expected, 1e-12)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("d(dutty)/d(hot.mass_flow)", "Did you mean 'duty'"),
        ("d(duty)/d(hot.mas_flow)", "Did you mean 'hot.mass_flow'"),
        ("d(duty)/d(tube_passes)", "does not exist, since tube_passes must be"),
        ("d(duty)/d(tube_count)", "needs a value for tube_count"),
        ("d(duty)/d(hot.inlet_pressure)", "no derivative, since its fluid is tabulated"),
    ],
)
def test_bad_names(name, message):
    with pytest.raises(hx.InputError, match=message):
        gas_cooler().rate(outputs=[name])


def test_a_derivative_cannot_be_limited_or_optimised(cost):
    name = "d(duty)/d(hot_length)"
    for changes in ({"minimize": name}, {"limits": {name: {"max": 1}}}):
        with pytest.raises(hx.InputError, match="a derivative can be rated, but not limited"):
            cost.replace(changes)


def test_us_units_are_the_outputs_over_the_inputs(least_cost):
    model = compiled(least_cost)
    inputs = list(model.fixed_inputs([]))
    for output, by in [*(("duty", x) for x in inputs), *((x, "hot_length") for x in model.outputs)]:
        measures = map(model.measure, (f"d({output})/d({by})", output, by))
        slope, above, below = (measure.shown_unit("us")[1] for measure in measures)
        assert (slope.scale, slope.offset) == (pytest.approx(above.scale / below.scale), 0), by
