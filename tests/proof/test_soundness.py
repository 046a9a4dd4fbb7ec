"""No sampled design may lie outside a bound, over random cases and boxes."""

import itertools
import math

import mpmath
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import hxopt as hx
from cores import COUNTERFLOW, LOUVRED, PLAIN, SHALLOW, WAVY, detailed, span, with_surfaces
from hxopt import _core
from hxopt._problem.limits import limits_to_core
from hxopt._public_case import compiled
from hxopt._results.proof import rules_out
from support import named, sample

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")
SEEDS = st.integers(0, 2**32)
NAMES = st.sampled_from(
    ["plate-fin-cost", "recuperator-entropy", "shell-tube-kerosene", "shell-tube-methanol"]
)


def random_case(name, rng, spread):
    """Other streams and options, and a box around a feasible design."""
    case = hx.load(name)
    tables = case.to_dict()
    level = str(rng.choice(["literature", "detailed"]))
    changes = {"model.level": level, "limits.duty": None}
    for side, key in itertools.product(("hot", "cold"), ("mass_flow", "viscosity", "density")):
        changes[f"{side}.{key}"] = tables[side][key] * rng.uniform(0.7, 1.4)
    X = sample(case, 5000, rng.integers(2**32))
    violations = (changed := case.replace(changes)).evaluate(X).violation
    centre = X[violations.argmin()]
    if violations.min() > 0:  # the feasible region is too small for a sample to hit
        found = hx.optimize(changed, hx.DE(), seed=int(rng.integers(2**32)), evaluations=5000)
        centre = list(found.design.values())
    for variable, value in zip(compiled(case).space.variables, centre, strict=True):
        low, high = value * np.exp(spread * rng.random(2) * [-1, 1])
        if variable.whole:
            low, high = max(math.floor(low), 1), math.ceil(high)
        stock = rng.random() < 0.15 and not variable.whole
        low, value, high = map(
            compiled(case).measure(variable.name).for_case_file, (low, value, high)
        )
        changes[variable.name] = [low, value, high] if stock else {"min": low, "max": high}
    if case.exchanger == "shell-and-tube":
        changes["model.layout"] = str(rng.choice(["square", "triangular"]))
        changes["tube_passes"] = rng.choice([1, 2, 4, 6, 8], 2).tolist()
    else:
        changes["model.entropy"] = str(rng.choice(["ideal-gas", "incompressible"]))
    if rng.random() < 0.4 and (level == "literature" or case.exchanger == "shell-and-tube"):
        flow = changes["hot.mass_flow"]
        changes["hot.mass_flow"] = {"min": flow / (1 + spread), "max": flow * (1 + spread)}
        changes["economics.interest_rate"] = {"min": 0, "max": 0.2}
    case = case.replace(changes)
    if rng.random() < 0.5 and len(duties := feasible_ratings(case, rng, 300)["duty"]):
        return case.replace({"limits.duty": {str(rng.choice(["min", "max"])): np.median(duties)}})
    return case


def random_bell_delaware(rng, spread):
    """The same, around the optimum of a case in stock sizes."""
    heads = ["fixed", "u-tube", "split-ring", "pull-through"]
    changes = {
        "model.rules": "warn",
        "limits": {},
        "model.rear_head": rng.choice(heads, 2).tolist(),
    }
    changes |= {
        "hot.viscosity": 10 ** rng.uniform(-3.5, 0),
        "cold.viscosity": 10 ** rng.uniform(-3.5, -1.5),
    }
    centre = {"shell_diameter": 0.6, "tube_diameter": 0.02, "tube_length": 4, "pitch_ratio": 1.3}
    centre |= {"baffle_cut": 0.2, "shell_nozzle_diameter": 0.2}
    if rng.random() < 0.5:
        centre["baffle_spacing"], changes["baffle_count"] = 0.4, None
    for name, value in centre.items():
        low, high = value * np.exp(
            min(spread, 0.2 if name == "pitch_ratio" else 0.8) * rng.random(2) * [-1, 1]
        )
        changes[name] = {"min": low, "max": high}
    changes |= {
        "shells_in_series": {"min": 1, "max": 3},
        "tube_passes": rng.choice([2, 4, 8], 2).tolist(),
    }
    if rng.random() < 0.5:
        changes |= {
            "model.layout": "square",
            "tube_passes": 2,
            "shells_in_series": 2,
            "model.rear_head": str(rng.choice(heads)),
        }
    return hx.load("bell-delaware-methanol", changes)


def random_core(kind, rng, spread):
    """A fin or an arrangement of that kind, and a box around a feasible design."""
    changes = [
        PLAIN,
        WAVY,
        LOUVRED | SHALLOW,
        with_surfaces(["a", "b", "c"]),
        COUNTERFLOW | {"cold.mass_flow": 10 ** rng.uniform(0, 1)},
        {"hot_passes": [1, 2, 4], "cold_passes": [1, 2]},
    ][kind]
    case = detailed(changes, {"material.conductivity": 10 ** rng.uniform(1, 3), "limits": {}})
    X = sample(case, 50_000, rng.integers(2**32))
    centre = compiled(case).space.design(X[case.evaluate(X).violation.argmin()])
    box = {
        name: span(*(value * np.exp(spread * rng.random(2) * [-1, 1])))
        for name, value in centre.items()
        if isinstance(value, float)
    }
    return case.replace(box | {"hot_layers": centre["hot_layers"]})


def feasible_ratings(case, rng, count):
    X = sample(case, count, rng.integers(2**32))
    return case.rate(named(case, X[case.evaluate(X).violation == 0]))


def test_every_output_stays_within_its_bounds():
    check_random_boxes(random_case, 54, [1e-9, 1e-4, 0.01, 0.1, 0.5, 2], name=NAMES)


def test_every_output_of_bell_delaware_does():
    check_random_boxes(random_bell_delaware, 12, [1e-6, 0.01, 0.1, 0.8])


def test_every_output_of_every_fin_and_arrangement_does():
    check_random_boxes(random_core, 24, [1e-6, 0.01, 0.1, 0.8], kind=st.sampled_from(range(6)))


def check_random_boxes(make, count, spreads, **strategies):
    """Only a box in which a feasible design was sampled counts."""
    compared = []

    @settings(max_examples=count)
    @given(st.fixed_dictionaries(strategies), SEEDS, st.sampled_from(spreads))
    def check(drawn, seed, spread):
        rng = np.random.default_rng(seed)
        case = make(**drawn, rng=rng, spread=spread)
        ratings = feasible_ratings(case, rng, 3000)
        assume(len(ratings["duty"]))
        check_every_output(case, ratings)
        compared.append(len(ratings["duty"]))

    check()
    assert sum(designs >= 30 for designs in compared) >= count / 2


def check_every_output(case, ratings):
    sheet = compiled(case).sheet(case.variables, _core.TraceMode.RELAXED)
    ranges = [variable.core() for variable in compiled(case).space.variables]
    limits = limits_to_core(compiled(case).limits)
    for output, values in ratings.items():
        for sign in (1, -1):
            prover = _core.Prover(sheet, _core.Goal(output, sign < 0, limits), ranges)
            least = np.min(sign * values)
            for boxes in (1, 12):
                prover.advance(boxes, math.inf, 1)
                assert prover.bound <= least, output


@settings(max_examples=40)
@given(NAMES, SEEDS, st.sampled_from([0.05, 0.3, 1]))
def test_no_design_beats_a_proof(name, seed, spread):
    rng = np.random.default_rng(seed)
    case = random_case(name, rng, spread)
    ratings = feasible_ratings(case, rng, 20_000)
    varied = [key for key, x in ratings.items() if len(x) and x.min() > 0 and np.ptp(x) > 0]
    assume(varied)
    goal, *limited = rng.choice(varied, 3).tolist()
    changes = {"minimize": None} | {str(rng.choice(["minimize", "maximize"])): goal}
    for output in limited:
        bound = {str(rng.choice(["min", "max"])): np.quantile(ratings[output], rng.random())}
        changes[f"limits.{output}"] = bound
    case = case.replace(changes)

    # From a random start, so that the designs of other solvers are an independent check.
    X = sample(case, 20_000, seed)
    scores = case.evaluate(X)
    start = compiled(case).space.design(X[np.isfinite(scores.violation).argmax()])
    proof = hx.prove(case, 1e-3, start=start, seconds=2, threads=1)
    rivals = [hx.optimize(case, seed=seed), hx.optimize(case, hx.DE(), seed=seed)]
    found = [*scores.objective[scores.violation == 0], *(r.objective for r in rivals if r.feasible)]
    assume(found)
    assert not np.isnan([proof.bound, *found]).any()  # NaN rules out nothing
    assert not any(rules_out(proof, value) for value in found)


@pytest.mark.parametrize("ratio", [0, 1e-3, 0.3, 0.868, 1])
def test_exact_crossflow_bends_no_more_than_a_proof_assumes(ratio):
    step = 0.02
    logs = np.log(hx.effectiveness(np.exp(np.arange(-15, 15, step)), ratio))
    assert np.diff(logs).min() > -1e-11
    assert abs(np.diff(logs, 2)).max() < 0.42 * step**2


def test_the_bend_of_one_term():
    def term(u):
        return mpmath.log(-mpmath.expm1(-mpmath.exp(u)))

    sharpest = mpmath.findroot(lambda u: mpmath.diff(term, u, 3), 0.6)
    assert -0.42 < mpmath.diff(term, sharpest, 2) < -0.41
