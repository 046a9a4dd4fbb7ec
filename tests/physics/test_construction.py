"""TEMA's rules, the vibration screen, the mass and the stock sizes."""

import warnings

import ht
import numpy as np
import pytest

import hxopt as hx
from hxopt._exchangers.shell_and_tube.tube_layout import tube_centres
from jobs import handbook_unit

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")
SOUND = {"tube_count": None, "tube_length": 3, "baffle_count": 11, "hot.mass_flow": 12}


def test_a_sound_design_brings_no_warning():
    with warnings.catch_warnings(action="error"):
        assert handbook_unit().replace(SOUND).rate()["duty"] > 0


@pytest.mark.parametrize(
    ("changes", "output", "source"),
    [
        ({"baffle_count": 27}, "baffle_spacing_ratio", "TEMA"),
        ({"shell_diameter": 0.21, "baffle_count": 62}, "baffle_spacing", "TEMA"),
        ({"baffle_count": 3}, "span_ratio", "TEMA"),
        ({"baffle_count": 4, "material.name": "copper"}, "span_ratio", "TEMA"),
        ({"inlet_baffle_spacing": 1.2}, "span_ratio", "TEMA"),
        ({"tube_pitch": 0.019}, "pitch_ratio", "TEMA"),
        ({"shell_nozzle_diameter": "4 in"}, "shell_nozzle_rho_v2", "TEMA"),
        ({"tube_nozzle_diameter": "6 in"}, "tube_nozzle_rho_v2", "TEMA"),
        ({"hot.mass_flow": 80}, "bundle_entry_rho_v2", "TEMA"),
        ({"baffle_count": 4}, "baffle_spacing_ratio", "usual practice"),
        ({"tube_length": 1.5}, "length_ratio", "usual practice"),
        ({"tube_length": 9, "baffle_count": 30}, "length_ratio", "usual practice"),
        (
            {"cold.mass_flow": 7, "tube_passes": 8, "tube_length": 6, "baffle_count": 22},
            "lmtd_correction",
            "usual practice",
        ),
        ({"model.rear_head": "split-ring", "tube_passes": 1}, "floating_head_returns", "usual"),
        ({"model.rear_head": "pull-through"}, "shell_clearance_ratio", "usual practice"),
        ({"baffle_clearance": 0.001}, "baffle_clearance_ratio", "usual practice"),
        ({"baffle_spacing": 0.29}, "short_end_ratio", "usual practice"),
        ({"baffle_count": 3, "baffle_spacing": 0.2}, "long_end_ratio", "usual practice"),
        ({"shell_clearance": 0.3}, "baffle_tip_ratio", "the range of the Bell-Delaware"),
        ({"baffle_cut": 0.4}, "baffle_cut_ratio", "usual practice"),
        ({"shell_nozzle_diameter": "11 in"}, "shell_nozzle_fit", "usual practice"),
        ({"tube_nozzle_diameter": "14 in"}, "tube_nozzle_ratio", "usual practice"),
        ({"baffle_cut": 0.1}, "baffle_cut", "the range of the Bell-Delaware"),
        ({"shell_diameter": 0.1}, "shell_diameter", "on shells of 64 mm"),
        ({"baffle_count": 2}, "cross_passes", "with so few baffles"),
    ],
)
def test_a_rule_warns_or_binds_and_names_its_source(changes, output, source):
    case = handbook_unit().replace(SOUND | changes)
    with pytest.warns(hx.ModelWarning, match=rf"\b{output} is [^;]*\({source}"):
        case.rate()
    assert all(margin.met for margin in case.margins())
    broken = [x for x in case.replace({"model.rules": "enforce"}).margins() if not x.met]
    assert any(x.output == output and x.reason.startswith(source) for x in broken)


@pytest.mark.parametrize(("metal", "column"), [("carbon-steel", "CS"), ("copper", "aluminium")])
@pytest.mark.parametrize("inches", [0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1, 1.25, 1.5, 2, 3])
def test_temas_own_longest_span_passes_and_no_longer_one(metal, column, inches):
    listed = 0.628 if inches == 0.625 else inches  # as ht has it
    span = 0.0254 * round(ht.L_unsupported_max(0.0254 * listed + 1e-9, column) / 0.0254)
    tube = {"tube_diameter": f"{inches} in", "pitch_ratio": 1.25, "baffle_count": 9}
    case = handbook_unit().replace(
        SOUND | tube | {"material.name": metal, "model.rules": "enforce"}
    )
    for length, met in ((5 * span, True), (5.001 * span, False)):
        margins = case.margins({"tube_length": length})
        assert [x.met for x in margins if x.output == "span_ratio"] == [met]


@pytest.mark.parametrize("tube", [0.016, 0.0381])
@pytest.mark.parametrize("ends", [0.25, 0.6, 0.8])
def test_the_holes_in_a_baffle_go_by_the_longest_span(tube, ends):
    changes = {"inlet_baffle_spacing": ends, "outlet_baffle_spacing": ends, "baffle_count": 7}
    changes |= {"tube_hole_clearance": None, "tube_diameter": tube, "pitch_ratio": 1.25}
    rating = handbook_unit().replace(SOUND | changes).rate()
    hole = ht.D_baffle_holes(tube, rating["unsupported_span"])
    assert rating["tube_hole_clearance"] == pytest.approx(hole - tube)


def test_a_search_over_every_size_keeps_them_in_proportion():
    def span(low, high):
        return {"min": low, "max": high}

    sizes = {"shell_clearance": span(0.001, 0.3), "baffle_clearance": span(1e-4, 0.01)}
    sizes |= {"baffle_spacing": span(0.05, 1), "tube_count": span(10, 3000), "pitch_ratio": 1.25}
    case = hx.load("bell-delaware-methanol", sizes | {"model.rear_head": "split-ring"})
    rating = hx.optimize(case, seed=1).rating
    shell = rating["shell_diameter"]
    assert rating["shell_clearance"] > 0.012
    assert rating["baffle_clearance"] > 0.002
    assert 0.2 * shell * (1 - 1e-8) < rating["inlet_baffle_spacing"] < 2 * shell * (1 + 1e-8)
    assert 0.8 * (1 - 1e-8) < rating["bundle_fill"] < 1.03


def test_the_holes_in_a_baffle_cannot_overlap():
    with pytest.raises(hx.InputError, match=r"must not overlap \(tube_hole_clearance = 0.005"):
        handbook_unit().replace({"tube_hole_clearance": "5 mm"})


def test_kerns_method_has_the_rules_too():
    enforced = hx.optimize(hx.load("shell-tube-methanol", {"model.rules": "enforce"}))
    assert enforced.feasible
    assert {"length_ratio", "span_ratio"} <= {margin.output for margin in enforced.margins}
    assert "span_ratio" not in hx.load("shell-tube-methanol").outputs


def test_the_vibration_screen_is_only_ever_a_warning():
    steel = {"material.name": "carbon-steel", "hot.density": 1000, "cold.density": 1000}
    tube = {"tube_diameter": 0.01905, "tube_thickness": 0.00165, "pitch_ratio": 1.25}
    case = handbook_unit().replace(SOUND | steel | tube | {"baffle_count": 5, "hot.mass_flow": 90})
    with pytest.warns(hx.ModelWarning, match="vibration_ratio"):
        rating = case.rate()
    assert (rating["natural_frequency"], rating["critical_velocity"]) == pytest.approx(
        (33.87, 1.237), 5e-4
    )
    assert "vibration_ratio" not in [
        x.output for x in case.replace({"model.rules": "enforce"}).margins()
    ]


def test_the_screen_is_as_strict_with_rotated_squares_as_with_squares():
    square, rotated = (
        handbook_unit().replace(SOUND | {"model.layout": layout}).rate()
        for layout in ("square", "rotated-square")
    )
    assert rotated["shell_velocity"] < 0.75 * square["shell_velocity"]
    assert rotated["vibration_ratio"] == pytest.approx(square["vibration_ratio"])


def test_the_wall_of_a_shell_under_pressure():
    design = {"shell_diameter": 0.641, "hot.inlet_pressure": 2e6 / 1.1 + 101325}
    assert handbook_unit().rate(design)["shell_thickness"] - 1.6e-3 == pytest.approx(6.31e-3, 1e-3)


def test_mass_can_be_minimised():
    case = hx.load("bell-delaware-water")
    cheapest, lightest = hx.optimize(case), hx.prove(case.replace({"minimize": "mass"}))
    assert lightest.proved
    assert 300 < lightest.result.objective <= cheapest.rating["mass"] < 3000


def test_standard_sizes_by_name():
    stock = {"shell_diameter": {"choices": "standard", "min": "1 ft", "max": "0.4 m"}}
    stock |= {"tube_thickness": {"choices": "Standard", "min": "18 BWG", "max": "14 BWG"}}
    design = hx.load("bell-delaware-water", stock).to_dict()["design"]
    assert design["shell_diameter"]["choices"] == [0.3048, 0.33655, 0.38735]
    assert design["tube_thickness"]["choices"] == [0.0012446, 0.001651, 0.0021082]
    assert design["tube_length"]["choices"] == [2.4384, 3.048, 3.6576, 4.8768, 6.096]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"baffle_count": {"choices": "standard"}}, "no standard sizes.*shell_diameter"),
        ({"tube_length": {"choices": "usual"}}, 'must list values, or be "standard"'),
        ({"tube_length": "standard"}, 'write { choices = "standard" }'),
        ({"tube_thickness": {"choices": "standard", "min": "14 BWG", "max": "18 BWG"}}, "thinner"),
        ({"tube_length.max": "2 m"}, "tube_length has no choice within"),
    ],
)
def test_bad_stock_sizes(changes, message):
    with pytest.raises(hx.InputError, match=message):
        hx.load("bell-delaware-water", changes)


@pytest.mark.parametrize("layout", ["triangular", "square", "rotated-square"])
@pytest.mark.parametrize(
    ("passes", "head"), [(1, "fixed"), (2, "u-tube"), (4, "fixed"), (8, "split-ring")]
)
def test_the_counted_tubes_can_be_laid_out(layout, passes, head):
    changes = {"model.layout": layout, "model.rear_head": head, "tube_passes": passes}
    for shell in (0.387, 0.591, 1.067):
        rating = handbook_unit().replace(SOUND | changes).rate({"shell_diameter": shell})
        radius, count = (shell - 0.01 - 0.016) / 2 / 0.0208, round(rating["tube_count"])
        centres = tube_centres(layout, passes, count, radius, head == "u-tube")
        apart = abs(centres[:, np.newaxis] - centres) + np.eye(len(centres))
        assert (apart.min(), abs(centres).max() <= radius) == (pytest.approx(1), True)
        assert len(centres) >= 0.97 * count
