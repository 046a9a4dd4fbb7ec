import pickle
import re

import numpy as np
import pint
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import hxopt as hx
from support import PRELIMINARY


@pytest.mark.parametrize("name", hx.cases())
def test_a_case_survives_a_dict_and_a_pickle(name):
    case = hx.load(name)
    assert case.name == name
    assert hx.Case(case.to_dict()) == hx.Case(**case.to_dict()) == case
    assert pickle.loads(pickle.dumps(case)) == case


def test_variables_keep_the_files_order(cost):
    tables = cost.to_dict()
    tables["design"] = dict(reversed(tables["design"].items()))
    assert cost.variables == tuple(PRELIMINARY)
    assert hx.Case(tables).variables == cost.variables[::-1]


def test_any_input_can_be_searched(cost):
    case = cost.replace({"cold.mass_flow": {"min": 1, "max": "3 kg/s"}, "design.hot_layers": 70})
    assert case.variables == (*cost.variables[:-1], "cold.mass_flow")
    assert case.bounds[-1].tolist() == [1, 3]


def test_replace_leaves_the_original_alone(cost):
    before = cost.to_dict()
    changed = cost.replace({"maximize": "duty", "limits.duty": None, "fin_height.max": "8 mm"})
    assert (changed.objective, changed.maximize) == ("duty", True)
    assert "duty" not in changed.to_dict()["limits"]
    assert changed.bounds[2].tolist() == [0.002, 0.008]
    assert cost.to_dict() == before


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"hot.mas_flow": 1}, "'hot.mas_flow'. Did you mean 'hot.mass_flow'?"),
        ({"fin_hieght": 1}, "Did you mean 'fin_height'?"),
        ({"hot.fin_height": 1}, "Did you mean 'fin_height'?"),
        ({"exchanger": "platefin"}, "Did you mean 'plate-fin'?"),
        ({"exchanger": None}, "exchanger is missing"),
        ({"minimize": "anual_cost"}, "Did you mean 'annual_cost'?"),
        ({"minimize": 3}, "minimize is 3; it must be text"),
        ({"model.level": "literatur"}, "Did you mean 'literature'?"),
        ({"model.levl": "literature"}, "Did you mean 'model.level'?"),
        ({"hot": 3}, "hot is 3; it must be a table"),
        ({"hot.mass_flow": None}, "hot.mass_flow is missing"),
        ({"hot.mass_flow": -1}, "hot.mass_flow is -1; it must be above 0"),
        ({"hot.mass_flow": 0}, "hot.mass_flow is 0; it must be above 0"),
        ({"hot.mass_flow": True}, "hot.mass_flow is True"),
        ({"hot.mass_flow": float("nan")}, "hot.mass_flow is nan"),
        ({"hot.mass_flow": 10**400}, "hot.mass_flow is a number of over 300 digits"),
        ({"hot.mass_flow": "2 m"}, "hot.mass_flow is '2 m': 'm' measures something else"),
        ({"hot.mass_flow": "2 kgs/sec2z"}, "hot.mass_flow is '2 kgs/sec2z'"),
        ({"hot.inlet_temperature": "-300 degC"}, "it must be above 0 K"),
        ({"hot.inlet_temperature": "100 degC"}, "must be above cold.inlet_temperature"),
        ({"hot.conductivity": 0.06}, "hot.prandtl and hot.conductivity are both given"),
        ({"economics.pump_efficiency": 60}, "it must be above 0 and at most 1"),
        ({"hot_layers": 70.5}, "hot_layers is 70.5; it must be a whole number"),
        ({"hot_layers.min": 0}, "hot_layers.min is 0; it must be 1 or more"),
        ({"fin_height.min": "20 mm"}, "fin_height.min is '20 mm'; it must not be above max"),
        ({"fin_height.max": None}, "give both min and max"),
        ({"fin_height.mx": 1}, "Did you mean 'fin_height.max'?"),
        ({"fin_height": {"choices": []}}, "at least one value"),
        ({"fin_height": (0.002, 0.01)}, "could be a range or choices"),
        ({"fin_thickness": "2 mm", "fin_frequency": 900}, "thinner than their pitch"),
        ({"limits.dutty.min": 1}, "Did you mean 'duty'?"),
        ({"limits.duty": 1}, "limits.duty is 1; give { min"),
        ({"limits.duty.min": "1 kg"}, "limits.duty.min is '1 kg'"),
        ({"limits.duty.min": "-1 kW"}, "limits.duty.min is '-1 kW'; it must be 0 or more"),
        ({"limits.duty.max": "1 kW"}, "must not be above max"),
        ({"format_version": 99}, "Upgrade hxopt"),
    ],
)
def test_bad_input_is_named(cost, changes, message):
    with pytest.raises(hx.InputError, match=re.escape(message)):
        cost.replace(changes)


ANYTHING = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=12),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["min", "max", "choices", "x"]), inner)
    ),
    max_leaves=4,
)
PATHS = ["hot", "hot.density", "hot_layers", "fin_height", "limits", "limits.duty", "model.level"]


@pytest.mark.filterwarnings("ignore::UserWarning")
@given(st.sampled_from([*PATHS, "minimize", "name", "exchanger", "material.name"]), ANYTHING)
@example("hot.density", 0.7)  # hardly a drawn value makes a case
@example("hot_layers", {"choices": [1, 70]})
@example("fin_height", {"min": 1e-5, "max": 0.01})
@example("limits", {})
def test_any_value_gives_a_working_case_or_an_input_error(cost, path, value):
    try:
        case = cost.replace({path: value})
        violation = case.evaluate(case.bounds.T).violation
    except hx.InputError:
        return
    assert (violation >= 0).all()


def test_rate_takes_units_and_broadcasts(cost):
    rating = cost.rate(PRELIMINARY | {"fin_height": "2.49 mm"})
    assert rating == cost.rate(PRELIMINARY)
    assert type(rating["duty"]) is float
    lengths = pint.Quantity(np.array([[30.0], [40.0]]), "cm")
    grid = cost.rate(PRELIMINARY | {"hot_length": lengths, "hot.mass_flow": ["1.66 kg/s", 1, 2]})
    assert grid["duty"].shape == grid["annuity_factor"].shape == (2, 3)
    assert grid["duty"][0, 0] == pytest.approx(rating["duty"], rel=1e-13)
    assert cost.rate(PRELIMINARY | {"hot_length": []})["duty"].shape == (0,)


@pytest.mark.parametrize(
    ("design", "message"),
    [
        ({"hot_length": 0.3}, "the case searches cold_length, fin_height"),
        (PRELIMINARY | {"hot_lenght": 1}, "Did you mean 'hot_length'"),
        (PRELIMINARY | {"hot_length": [1, 2], "cold_length": [1, 2, 3]}, r"hot_length \(2,\)"),
        (PRELIMINARY | {"hot_layers": 0}, "hot_layers is 0; it must be 1 or more"),
        (PRELIMINARY | {"hot_length": np.ma.array([1, 1], mask=[0, 1])}, "row 1: hot_length"),
        ([0.3] * 7, "must map names to values"),
    ],
)
def test_rate_refuses_by_name(cost, design, message):
    with pytest.raises(hx.InputError, match=message):
        cost.rate(design)


def test_load_says_what_went_wrong(tmp_path):
    with pytest.raises(hx.InputError, match="Did you mean 'plate-fin-cost'"):
        hx.load("plate-fin-cots")
    with pytest.raises(hx.InputError, match=r"cannot read .*absent.toml"):
        hx.load(tmp_path / "absent.toml")
    (tmp_path / "broken.toml").write_text('exchanger = "plate-fin"\nminimize = \n')
    with pytest.raises(hx.InputError, match=r"broken.toml.*line 2"):
        hx.load(tmp_path / "broken.toml")
