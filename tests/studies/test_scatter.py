"""How likely each limit is to hold."""

import json
import pickle

import numpy as np
import pytest
from scipy.stats import norm

import hxopt as hx

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")


def chances(case, scatter, **more):
    rows = hx.sensitivity(case, scatter=scatter, **more).rows
    return {row["output"]: row["chance"] for row in rows}


def test_the_chances_are_those_of_the_normal_distribution(least_cost):
    """The drop is proportional to f, and the duty to the difference between the inlets."""
    rating = least_cost.rate()
    limits = {"hot_pressure_drop": {"max": 1.2 * rating["hot_pressure_drop"]}}
    limits["duty"] = {"min": rating["duty"] * (1 - 3 / 700)}
    scatter = {"hot.f_factor": "15 %", "cold.inlet_temperature": "9 degF"}
    study = hx.sensitivity(least_cost.replace({"limits": limits}), scatter=scatter)
    exact = [norm.cdf(np.log(1.2) / 0.15), norm.cdf(3 / 5)]
    assert [row["chance"] for row in study.rows] == pytest.approx(exact, abs=0.005)
    assert study.to_dict()["reliability"]["chance"] == pytest.approx(np.prod(exact), abs=0.005)
    assert study.rows[0]["p95"] == pytest.approx(
        rating["hot_pressure_drop"] * np.exp(1.645 * 0.15), 0.01
    )


def test_an_optimum_fails_half_of_the_time_unless_it_has_a_margin(cost):
    scatter = {"correlations": "15 %"}
    assert chances(cost, scatter)["duty"] == pytest.approx(0.5, abs=0.04)
    safe = hx.optimize(cost.replace({"area_margin": "25 %"}), seed=0).design
    assert chances(cost, scatter, design=safe)["duty"] > 0.95


def test_a_correlation_is_off_by_the_same_share_at_every_point(least_cost):
    point = {"hot.h_factor": 1, "cold.h_factor": 1, "limits.duty.min": "1069.8 kW"}
    found = chances(least_cost.replace({"points.same": point}), {"correlations": 0.1})
    assert found["same.duty"] == found["duty"]


def test_samples_that_cannot_be_rated_count_as_broken(least_cost):
    case = least_cost.replace({"parameters.x": 1, "outputs.y": "sqrt(x)", "limits.duty.min": 1e5})
    study = hx.sensitivity(case, scatter={"x": 1})
    assert study.rows[0]["chance"] == pytest.approx(norm.cdf(1), abs=0.005)
    assert "cannot be rated, and count as broken. In the first, outputs.y" in str(study)


def test_the_command_repeats_itself(cli, tmp_path):
    arguments = "sensitivity", "plate-fin-cost", "--scatter", "correlations=15%", "--samples", 500
    first = cli(*arguments, "--json", "--report", tmp_path / "x.html").out
    assert first == cli(*arguments, "--json").out != cli(*arguments, "--json", "--seed", 1).out
    assert json.loads(first)["reliability"]["samples"] == 500
    assert "Limits under scatter" in (tmp_path / "x.html").read_text()


@pytest.mark.parametrize(
    ("scatter", "message"),
    [
        ({"correlations": 15}, 'at most "100 %"'),
        ({"hot.mass_flow": 0.1}, "give it a unit, or write a share"),
        ({"hot.inlet_temperature": "5 %"}, "give a difference"),
        ({"hot_layers": "5 %"}, "a count or a choice"),
        ({"hot.fouling": "5 %"}, "no value or no effect"),
        ({"area_margin": "5 %"}, "area_margin is 0"),
        ({"corelations": 0.1}, "Did you mean 'correlations'"),
        ([], "must map inputs"),
    ],
)
def test_bad_input(least_cost, scatter, message):
    with pytest.raises(hx.InputError, match=message):
        hx.sensitivity(least_cost, scatter=scatter)


def test_a_point_with_its_own_value_scatters_too(least_cost):
    point = {"cold.inlet_temperature": "190 degC", "limits.duty.min": "1069.8 kW"}
    found = chances(least_cost.replace({"points.cool": point}), {"cold.inlet_temperature": "10 K"})
    assert found["cool.duty"] == pytest.approx(norm.cdf(1), abs=0.005)


def test_an_equal_limit_is_left_out(least_cost):
    case = least_cost.replace({"limits.duty.equal": "1069.8 kW"})
    study = hx.sensitivity(case, scatter={"correlations": 0.1})
    assert study.to_dict()["reliability"]["chance"] == 1
    assert "left out: duty" in str(study)


def test_a_study_with_scatter_can_be_pickled(least_cost):
    study = hx.sensitivity(least_cost, scatter={"correlations": "10 %"})
    again = pickle.loads(pickle.dumps(study))
    assert again.rows == study.rows
    assert str(again) == str(study)
