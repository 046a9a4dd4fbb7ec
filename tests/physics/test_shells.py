"""Shells in series and in parallel, by either method."""

import ht
import numpy as np
import pytest

import hxopt as hx
from hxopt._exchangers.shell_and_tube.temperatures import along_shells
from jobs import handbook_unit
from support import inputs_of, real_fluids

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")
KERN = {"shell_diameter": 0.6, "tube_diameter": 0.019, "baffle_spacing": 0.3, "tube_length": 3}
UNITS = {
    "bell-delaware": lambda: handbook_unit().replace({"shell_nozzle_diameter": 0.2}),
    "kern": lambda: hx.load("shell-tube-methanol", KERN | {"model.level": "detailed"}),
    "literature": lambda: hx.load("shell-tube-methanol", KERN),
}


@pytest.fixture(params=UNITS)
def unit(request):
    return UNITS[request.param]()


@pytest.mark.parametrize("shells", [1, 2, 3, 7])
def test_in_series_against_ht(unit, shells):
    one, rating = unit.rate(), unit.rate({"shells_in_series": shells})
    theirs = ht.effectiveness_from_NTU(rating["ntu"], rating["capacity_ratio"], "S&T", shells)
    assert rating["effectiveness"] == pytest.approx(theirs, 1e-12)
    inlets = [unit.to_dict()[side]["inlet_temperature"] for side in ("hot", "cold")]
    ends = inlets[0], rating["hot_outlet_temperature"], inlets[1], rating["cold_outlet_temperature"]
    assert rating["lmtd_correction"] == pytest.approx(ht.F_LMTD_Fakheri(*ends, shells), 1e-8)
    for name in ("area", "ua", "hot_pressure_drop", "cold_pressure_drop", "capital_cost"):
        assert rating[name] == pytest.approx(shells * one[name], 1e-12)
    assert rating["duty"] < rating["max_duty"] <= rating["ideal_duty"]


def test_in_parallel_each_train_has_its_share(unit):
    flows = {f"{side}.mass_flow": 3 * unit.to_dict()[side]["mass_flow"] for side in ("hot", "cold")}
    one, three = unit.rate(), unit.rate(flows | {"shells_in_parallel": 3})
    ratios = {name: three[name] / value for name, value in one.items() if value}
    names = "duty", "total_cost", "shell_pressure_drop", "tube_velocity"
    assert [ratios[name] for name in names] == pytest.approx([3, 3, 1, 1])
    assert {round(ratio, 9) for ratio in ratios.values()} == {1, 3}


def test_equal_capacity_rates(unit):
    hot = unit.to_dict()["hot"]
    equal = {f"cold.{key}": hot[key] for key in ("mass_flow", "specific_heat")}
    one, three = (unit.rate(equal | {"shells_in_series": n})["effectiveness"] for n in (1, 3))
    assert three == pytest.approx(3 * one / (1 + 2 * one), 1e-12)


def test_real_fluids_in_two_shells_against_one_after_the_other():
    water = real_fluids("Water") | {"hot.wall_viscosity": None, "hot.inlet_temperature": 360}
    case = handbook_unit().replace(water | {"cold.mass_flow": 30})
    between = 295  # the cold stream, on its way from the second shell to the first
    for _ in range(20):
        first = case.rate({"cold.inlet_temperature": between})
        second = case.rate({"hot.inlet_temperature": first["hot_outlet_temperature"]})
        between = second["cold_outlet_temperature"]
    both = case.rate({"shells_in_series": 2})
    for name in ("duty", "shell_pressure_drop", "tube_pressure_drop"):
        assert both[name] == pytest.approx(first[name] + second[name], rel=5e-3)


@pytest.mark.parametrize(
    "limit", [{"duty": {"min": 5.3e6}}, {"hot_outlet_temperature": {"max": "28 degC"}}]
)
def test_the_message_says_how_many_shells_can_do_it(limit):
    case = hx.load("shell-tube-methanol", {"limits": limit, "tube_length.max": 20})
    assert "that takes shells_in_series = 2" in str(hx.optimize(case))
    assert hx.optimize(case.replace({"shells_in_series": 2})).feasible
    result = hx.optimize(case.replace({"shells_in_series": {"min": 1, "max": 4}}))
    assert (result.feasible, result.design["shells_in_series"] > 1) == (True, True)


def test_the_number_that_keeps_f_sound_is_the_least_that_does():
    close = {"cold.mass_flow": 20, "limits.duty.min": 4.6e6, "tube_length.max": 20}
    case = hx.load("shell-tube-methanol", close)
    assert "shells_in_series = 3, and 4 to keep F above 0.75" in str(hx.optimize(case))
    reached = [hx.optimize(case.replace({"shells_in_series": n})) for n in (2, 3, 4)]
    assert [result.feasible for result in reached] == [False, True, True]
    assert reached[1].rating["lmtd_correction"] < 0.75 < reached[2].rating["lmtd_correction"]


@pytest.mark.parametrize(("passes", "tolerance"), [(1, 1e-4), (2, 1e-4), (4, 3e-3), (8, 3e-3)])
@pytest.mark.parametrize("side", ["hot", "cold"])
def test_the_drawn_temperatures_end_at_the_rated_outlets(passes, tolerance, side):
    case = handbook_unit().replace(
        {"tube_passes": passes, "shells_in_series": 3, "model.shell_side": side}
    )
    values = inputs_of(case, case.rate())
    profiles, other = along_shells(values, side), "cold" if side == "hot" else "hot"
    ends = profiles[0, 0, 0], profiles[-1, 0, -1], profiles[0, -1, 0]
    rated = f"{side}.inlet_temperature", f"{side}_outlet_temperature", f"{other}_outlet_temperature"
    assert ends == pytest.approx([values[name] for name in rated], abs=80 * tolerance)
    np.testing.assert_allclose(profiles[1:, 0, 0], profiles[:-1, 0, -1])
