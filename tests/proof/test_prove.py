import json
import math
import pickle
import signal

import pytest

import hard_cases
import hxopt as hx
from cores import COUNTERFLOW, detailed
from hxopt._results.proof import rules_out
from hxopt._solvers import prove as proving
from support import PLATE_FIN_OPTIMA, PRELIMINARY, SHELL_OPTIMA, real_fluids

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")


@pytest.mark.parametrize(("name", "optimum"), (PLATE_FIN_OPTIMA | SHELL_OPTIMA).items())
def test_each_optimum_is_proved(name, optimum):
    proof = hx.prove(hx.load(name))
    assert (proof.proved, proof.stopped_by, proof.result.feasible) == (True, "proved", True)
    assert proof.result.objective == pytest.approx(optimum, 1e-6)
    assert proof.bound == pytest.approx(optimum, 1.01e-4)
    assert 0 < proof.gap <= 1e-4
    assert not rules_out(proof, optimum)


@pytest.mark.parametrize("name", ["plate-fin-cost", "recuperator-entropy", "shell-tube-water"])
def test_the_detailed_level_and_the_least_gap(name):
    proof = hx.prove(hx.load(name, {"model.level": "detailed"}), 1e-7)
    assert proof.proved
    assert proof.gap <= 1e-7


@pytest.mark.parametrize(
    "start", [PRELIMINARY, PRELIMINARY | {"hot_layers": 1, "fin_height": "10 mm"}]
)
def test_a_poor_start_ends_at_the_optimum(cost, start):
    proof = hx.prove(cost, start=start)
    assert proof.proved
    assert proof.result.objective == pytest.approx(PLATE_FIN_OPTIMA["plate-fin-cost"], 1e-6)


def test_the_most_duty(cost):
    beyond = hx.prove(cost.replace({"limits.duty.min": "1250 kW"}))
    assert (beyond.proved, beyond.bound, beyond.result.feasible) == (True, math.inf, False)
    assert "Proved: no design in the ranges is feasible" in str(beyond)
    within = hx.prove(cost.replace({"limits.duty.min": "1230 kW"}))
    assert (within.proved, within.result.feasible) == (True, True)
    assert within.bound < within.result.objective
    most = hx.prove(cost.replace({"minimize": None, "maximize": "duty"}), 1e-5)
    assert most.result.objective < most.bound == pytest.approx(1235.9e3, abs=70)


def test_a_limit_that_only_a_fraction_of_a_layer_meets_is_infeasible(cost):
    changes = {"limits.stack_height": {"min": 0.495, "max": 0.51}, "fin_height": "10 mm"}
    proof = hx.prove(cost.replace(changes | {"limits.duty": None}))
    assert (proof.proved, proof.bound) == (True, math.inf)  # 23 layers are 0.492 m, and 24 0.513


@pytest.mark.parametrize("name", ["plate-fin-cost", "shell-tube-kerosene"])
def test_an_objective_that_a_limit_fixes(name):
    """Every design that just meets the duty has the least NTU."""
    assert hx.prove(hx.load(name, {"minimize": "ntu"})).proved


def test_a_fixed_design(least_cost):
    assert hx.prove(least_cost).proved
    assert hx.prove(least_cost.replace({"hot_layers": 72})).bound == math.inf


def test_an_input_with_no_effect_costs_nothing(cost):
    idle = cost.replace({"material.density": {"min": 1000, "max": 9000}})
    assert hx.prove(idle).boxes == hx.prove(cost).boxes


def test_threads_change_nothing(cost):
    one, two = (hx.prove(cost, threads=threads) for threads in (1, 2))
    assert one.to_dict() == two.to_dict() == pickle.loads(pickle.dumps(one)).to_dict()


@pytest.mark.parametrize("make", [hard_cases.stock_sizes, hard_cases.two_fins])
def test_eleven_variables(make):
    proof = hx.prove(make(), seconds=None)
    assert (proof.proved, proof.result.feasible) == (True, True)
    assert proof.boxes < 5000


@pytest.fixture
def stopped_early(monkeypatch):
    """Proves from a poor design, with one box to a round and no local search to better it."""
    options = proving._options

    def prove(seconds=None, **changes):
        def changed(*arguments):
            found = options(*arguments)
            for name, value in {"boxes_per_round": 1, **changes}.items():
                setattr(found, name, value)
            return found

        monkeypatch.setattr(proving, "_options", changed)
        case = hx.load("plate-fin-cost")
        poor = hx.optimize(case, hx.RandomSearch(), seed=0, evaluations=2000)
        monkeypatch.setattr(proving, "_default_result", lambda case: poor)
        proof = hx.prove(case, seconds=seconds)
        assert not proof.proved
        assert 0 < proof.bound <= 927.3401 < proof.result.objective
        return proof

    return prove


def test_a_time_limit_gives_the_gap_reached(stopped_early):
    proof = stopped_early(seconds=1e-300)
    assert (proof.stopped_by, proof.boxes) == ("seconds", 1)
    assert str(proof).startswith("Not proved, as the time ran out.")


def test_ctrl_c_and_a_full_heap_keep_the_bound(stopped_early, monkeypatch):
    assert stopped_early(max_open_boxes=0).stopped_by == "boxes"

    class Pressing(proving.ProgressBar):
        def update(self, fraction):
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(proving, "ProgressBar", Pressing)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert stopped_early().stopped_by == "interrupt"
    finally:
        signal.signal(signal.SIGINT, before)


def test_a_proof_says_what_it_has_not_derived(cost):
    proof = hx.prove(detailed(COUNTERFLOW))
    assert "found by sampling and not derived" in proof.assumptions[0]
    assert proof.to_dict()["assumptions"] == list(proof.assumptions)
    assert "This assumes a bound on the curvature of counterflow" in " ".join(str(proof).split())
    for derived in (cost, detailed(COUNTERFLOW, {"model.wall_conduction": "ignored"})):
        assert hx.prove(derived).assumptions == ()


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({}, {"gap": 0}, "gap is 0; it must be a finite number, at least 1e-07, at most 0.5"),
        ({}, {"seconds": -1}, "seconds is -1"),
        ({}, {"start": PRELIMINARY | {"hot_length": 1.5}}, "start has hot_length = 1.5"),
        ({}, {"start": PRELIMINARY | {"hot_layers": 70.5}}, "start has hot_layers = 70.5"),
        ({}, {"start": PRELIMINARY | {"hot_layers": [70, 71]}}, "start has hot_layers"),
        ({}, {"start": PRELIMINARY | {"hot.mass_flow": 1}}, "start gives hot.mass_flow"),
        ({}, {"start": {"hot_length": 0.5}}, "cold_length"),
        ({"minimize": None}, {}, "minimize is missing"),
        (real_fluids("Air"), {}, "hot.fluid is 'Air'; no bound can be proved"),
        (
            {"model.level": "detailed", "cold.mass_flow": {"min": 1, "max": 3}},
            {},
            "no bound can be proved for exact cross-flow while a mass flow",
        ),
    ],
)
def test_refusals(cost, changes, options, message):
    with pytest.raises(hx.InputError, match=message):
        hx.prove(cost.replace(changes), **options)


def test_the_command(cli, tmp_path):
    done = cli("prove", "plate-fin-cost", "--json", "--out", tmp_path / "best.json")
    document = json.loads(done.out)
    assert (done.status, document["format"], document["proved"]) == (0, "hxopt proof", True)
    assert document["bound"] < hx.load_result(tmp_path / "best.json").objective
    done = cli("prove", "plate-fin-cost", "--set", "limits.duty.min=1250 kW", "--json")
    assert (done.status, json.loads(done.out)["bound"]) == (1, None)
    assert "effectiveness above 0.8565004" in cli("prove", "recuperator-effectiveness").out


def test_compare_knows_an_impossible_target(cost):
    study = hx.compare(cost, [hx.DE()], seeds=2, evaluations=500, target=923.59)
    assert "a success reaches 923.59 /year, which is impossible" in str(study)
    assert "no feasible design has annual_cost below 927.24" in str(study)
