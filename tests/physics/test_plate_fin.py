import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hxopt as hx
from reference import plate_fin
from support import PLATE_FIN_OPTIMA, PRELIMINARY, assert_same_outputs, inputs_of, named, sample

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")


@pytest.mark.parametrize(
    ("output", "value"),
    {
        "area": 142.75518,
        "hot_pressure_drop": 9342.740,
        "cold_pressure_drop": 6904.056,
        "mass": 64.633044,
        "hot_reynolds": 577.35045,
        "hot_j": 0.017206102,
        "hot_f": 0.066215726,
        "ntu": 6.8600279,
        "effectiveness": 0.82170614,
        "duty": 1071310.9,
        "annual_cost": 6780.7059,
        "entropy_number": 0.15816338,
    }.items(),
)
def test_preliminary_design(cost, output, value):
    assert cost.rate(PRELIMINARY)[output] == pytest.approx(value, rel=1e-7)


@pytest.mark.parametrize("name", PLATE_FIN_OPTIMA)
def test_every_output_matches_numpy_over_the_whole_box(isa, name):
    case = hx.load(name)
    design = named(case, sample(case, 20_000))
    form = "incompressible" if name.endswith("incompressible") else "ideal-gas"
    ours, theirs = case.rate(design), plate_fin.literature(inputs_of(case, design), form)
    # ln(1 - dP/P) magnifies any rounding without limit as dP nears P, in the reference too.
    left = np.array([1 - theirs[f"{side}_pressure_drop_ratio"] for side in ("hot", "cold")])
    singular = ((left > 0) & (left < 1e-3)).any(axis=0)
    assert singular.mean() < 1e-3
    for output in ("entropy_generation", "entropy_number"):
        np.testing.assert_allclose(ours[output], theirs[output], rtol=1e-7)
        theirs[output][singular] = ours[output][singular]
    assert_same_outputs(ours, theirs, 1e-11)


def test_hadidis_cold_area(cost):
    case = cost.replace({"model.cold_area_layers": "n"})
    design = named(case, sample(case, 500))
    theirs = plate_fin.literature(inputs_of(case, design), cold_area_layers="n")
    assert_same_outputs(case.rate(design), theirs, 1e-11)


def test_every_input_may_vary_by_row(isa):
    case = hx.load("plate-fin-cost")
    rng = np.random.default_rng(1)
    centre = inputs_of(case, PRELIMINARY) | {
        f"economics.{k}": v for k, v in plate_fin.PRICES.items()
    }
    centre |= {"economics.base_price": 50, "economics.interest_rate": 0.1, "economics.lifetime": 10}
    centre |= {"material.density": 2700, "hot.gas_constant": 287, "cold.gas_constant": 287}
    rows = {
        name: value * rng.uniform(0.8, 1.25, 1000)
        for name, value in centre.items()
        if not name.startswith(("limits.", "model."))
    }
    assert_same_outputs(case.rate(rows), plate_fin.literature(centre | rows), 1e-11)


def test_conductivity_can_stand_for_prandtl(cost):
    case = cost.replace({"hot.prandtl": None, "hot.conductivity": 4.01e-5 * 1122 / 0.731})
    assert_same_outputs(case.rate(PRELIMINARY), cost.rate(PRELIMINARY), 1e-13)


def test_no_interest_spreads_the_price_evenly(cost):
    rating = cost.rate(PRELIMINARY | {"economics.interest_rate": [0, 1e-300, 1e-12]})
    np.testing.assert_allclose(rating["annuity_factor"], 0.1, rtol=1e-10)


@given(
    seed=st.integers(0, 10**6),
    hot=st.floats(1e-3, 100),
    cold=st.floats(1e-3, 100),
    form=st.sampled_from(["ideal-gas", "incompressible"]),
)
def test_thermodynamics_holds(cost, seed, hot, cold, form):
    case = cost.replace({"hot.mass_flow": hot, "cold.mass_flow": cold, "model.entropy": form})
    r = case.rate(named(case, sample(case, 100, seed)))
    np.testing.assert_allclose(
        hot * 1122 * (1173.15 - r["hot_outlet_temperature"]), r["duty"], 1e-8
    )
    np.testing.assert_allclose(
        cold * 1073 * (r["cold_outlet_temperature"] - 473.15), r["duty"], 1e-8
    )
    assert ((r["effectiveness"] >= 0) & (r["effectiveness"] <= 1)).all()
    assert (r["entropy_generation"] >= 0).all()
