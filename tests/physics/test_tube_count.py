"""A stated or searched count of tubes, against the shell that holds them."""

import itertools

import ht
import numpy as np
import pytest

import hxopt as hx
from hxopt._case.schema import schemas
from jobs import handbook_unit, warnings_of

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")
ANGLES = {"triangular": 30, "square": 90, "rotated-square": 45}
OIL = {"specific_heat": 2100, "density": 850, "viscosity": "12 cP", "conductivity": 0.135}
WATER = {"specific_heat": 4180, "density": 997, "viscosity": "0.85 cP", "conductivity": 0.61}
#: A shell that holds over 550 tubes.
OIL_COOLER = hx.Case(
    exchanger="shell-and-tube",
    model={"method": "bell-delaware"},
    material={"name": "carbon-steel"},
    hot=OIL | {"mass_flow": 30, "inlet_temperature": "90 degC"},
    cold=WATER | {"mass_flow": 60, "inlet_temperature": "18 degC"},
    design={"shell_diameter": "25 in", "tube_diameter": "3/4 in", "tube_thickness": "16 BWG"}
    | {"tube_length": "12 ft", "tube_passes": 1, "baffle_count": 14},
)


def broken(case):
    return [margin.output for margin in case.margins() if not margin.met]


def phadkes_clearance(design, layout="triangular"):
    tube = design["tube_diameter"]
    bundle = ht.DBundle_for_Ntubes_Phadkeb(
        design["tube_count"], tube, 1.25 * tube, design["tube_passes"], ANGLES[layout]
    )
    return design["shell_diameter"] - bundle


@pytest.mark.parametrize("count", [120, 269, 400])
def test_few_tubes_make_a_small_bundle(count):
    case = OIL_COOLER.replace({"tube_count": count, "sealing_strips": 0})
    ours, exact = case.rate(), phadkes_clearance(case.to_dict()["design"])
    assert 0.635 - ours["shell_clearance"] == pytest.approx(1.06 * (0.635 - exact), 0.05)
    assert ours["duty"] == pytest.approx(case.rate({"shell_clearance": exact})["duty"], 0.13)
    spread_out = case.rate({"tube_count": 550})
    assert ours["shell_h"] < 0.7 * spread_out["shell_h"]
    assert "the stream bypasses so small a bundle" in warnings_of(case)
    assert "bundle_fill" in broken(case.replace({"model.rules": "enforce"}))


def test_a_few_tubes_may_be_left_out_and_nothing_jumps():
    full = OIL_COOLER.rate()
    counts = np.arange(100, full["tube_count"] + 1)
    rating = OIL_COOLER.rate({"tube_count": counts})
    nearly_full = counts > 0.91 * full["tube_count"]
    assert rating["shell_clearance"][nearly_full] == pytest.approx(full["shell_clearance"])
    assert rating["duty"][-1] == pytest.approx(full["duty"], 1e-12)
    assert 0 < np.diff(rating["duty"]).min() < np.diff(rating["duty"]).max() < 0.005 * full["duty"]


def test_kerns_method_warns_of_a_half_empty_shell():
    kern = {"model.method": "kern", "baffle_count": None, "baffle_spacing": 0.25}
    case = OIL_COOLER.replace(kern | {"tube_count": 269})
    assert "Kern's method takes the tubes to fill the shell" in warnings_of(case)
    assert broken(case.replace({"model.rules": "enforce"})) == ["bundle_fill"]
    assert "bundle_fill" not in warnings_of(case.replace({"tube_count": 500}))


@pytest.mark.parametrize("rules", ["enforce", "warn"])
def test_the_template_with_a_searched_count_can_be_built(cli, tmp_path, rules):
    (tmp_path / "new.toml").write_text(cli("new", "shell-and-tube").out)
    changes = {"tube_count": {"min": 20, "max": 3000}, "model.rules": rules}
    case = hx.load(tmp_path / "new.toml", changes)
    proof = hx.prove(case)
    design, rating = proof.result.design, proof.result.rating
    assert proof.proved
    assert 0.8 < rating["bundle_fill"] < 1.03
    assert broken(case.replace(design | {"shell_clearance": rating["shell_clearance"]})) == []
    if rules == "enforce":
        assert proof.result.warnings == ()
        exact = phadkes_clearance(design, design["model.layout"])
        assert broken(case.replace(design | {"shell_clearance": exact})) == []


def test_a_built_unit_may_have_more_tubes_than_a_search_may():
    built = OIL_COOLER.replace({"tube_count": 600})
    assert 1 < built.rate()["tube_fill"] < 1.05
    assert "a tight layout may hold more" in warnings_of(built)
    assert broken(built) == broken(built.replace({"model.rules": "enforce"})) == []
    for searched in ({"tube_count": [300, 600]}, {"shell_diameter": ["25 in", "27 in"]}):
        result = hx.optimize(built.replace(searched | {"maximize": "tube_fill"}))
        assert result.objective < 1


def test_each_side_of_an_output_has_one_margin():
    built = OIL_COOLER.replace({"tube_count": 500, "model.rules": "enforce"})
    found = hx.optimize(built.replace({"tube_count": [480, 500], "maximize": "duty"}))
    for margins, most in ((built.margins(), 1.2), (found.margins, 1)):
        assert len({(x.output, x.side) for x in margins}) == len(margins)
        assert [x.bound for x in margins if x.output == "tube_fill"] == [most]


def test_an_odd_count_of_u_tubes_is_pointed_out_for_a_row_too():
    case = OIL_COOLER.replace({"model.rear_head": "u-tube", "tube_passes": 2})
    with pytest.warns(hx.ModelWarning, match="row 1: .*tube_count is odd"):
        case.rate({"tube_count": [480, 481]})


def test_the_counts_are_as_near_to_phadkes_as_the_manual_says():
    inputs, found = schemas()["shell-and-tube"].inputs, []
    shells = np.array(inputs["shell_diameter"].stock_sizes[:24])
    for layout, passes in itertools.product(ANGLES, [1, 2, 4, 6, 8]):
        free = {"tube_count": None, "shell_clearance": None, "pass_lane_width": None}
        case = handbook_unit().replace(free | {"model.layout": layout, "tube_passes": passes})
        for tube, ratio in itertools.product(
            inputs["tube_diameter"].stock_sizes, [1.25, 1.33, 1.5]
        ):
            large = shells[shells > 12 * tube * ratio]
            rating = case.rate(
                {"shell_diameter": large, "tube_diameter": tube, "tube_pitch": ratio * tube}
            )
            exact = [
                ht.Ntubes_Phadkeb(bundle, tube, ratio * tube, passes, ANGLES[layout])
                for bundle in large - rating["shell_clearance"]
            ]
            found += zip(rating["tube_count"], rating["tube_fill"], exact, strict=True)
    count, fill, exact = np.transpose(found)
    for estimate, least, (low, high) in [
        (count, 100, (0.83, 1.03)),
        (count, 300, (0.91, 1.03)),
        (np.floor(count / fill), 100, (0.83, 1.05)),
    ]:
        shares = (estimate / exact)[estimate >= least]
        assert low <= shares.min() < shares.max() <= high
