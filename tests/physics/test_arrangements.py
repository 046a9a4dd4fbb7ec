"""Counterflow cores, and cross-flow in several passes."""

import ht
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_bvp

import hxopt as hx
from cores import COUNTERFLOW, PLAIN, detailed, span
from jobs import fluid
from reference import conduction, plate_fin
from reference.real_fluids import Exchanger
from support import PRELIMINARY, inputs_of

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")
SIDES = ("hot", "cold")
SEEDS = st.integers(0, 2**32)
FIN = {key: value for key, value in PRELIMINARY.items() if not key.endswith("t_length")}
FIN.pop("cold_length")
IGNORED = {"model.wall_conduction": "ignored"}


def counterflow(*changes):
    return detailed(COUNTERFLOW, FIN, {"length": 0.3, "width": 0.3}, *changes)


def random_job(rng):
    """Flows, a metal and fouling that span NTU, the capacity ratio, lambda and the two sides."""
    flow = 10 ** rng.uniform(-1.7, 0.3)
    job = {"hot.specific_heat": 1000, "cold.specific_heat": 1000, "hot.mass_flow": flow}
    job["cold.mass_flow"] = flow * (1 if rng.random() < 0.4 else 3 ** rng.uniform(-1, 1))
    job[f"{rng.choice(SIDES)}.fouling"] = 10 ** rng.uniform(-4, -2)
    return job | {"material.conductivity": 10 ** rng.uniform(0.5, 2.5)}


def to_wall(case, rating):
    """Each stream's capacity rate, and its NTU to the middle of the plates."""
    p = inputs_of(case, {})
    plates = 2 * p["hot_layers"] * rating["volume"] / rating["stack_height"]
    half_wall = p["plate_thickness"] / (2 * p["material.conductivity"] * plates)
    rates = [p[f"{side}.mass_flow"] * p[f"{side}.specific_heat"] for side in SIDES]
    resistances = [
        (1 / rating[f"{x}_h"] + p.get(f"{x}.fouling", 0))
        / (rating[f"{x}_surface_efficiency"] * rating[f"{x}_area"])
        + half_wall
        for x in SIDES
    ]
    return rates, 1 / np.multiply(resistances, rates)


@pytest.mark.parametrize(
    ("N", "C", "lam", "R", "expected"),
    [(10, 1, 0.05, 1, 0.87275924), (10, 0.8, 0.05, 4, 0.93983469), (5, 0.5, 0.1, 1, 0.92908545)],
)
def test_the_reference_gives_the_known_values(N, C, lam, R, expected):
    ntus = N * (1 + R), C * N * (1 + 1 / R)
    assert conduction.counterflow(ntus, (1, 1 / C), lam) == pytest.approx(expected, abs=5e-9)


@settings(max_examples=40)
@given(SEEDS)
def test_counterflow_solves_its_differential_equations(seed):
    case = counterflow(job := random_job(np.random.default_rng(seed)))
    rating = case.rate()
    rates, ntus = to_wall(case, rating)
    along = job["material.conductivity"] * 2 * 168 * 0.5e-3
    assert rating["conduction_parameter"] == pytest.approx(along / min(rates))
    theirs = conduction.counterflow(ntus, rates, along)
    assert rating["effectiveness"] == pytest.approx(theirs, abs=1e-9)


@pytest.mark.parametrize("ratio", [1, 1 - 1e-9, 0.5, 1e-6])
@pytest.mark.parametrize("changes", [IGNORED, {"plate_thickness": 1e-18}])
def test_without_conduction_it_is_the_textbook_formula(ratio, changes):
    rates = {"cold.mass_flow": 1.66 / ratio, "cold.specific_heat": 1122}
    rating = counterflow(changes, rates).rate()
    N = rating["ntu"]
    expected = N / (1 + N) if ratio > 0.999 else ht.effectiveness_from_NTU(N, ratio, "counterflow")
    assert rating["effectiveness"] == pytest.approx(expected, abs=1e-8)


def test_unbroken_fins_conduct_along_the_flow():
    strips, plain = counterflow().rate(), counterflow(PLAIN).rate()
    whole_metal = 16 * plain["mass"] / 7900 / 0.3**2 / (1.66 * 1122)
    assert plain["conduction_parameter"] == pytest.approx(whole_metal)
    assert strips["conduction_parameter"] < 0.7 * whole_metal


def test_helium_matches_the_equations_with_its_properties_at_every_place():
    streams = {"hot": fluid("Helium", 0.02, 27, 14), "cold": fluid("Helium", 0.02, -193, 1.3)}
    case = counterflow(streams, {"hot_layers": 20, "length": 0.6, "material.conductivity": 140})
    p = inputs_of(case, {"hot_length": 0.6, "cold_length": 0.3})
    p |= {"hot.inlet_temperature": 300.15, "cold.inlet_temperature": 80.15}
    p |= {"hot.inlet_pressure": 14e5, "cold.inlet_pressure": 1.3e5, "material.density": 7900}
    real = Exchanger(p, case.phases)

    def slopes(_, state):
        hot, cold, wall, flux = state
        local = dict(p)
        for side, T in zip(SIDES, (hot, cold), strict=True):
            stream = getattr(real, side)
            local |= {f"{side}.{k}": np.interp(T, stream.T, x) for k, x in stream.table.items()}
        # The reference is for cross-flow, so each side is rated with the core turned its way.
        turned = local | {"hot_length": 0.3, "cold_length": 0.6}
        given = (hot - wall) / plate_fin.surfaces(local)[1]["hot"]
        taken = (wall - cold) / plate_fin.surfaces(turned)[1]["cold"]
        rates = [0.02 * local[f"{side}.specific_heat"] for side in SIDES]
        along = 140 * 2 * 21 * 0.5e-3 * 0.3 / 0.6
        return np.array([-given / rates[0], -taken / rates[1], flux / along, taken - given])

    x = np.linspace(0, 1, 200)
    line = np.interp(x, [0, 1], [300.15, 80.15])
    solved = solve_bvp(
        slopes, lambda a, b: [a[0] - 300.15, b[1] - 80.15, a[3], b[3]], x, [line] * 3 + [0 * x]
    )
    assert solved.success
    duty = 0.02 * (real.hot.inlet - real.hot.enthalpy(solved.y[0, -1]))
    rating = case.rate()
    assert rating["conduction_parameter"] > 0.01
    assert rating["duty"] == pytest.approx(duty, 1e-3)


@pytest.mark.parametrize(("hot", "cold"), [(1, 1), (2, 1), (1, 4), (2, 2), (6, 3)])
def test_passes_combine_as_exchangers_in_series(hot, cold):
    rating = detailed(PRELIMINARY, IGNORED, {"hot_passes": hot, "cold_passes": cold}).rate()
    n, C = max(hot, cold), rating["capacity_ratio"]

    def in_series(N, C):
        each = ht.effectiveness_from_NTU(N / n, C, "crossflow")
        growth = ((1 - each * C) / (1 - each)) ** n
        return (growth - 1) / (growth - C)

    assert rating["effectiveness"] == pytest.approx(in_series(rating["ntu"], C), 1e-9)
    known = {1: 0.79251169, 2: 0.83287621, 4: 0.85807184}
    assert n not in known or in_series(5, 0.868) == pytest.approx(known[n], abs=1e-8)


def test_a_pass_has_a_share_of_the_flow_area_and_each_turn_a_loss():
    case = detailed(PRELIMINARY)
    one, three = case.rate({"hot.mass_flow": 3}), case.rate({"hot.mass_flow": 1, "hot_passes": 3})
    assert three["hot_h"] == pytest.approx(one["hot_h"])
    head = one["hot_mass_flux"] * one["hot_velocity"] / 2
    assert three["hot_pressure_drop"] == pytest.approx(3 * one["hot_pressure_drop"] + 3 * head)


@settings(max_examples=12)
@given(SEEDS, st.sampled_from([2, 3, 4]), st.sampled_from([0, 1]))
def test_conduction_through_passes_is_near_finite_differences(seed, passes, turning):
    rng = np.random.default_rng(seed)
    lengths = {"hot_length": 0.3 * 1.7 ** rng.uniform(-1, 1), f"{SIDES[turning]}_passes": passes}
    case = detailed(PRELIMINARY, job := random_job(rng), lengths)
    rating = case.rate()
    rates, ntus = to_wall(case, rating)
    shape = 0.3 / lengths["hot_length"]
    lambdas = job["material.conductivity"] * 0.168 * np.array([shape, 1 / shape]) / rates
    assume(rating["ntu"] < 20 and rating["conduction_parameter"] < 0.1)
    order = [turning, 1 - turning]
    theirs = conduction.effectiveness(*np.array([ntus, rates, lambdas])[:, order], 8, passes)
    assert rating["effectiveness"] == pytest.approx(theirs, abs=0.015)


def test_more_passes_bring_the_coldest_wall_nearer_to_the_outlet():
    rating = detailed(PRELIMINARY).rate({"hot_passes": [1, 2, 4, 8]})
    below = rating["hot_outlet_temperature"] - rating["hot_min_wall_temperature"]
    assert (np.diff(below) < 0).all()
    assert below[-1] > 0


@pytest.mark.parametrize("metal", ["stainless-steel", "aluminium"])
def test_a_search_over_arrangements_and_passes_is_proved(metal):
    job = {"material.name": metal, "limits.duty.min": "1100 kW"}
    passes = {"hot_passes": span(1, 3), "cold_passes": span(1, 2)}
    both = {"model.arrangement": ["crossflow", "counterflow"], "length": span(0.7, 1)}
    case = detailed(job, passes, both, {"width": span(0.1, 0.2)})
    others = [
        {"hot_passes": x, "cold_passes": y} for x, y in [(1, 1), (2, 1), (3, 1), (1, 2), (2, 2)]
    ]
    alone = [case.replace(x | {"model.arrangement": "crossflow"}) for x in others]
    alone.append(case.replace({"model.arrangement": "counterflow"}))
    best = min(x.objective for x in map(hx.optimize, alone) if x.feasible)
    proof = hx.prove(case, seconds=None)
    assert proof.proved
    assert proof.bound <= best
    assert hx.optimize(case, seed=0).objective == pytest.approx(best, 1e-4)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"model.arrangement": "counterflow"}, "has length and width in place of hot_length"),
        (COUNTERFLOW | {"model.arrangement": None}, 'set model.arrangement = "counterflow"'),
        ({"hot_passes": 2, "cold_passes": 3}, r"multiple .* \(hot_passes = 2, cold_passes = 3\)"),
        ({"hot_passes": 9}, "a whole number from 1 to 8"),
        ({"hot_passes": 2, "model.level": "literature"}, "the papers' core"),
    ],
)
def test_bad_input(changes, message):
    with pytest.raises(hx.InputError, match=message):
        detailed(changes)


def test_a_proof_with_a_searched_flow_is_refused_by_name():
    with pytest.raises(hx.InputError, match="conduction along the wall while a mass flow"):
        hx.prove(detailed(COUNTERFLOW, {"hot.mass_flow": span(1.5, 2)}))


def test_each_block_needs_a_layer():
    case = detailed({"hot_passes": 4, "cold_passes": 4})
    margins = case.margins(PRELIMINARY | {"hot_layers": 3})
    assert [(x.value, x.met) for x in margins if x.output == "layers_per_block"] == [(0.75, False)]
