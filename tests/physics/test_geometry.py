"""Geometry that cannot exist, and designs that an engineer would not pass."""

import ht
import numpy as np
import pytest

import hxopt as hx
from jobs import core, fluid, shell, warnings_of, water, water_cooler

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")


def phadke(shell_diameter, tube, pitch_ratio, passes, angle=30):
    return ht.Ntubes_Phadkeb(shell_diameter - 0.015, tube, pitch_ratio * tube, passes, angle)


@pytest.mark.parametrize("passes", [1, 2, 4, 6, 8])
@pytest.mark.parametrize(("layout", "angle"), [("triangular", 30), ("square", 90)])
@pytest.mark.parametrize(("tube", "pitch_ratio"), [(0.0127, 1.25), (0.01905, 1.33), (0.0254, 1.5)])
def test_no_count_is_far_above_phadkes(passes, layout, angle, tube, pitch_ratio):
    case = shell(water(12, 80), water(20, 20), tube_diameter=tube, tube_passes=passes)
    shells = np.geomspace(0.15, 3, 700)
    changes = {"pitch_ratio": pitch_ratio, "model.layout": layout}
    rating = case.replace(changes).rate({"shell_diameter": shells})
    exact = np.array([phadke(size, tube, pitch_ratio, passes, angle) for size in shells])
    capacity = np.floor(rating["tube_count"] / rating["tube_fill"])  # what a stated count may be
    assert (rating["tube_count"] <= capacity + 1e-6).all()
    many = capacity >= 100
    assert many.sum() > 300
    assert (capacity[many] <= 1.05 * exact[many]).all()
    assert (capacity[many] >= 0.86 * exact[many]).all()


def test_a_large_optimum_has_tubes_that_fit():
    sizes = {"shell_diameter": {"min": 0.2, "max": 2}, "tube_passes": [1, 2, 4, 6, 8]}
    proof = hx.prove(water_cooler(15e6, 100, 160, **sizes))
    design = proof.result.design
    fit = phadke(design["shell_diameter"], design["tube_diameter"], 1.25, design["tube_passes"])
    assert proof.proved
    assert 1000 < proof.result.rating["tube_count"] < 1.05 * fit


def test_a_stated_count_must_fit():
    case = shell(water(12, 80), water(20, 20), tube_passes=2)
    with pytest.raises(hx.InputError, match=r"tube_count is impossible: about 19\d tubes fit"):
        case.replace({"tube_count": 2000}).rate()
    broken = [m.output for m in case.margins({"tube_count": 250}) if not m.met]
    assert broken == ["tube_fill"]
    searched = case.replace({"tube_count": {"min": 10, "max": 5000}, "maximize": "duty"})
    assert hx.optimize(searched, seed=1).design["tube_count"] <= 1.05 * phadke(
        0.4, 0.01905, 1.25, 2
    )
    assert "tubes fit" in warnings_of(
        case.replace({"tube_count": 2000, "model.level": "literature"})
    )


@pytest.mark.parametrize(("count", "pitches"), [(1, 0), (7, 2), (19, 4), (37, 6), (61, 8)])
def test_small_hexagonal_bundles_fit(count, pitches):
    diameter = 0.01905 * (1 + 1.25 * pitches) + 0.0151
    case = shell(water(1, 80), water(1, 20), tube_count=count, shell_diameter=diameter)
    assert all(margin.met for margin in case.margins())


def test_a_baffle_must_lie_on_the_tubes():
    result = hx.optimize(water_cooler(2e5, tube_length={"min": 0.3, "max": 6}), seed=1)
    assert result.feasible
    assert result.design["baffle_spacing"] <= result.design["tube_length"] / 2 * (1 + 1e-9)
    assert "so few baffles" in "".join(result.warnings)


def test_a_core_must_be_some_strips_long():
    case = core(fluid("Air", 0.3, 80, 1), fluid("Air", 0.3, 20, 1), hot_length=0.002)
    assert "hot_strips" in [margin.output for margin in case.margins() if not margin.met]


def test_a_low_f_is_pointed_out():
    case = water_cooler(2.15e6, tube_passes=2, tube_length={"min": 1, "max": 12})
    result = hx.optimize(case, seed=1)
    assert result.rating["lmtd_correction"] == pytest.approx(0.48, abs=0.02)
    assert "lmtd_correction is 0.4" in "".join(result.warnings)


GOOD_SHELL = shell(water(30, 80, inlet_pressure=5e5), water(20, 20, inlet_pressure=5e5))
GOOD_CORE = core(fluid("Air", 0.5, 80, 1), fluid("Air", 0.5, 20, 1))


@pytest.mark.parametrize(
    ("case", "changes", "warning"),
    [
        (GOOD_SHELL, {"hot.mass_flow": 5}, "near Re 2300"),
        (GOOD_SHELL, {"hot.mass_flow": 300}, "hot_velocity is 7.* erodes"),
        (GOOD_SHELL, {"cold.mass_flow": 0.1}, "cold_velocity .* natural convection"),
        (GOOD_SHELL, {"hot.mass_flow": 3}, "tube_velocity is 0.07.* silt up"),
        (GOOD_SHELL, {"pitch_ratio": 1.05}, "pitch_ratio is 1.05"),
        (GOOD_SHELL, {"baffle_spacing": 0.8}, "baffle_spacing_ratio is 2"),
        (GOOD_SHELL, {"hot.inlet_pressure": "400 bar"}, "stress is 230.* too thin"),
        (GOOD_SHELL, {"hot.mass_flow": 1e-4}, "conduction along the wall, which is left out"),
        (GOOD_SHELL, {"hot": fluid("Air", 0.5, 700, 1)}, "radiation is left out"),
        (GOOD_SHELL, {"hot": fluid("Water", 150, 98, 1)}, "hot_subcooling .* flashes"),
        (GOOD_CORE, {"hot": fluid("INCOMP::T66", 20, 80, 5)}, "hot_prandtl .* fitted to air"),
        (GOOD_CORE, {"hot_layers": 3}, "heated from one side only"),
        (GOOD_CORE, {"hot_layers": 2000}, "aspect_ratio .* headers"),
        (GOOD_CORE, {"hot_length": 3, "cold_length": 3}, "ntu is .* uneven flow"),
        (GOOD_CORE, {"hot.inlet_pressure": "150 bar"}, "too thin for the pressure"),
        (GOOD_CORE, {"cold.inlet_temperature": "100 K"}, "that of aluminium at room temperature"),
    ],
)
def test_a_red_flag_brings_a_warning(case, changes, warning):
    assert warnings_of(case) == ""
    with pytest.warns(hx.ModelWarning, match=warning):
        case.replace(changes).rate()


def test_studies_pass_on_the_warnings():
    case = water_cooler(2.15e6, tube_passes=2, tube_length={"min": 1, "max": 12})
    assert "lmtd_correction is" in str(hx.pareto(case, "area", "pumping_power", points=2))
    assert "lmtd_correction is" in str(hx.sensitivity(case))
    assert "lmtd_correction is" in hx.sweep(case, {"economics.area_price": [200]}).rows[0]["remark"]
