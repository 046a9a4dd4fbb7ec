"""Scenarios on one compiled case give what each would give as a case of its own."""

import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from bench.sweep import random_scenarios

import hxopt as hx
from hxopt._studies.sweep.job import SweepJob
from support import real_fluids

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")
DETAILED = {"model.level": "detailed"}


def test_a_row_depends_on_neither_the_order_nor_the_workers(cost):
    scenarios = random_scenarios(300)
    rows = hx.sweep(cost, scenarios=scenarios, workers=1).rows
    order = random.Random(0).sample(range(300), 200)
    shuffled = [scenarios[i] for i in order]
    with ThreadPoolExecutor(3) as executor:
        for where in ({"workers": 1}, {"workers": 3}, {"executor": executor}):
            assert hx.sweep(cost, scenarios=shuffled, **where).rows == [rows[i] for i in order]
    assert hx.sweep(cost, scenarios=scenarios[7:8]).rows == rows[7:8]


def test_each_row_is_at_its_proved_optimum(cost):
    scenarios = random_scenarios(25, seed=1)
    for scenario, row in zip(scenarios, hx.sweep(cost, scenarios=scenarios).rows, strict=True):
        assert row["objective"] == pytest.approx(hx.prove(cost.replace(scenario), 1e-7).bound, 1e-6)


def test_only_one_case_is_built(cost, monkeypatch):
    built, build = [], SweepJob.case_for
    monkeypatch.setattr(SweepJob, "case_for", lambda *given: built.append(1) or build(*given))
    hx.sweep(cost, scenarios=random_scenarios(50), seed=12345, workers=1)
    assert len(built) == 1


@pytest.mark.parametrize(
    ("name", "changes", "vary"),
    [
        ("plate-fin-cost", {}, {"hot.mass_flow": [0, 1.2, 1.66, 3], "hot_layers": [60, 70.5]}),
        ("plate-fin-cost", {}, {"hot.inlet_temperature": [400, 1000, 1300]}),
        ("plate-fin-cost", {}, {"limits.duty.max": [1e6, 1.1e6], "limits.mass.max": [0, 300]}),
        (
            "plate-fin-cost",
            {},
            {"fin_thickness": [1e-4, 2e-4, "20 mm"], "material.density": [2700]},
        ),
        ("plate-fin-cost", {}, {"economics.interest_rate": [0, 0.1], "hot.fouling": [1e-3]}),
        ("plate-fin-cost", DETAILED, {"cold.density": [0.5, 900], "hot.fouling": [0, 1e-3]}),
        ("plate-fin-cost", DETAILED, {"cold_fin_height": [0.005, 0.009]}),
        ("plate-fin-cost", DETAILED, {"material.conductivity": [15, 200]}),
        ("plate-fin-cost", DETAILED, {"hot.inlet_pressure": [5e3, 1e6]}),
        ("plate-fin-pressure-drop", {}, {"limits.hot_pressure_drop.max": [2e3, 2e4]}),
        ("plate-fin-entropy", {}, {"cold.specific_heat": [931.26, 1500]}),
        ("shell-tube-water", {}, {"tube_passes": [1, 3, 4], "hot.mass_flow": [20, 40]}),
        ("shell-tube-water", DETAILED, {"hot.viscosity": [1e-3, 0.3]}),
        (
            "plate-fin-cost",
            DETAILED | real_fluids("Air"),
            {"cold.inlet_pressure": [2e5, 9e5], "cold.mass_flow": [2, 3]},
        ),
        (
            "shell-tube-water",
            DETAILED | real_fluids("Water"),
            {"cold.inlet_temperature": [260, 290], "limits.duty.min": [2e5, 4e5]},
        ),
    ],
)
def test_columns_change_nothing(name, changes, vary, monkeypatch):
    """Bad values, infeasible scenarios and warnings too."""
    case = hx.load(name, changes)
    rows = hx.sweep(case, vary, workers=1).rows
    assert any(row["feasible"] for row in rows)
    monkeypatch.setattr(SweepJob, "run_batch", lambda job, tasks: list(map(job.alone, tasks)))
    for row, alone in zip(rows, hx.sweep(case, vary, workers=1).rows, strict=True):
        assert row.keys() == alone.keys()
        assert (row["feasible"], row["remark"]) == (alone["feasible"], alone["remark"])
        assert (row["objective"] is None) == (alone["objective"] is None)
        if row["feasible"]:
            np.testing.assert_allclose(row["objective"], alone["objective"], rtol=1e-6)
