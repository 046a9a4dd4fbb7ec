import json

import pytest

import hxopt as hx
from support import PRELIMINARY, python

FIXED = [f"--set={name}={value}" for name, value in PRELIMINARY.items()]


def test_optimize_reads_well(cli):
    done = cli("optimize", "plate-fin-cost")
    lines = [line.split() for line in done.out.splitlines()]
    assert (done.status, done.err) == (0, "")
    assert "annual_cost = 927.34 /year, feasible" in done.out
    assert ["hot_layers", "71"] in lines
    assert ["fin_thickness", "0.1928", "mm"] in lines
    assert ["stack_height", "1.5", "max", "1.5", "m", "0%", "active"] in lines
    assert ["hot_pressure_drop", "0.30462", "max", "9.5", "kPa", "96.8%"] in lines


def test_json_is_all_that_is_printed(cli):
    done = cli(
        "optimize", "plate-fin-cost", "--json", "--seed=7", "--set", "economics.area_price=45"
    )
    document = json.loads(done.out)
    assert document["objective"] == pytest.approx(571.99436, rel=1e-6)
    assert (document["format_version"], document["feasible"], document["seed"]) == (1, True, 7)
    assert hx.Case(document["case"]).rate(document["design"]) == document["rating"]


def test_an_algorithm_takes_parameters(cli, cost):
    arguments = "--algorithm", "DE:population=20,weight=0.5", "--evaluations=500", "--seed=3"
    document = json.loads(cli("optimize", "plate-fin-cost", "--json", *arguments).out)
    same = hx.optimize(cost, hx.DE(population=20, weight=0.5), evaluations=500, seed=3)
    assert (document["design"], document["evaluations"]) == (same.design, 500)


def test_no_feasible_design(cli):
    done = cli("optimize", "plate-fin-cost", "--set", "limits.duty.min=1250 kW")
    assert done.status == 1
    assert "duty is 1235.9 kW, 1.12% below the minimum of 1250 kW" in done.out


def test_rate(cli):
    assert ["mass", "64.633", "kg"] in map(
        str.split, cli("rate", "plate-fin-cost", *FIXED).out.splitlines()
    )
    document = json.loads(cli("rate", "plate-fin-cost", "--json", *FIXED).out)
    assert document["rating"]["mass"] == pytest.approx(64.633044)
    assert document["feasible"]


def test_a_listed_case_can_be_saved_and_run(cli, tmp_path):
    assert all(name in cli("cases").out for name in hx.cases())
    (tmp_path / "mine.toml").write_text(cli("cases", "plate-fin-mass").out)
    assert "mass = 26.118 kg" in cli("optimize", tmp_path / "mine.toml").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["optimize", "plate-fin-cots"], "Did you mean 'plate-fin-cost'"),
        (["optimize", "plate-fin-cost", "--set", "hot.mass_flow"], "KEY=VALUE"),
        (["optimize", "plate-fin-cost", "--set", "hot.mass_flow=[bold]"], "'[bold]'"),
        (["optimize", "plate-fin-cost", "--algorithm", "psoo"], "Did you mean 'pso'"),
        (["optimize", "plate-fin-cost", "--algorithm", "pso:inertai=1"], "Did you mean 'inertia'"),
        (["optimize", "plate-fin-cost", "--evaluations", "0"], "evaluations is 0"),
        (["optimize", "plate-fin-cost", "--seed", "-1"], "seed is -1"),
        (["optimize", "plate-fin-cost", "--units", "metric"], "Allowed: si, us"),
        (["optimize", "plate-fin-cost", "--set", "minimize=none"], "minimize is missing"),
        (["optimize", "."], "cannot read"),
        (["rate", "plate-fin-cost"], "--set hot_length=VALUE"),
    ],
)
def test_bad_input_exits_with_2(cli, arguments, message):
    done = cli(*arguments)
    assert (done.status, done.out) == (2, "")
    assert message in done.err


def test_a_terminal_without_unicode():
    done = python("-m", "hxopt", "optimize", "plate-fin-cost", PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stderr) == (0, "")
