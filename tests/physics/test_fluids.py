import pickle
import sys

import numpy as np
import pytest

import hxopt as hx
import jobs
from hxopt._fluids.names import checked_name
from reference import plate_fin, shell_and_tube
from support import PRELIMINARY, inputs_of, named, sample

PropsSI = pytest.importorskip("CoolProp.CoolProp").PropsSI
pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")

PROPERTIES = {"specific_heat": "C", "density": "D", "viscosity": "V", "conductivity": "L"}


def with_fluids(name, hot, cold, more=()):
    """Each side is (fluid, inlet temperature, inlet pressure)."""
    changes = {"model.level": "detailed", "material.conductivity": 18, "material.density": 7900}
    for side, values in (("hot", hot), ("cold", cold)):
        changes |= {f"{side}.{key}": None for key in (*PROPERTIES, "prandtl")}
        keys = (f"{side}.{key}" for key in ("fluid", "inlet_temperature", "inlet_pressure"))
        changes |= dict(zip(keys, values, strict=True))
    return hx.load(name, changes | {"limits": None} | dict(more))


def iterate_on_coolprop(case, design):
    p = inputs_of(case, design)
    outlets = {side: p[f"{side}.inlet_temperature"] for side in ("hot", "cold")}
    for _ in range(14):
        for side, outlet in outlets.items():
            inlet, state = (
                p[f"{side}.inlet_temperature"],
                ("P", p[f"{side}.inlet_pressure"], p[f"{side}.fluid"]),
            )
            for key, symbol in PROPERTIES.items():
                p[f"{side}.{key}"] = PropsSI(symbol, "T", (inlet + outlet) / 2, *state)
        out = plate_fin.literature(p) if "hot_layers" in p else shell_and_tube.rate(p)
        outlets = {side: out[f"{side}_outlet_temperature"] for side in outlets}
    return out


@pytest.mark.parametrize(
    ("name", "hot", "cold"),
    [
        ("plate-fin-cost", ("Air", 1173.15, 160e3), ("Air", 473.15, 200e3)),
        ("plate-fin-cost", ("CO2", 700, 2e6), ("Air", 250, 1e5)),
        ("plate-fin-cost", ("Air", 440, 3e5), ("Water", 280, 1e6)),
        ("shell-tube-water", ("Water", 420, 1e6), ("Water", 278, 1e6)),
        ("shell-tube-kerosene", ("INCOMP::T66", 420, 5e5), ("INCOMP::MEG-30%", 275, 5e5)),
    ],
)
def test_the_literature_level_agrees_with_a_direct_iteration_on_coolprop(name, hot, cold):
    case = with_fluids(name, hot, cold, {"model.level": "literature"})
    design = named(case, sample(case, 60))
    ours, theirs = case.rate(design), iterate_on_coolprop(case, design)
    for output in (
        "duty",
        "ua",
        "hot_reynolds",
        "cold_h",
        "hot_pressure_drop",
        "cold_pressure_drop",
    ):
        np.testing.assert_allclose(ours[output], theirs[output], rtol=2e-4, err_msg=output)
    assert (ours["entropy_generation"] > 0).all()


def test_a_case_with_fluids_optimises_and_pickles():
    limits = {"limits": hx.load("plate-fin-cost").to_dict()["limits"]}
    case = with_fluids("plate-fin-cost", ("air", 1173.15, 160e3), ("AIR", 473.15, 200e3), limits)
    results = hx.optimize_many(pickle.loads(pickle.dumps(case)), seeds=range(5))
    assert all(result.feasible for result in results)
    assert np.ptp([result.objective for result in results]) < 1e-6 * results[0].objective


def test_a_stream_that_would_boil_is_refused():
    case = with_fluids("plate-fin-cost", ("Air", 700, 2e5), ("Water", 293.15, 101325))
    assert case.rate(PRELIMINARY | {"cold.mass_flow": 5})["cold_outlet_temperature"] < 373
    with pytest.raises(hx.InputError, match=r"row 1: .*saturation .* 99.974 °C: it would boil"):
        case.rate(PRELIMINARY | {"cold.mass_flow": [5, 1]})
    steam = PRELIMINARY | {"cold.inlet_temperature": 380}
    with pytest.raises(
        hx.InputError, match=r"boils at 99.974 °C, so cold.phase cannot be 'liquid'"
    ):
        case.replace({"cold.phase": "liquid"}).rate(steam)
    with pytest.warns(hx.ModelWarning, match="a liquid in the case, but enters as a gas"):
        assert case.rate(steam)["cold_density"] < 1
    with pytest.raises(hx.InputError, match=r"takes the cold stream to .* 99.974 °C"):
        case.replace({"limits.duty.min": "700 kW"})
    most = hx.optimize(case.replace({"maximize": "duty", "cold.mass_flow": 1.5}), seed=1)
    assert most.rating["cold_outlet_temperature"] == pytest.approx(373.124, abs=1e-3)


def test_a_stream_that_would_condense_is_refused():
    case = with_fluids(
        "plate-fin-cost", ("Water", 500, 2e5), ("Air", 300, 2e5), {"hot.mass_flow": 0.3}
    )
    with pytest.raises(hx.InputError, match=r"120.21 °C: it would condense"):
        case.rate(PRELIMINARY)


def test_sharply_varying_properties_are_pointed_out():
    case = with_fluids("plate-fin-cost", ("CO2", 380, 8e6), ("Water", 290, 3e5))
    with pytest.warns(hx.ModelWarning, match="vary too sharply"):
        case.rate(PRELIMINARY)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"hot.fluid": "Watr"}, "Did you mean 'Water'"),
        ({"hot.fluid": 7}, "hot.fluid is 7"),
        ({"hot.fluid": "Neon"}, "lacks its viscosity"),
        ({"hot.density": 1}, "hot.density and hot.fluid are both given"),
        ({"hot.inlet_pressure": None}, "hot.inlet_pressure is missing"),
        ({"hot.inlet_pressure": [1e5, 2e5]}, "must have one value"),
        ({"hot.inlet_temperature": 5000}, "the end of the data for Air"),
    ],
)
def test_bad_input(more, message):
    with pytest.raises(hx.InputError, match=message):
        with_fluids("plate-fin-cost", ("Air", 700, 2e5), ("Air", 300, 2e5), more)


def test_without_coolprop_the_error_gives_the_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "CoolProp.CoolProp", None)
    with pytest.raises(hx.InputError, match=r'pip install ".\[fluids\]"'):
        checked_name("hot.fluid", "Air")


@pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")
@pytest.mark.parametrize("level", ["detailed", "literature"])
def test_the_mean_properties_are_shown(level):
    case = jobs.shell(jobs.fluid("Nitrogen", 4, 60, 10), jobs.fluid("Water", 9, 20, 3))
    rating = case.replace({"model.level": level}).rate()
    keys = {"density": "D", "viscosity": "V", "specific_heat": "C", "conductivity": "L"}
    for side, name, inlet, pressure in (("hot", "N2", 333.15, 1e6), ("cold", "Water", 293.15, 3e5)):
        mean = (inlet + rating[f"{side}_outlet_temperature"]) / 2
        for output, key in keys.items():
            expected = PropsSI(key, "T", mean, "P", pressure, name)
            assert rating[f"{side}_{output}"] == pytest.approx(expected, 0.03)
