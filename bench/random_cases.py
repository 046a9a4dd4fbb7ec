"""Seeded random cases, for checking the default solver against proofs.

A case has random streams, ranges and stock sizes. Its limits are set around the rating of one
random design, so that they bind.
"""

import time
import warnings
from dataclasses import dataclass

import numpy as np

import hxopt as hx
from hxopt._public_case import compiled
from hxopt._solvers.runs import solve_quietly

# Specific heat, viscosity and conductivity; then the gas constant of a gas, or a liquid's density.
GASES = [(1010, 2.1e-5, 0.03, 287), (950, 2e-5, 0.025, 189), (5193, 2.4e-5, 0.18, 2077)]
LIQUIDS = [(4185, 6e-4, 0.63, 990), (3400, 2.5e-3, 0.4, 1060), (2000, 1.5e-2, 0.13, 860)]

#: For each variable, a wide range and stock sizes.
FIN = {
    "fin_height": ((2e-3, 12e-3), [2.5e-3, 3.2e-3, 5.1e-3, 6.35e-3, 9.5e-3]),
    "fin_thickness": ((1e-4, 3e-4), [1e-4, 1.5e-4, 2e-4, 3e-4]),
    "fin_frequency": ((100, 1000), [315, 394, 472, 630, 709, 787]),
    "strip_length": ((1e-3, 1e-2), [2.5e-3, 3.175e-3, 5e-3, 6.35e-3]),
}
#: The range and the stock sizes of a plate-fin core's two flow lengths.
EDGE = (0.1, 2.5), (np.arange(2, 31) / 20).tolist()
SHELL = {
    "shell_diameter": ((0.15, 1.5), [0.205, 0.254, 0.305, 0.387, 0.489, 0.591, 0.737, 0.889, 1.07]),
    "tube_diameter": ((0.012, 0.05), [0.0127, 0.015875, 0.01905, 0.0254, 0.03175]),
    "baffle_spacing": ((0.05, 1), (np.arange(2, 17) / 20).tolist()),
    "tube_length": ((1, 8), [1.83, 2.44, 3.05, 3.66, 4.88, 6.1]),
}
STANDARD = {"choices": "standard"}
#: Seeds from this one on give shell-and-tube cases that use the Bell-Delaware method.
BELL_DELAWARE = 100_000
#: The ways to run the solver: with its defaults, with a budget, and with tables of properties.
PATHS = ("plain", "budget", "tables")
BUDGETS = (20_000, 100_000, 1_000_000)
COMMON_GOALS = ["area", "annual_cost", "total_cost", "pumping_power", "entropy_generation", "duty"]


def _between(rng, low, high):
    """Returns a log-uniform random number, rounded to four digits."""
    return float(f"{np.exp(rng.uniform(np.log(low), np.log(high))):.4g}")


def _stream(rng, temperature, gas, flow):
    cp, viscosity, conductivity, constant_or_density = (GASES if gas else LIQUIDS)[rng.integers(3)]
    pressure = _between(rng, 1.2e5, 1.5e6)
    stream = {
        "mass_flow": flow * _between(rng, 0.5, 2) * (1 if gas else 3),
        "inlet_temperature": temperature,
        "inlet_pressure": pressure,
        "specific_heat": cp,
        "viscosity": viscosity,
        "conductivity": conductivity,
        "density": pressure / (constant_or_density * temperature) if gas else constant_or_density,
    }
    return stream | ({"gas_constant": constant_or_density} if gas else {})


def _with_tables(rng, case):
    """Returns the case with one stream's or both streams' properties varying with temperature.

    They follow trends that are typical of a gas or of a liquid.
    """
    tables = case.to_dict()
    coldest, hottest = (tables[side]["inlet_temperature"] for side in ("cold", "hot"))
    T = np.linspace(coldest - 5, hottest + 5, 6)
    for side in [["hot"], ["cold"], ["hot", "cold"]][rng.integers(3)]:
        stream = tables[side]
        keys = ("specific_heat", "density", "viscosity", "conductivity")
        cp, density, viscosity, conductivity = map(stream.pop, keys)
        ratio = T / stream["inlet_temperature"]
        if "gas_constant" in stream:
            columns = cp * ratio**0.1, density / ratio, viscosity * ratio**0.7
            columns += (conductivity * ratio**0.8,)
        else:
            thinning = np.exp((3500 if viscosity > 0.01 else 1800) * (1 / T - 1 / 330))
            columns = cp * ratio**0.3, density * ratio**-0.2, viscosity * thinning
            columns += (conductivity * ratio**-0.1,)
        stream["properties"] = dict(zip(keys, np.array(columns).tolist(), strict=True))
        stream["properties"]["temperature"] = T.tolist()
    return hx.Case(tables)


def _variables(rng, offered):
    """Returns a design table that gives each offered variable a random range or its stock sizes."""
    stocked = rng.choice([0, 0, 0.3, 0.85])
    design = {}
    for name, ((low, high), sizes) in offered.items():
        reach = (high / low) ** (0.25 * rng.random(2) * (rng.random() < 0.5))
        span = {"min": low * reach[0], "max": high / reach[1]}
        design[name] = {"choices": sizes} if rng.random() < stocked else span
    return design


def _bell_delaware(rng, model):
    """Adds random Bell-Delaware options to `model`, and returns a design table.

    Most of these designs have stock sizes for every variable.
    """

    def some(values, most):
        return rng.choice(values, rng.integers(1, most + 1), replace=False).tolist()

    model |= {"method": "bell-delaware", "rules": str(rng.choice(["warn", "enforce", "enforce"]))}
    model["layout"] = some(["triangular", "square", "rotated-square"], 3)
    model["rear_head"] = some(
        ["fixed", "u-tube", "split-ring", "pull-through"], 1 + (rng.random() < 0.2)
    )
    model["shell_side"] = some(["hot", "cold"], 1 + (rng.random() < 0.2))
    design = dict.fromkeys(("shell_diameter", "tube_diameter", "tube_length"), STANDARD)
    design |= {
        "baffle_count": {"min": 2, "max": 60},
        "baffle_cut": [0.15, 0.2, 0.25, 0.3, 0.35, 0.45],
    }
    if rng.random() < 0.3:
        design = _variables(rng, SHELL) | {"baffle_cut": {"min": 0.15, "max": 0.45}}
    design["tube_passes"] = [[2], [1, 2, 4], [1, 2, 4, 6, 8]][rng.integers(3)]
    design["pitch_ratio"] = some([1.25, 1.33, 1.5], 3)
    design["shells_in_series"] = {"min": 1, "max": 3} if rng.random() < 0.3 else 1
    return design


def _unlimited_case(rng, bell_delaware):
    """Returns a random case that has no limits yet."""
    plate_fin, detailed = (
        rng.random() < 0.6 and not bell_delaware,
        rng.random() < 0.6 or bell_delaware,
    )
    gases = rng.random(2) < (0.7 if plate_fin else 0.2)
    flow = _between(rng, 0.3, 15)
    hot = _stream(rng, _between(rng, 350, 750 if gases[0] else 380), gases[0], flow)
    cold = _stream(rng, _between(rng, 280, 320), gases[1], flow)
    model = {"level": "detailed" if detailed else "literature", "entropy": "incompressible"}
    if plate_fin:
        two_fins = detailed and rng.random() < 0.5
        cold_fin = {f"cold_{name}": x for name, x in FIN.items() if two_fins}
        design = _variables(rng, {"hot_length": EDGE, "cold_length": EDGE} | FIN | cold_fin)
        design["hot_layers"] = {"min": int(rng.choice([1, 5])), "max": int(rng.choice([40, 300]))}
        design["plate_thickness"] = float(rng.choice([5e-4, 1e-3]))
    elif bell_delaware:
        design = _bell_delaware(rng, model)
    else:
        design = _variables(rng, SHELL)
        design["tube_passes"] = [[1], [2], [1, 2, 4], [1, 2, 4, 6, 8]][rng.integers(4)]
        model["layout"] = str(rng.choice(["square", "triangular"]))
        model["shell_side"] = str(rng.choice(["hot", "cold"]))
    for stream in (hot, cold) if detailed or not plate_fin else ():
        stream["fouling"] = float(rng.choice([0, 1e-4, 3e-4]))
    goal = str(rng.choice(COMMON_GOALS + ["mass", "volume"] * plate_fin + ["mass"] * bell_delaware))
    tables = {"model": model, "hot": hot, "cold": cold, "design": design}
    tables["maximize" if goal == "duty" else "minimize"] = goal
    return hx.Case(tables, exchanger="plate-fin" if plate_fin else "shell-and-tube")


def _limits(rng, case, rating, kind):
    """Returns a table of limits around one design's `rating`. `kind` says how hard they are."""
    slack = 1 if kind == "tight" else _between(rng, 1, 3)
    limits = {
        f"{side}_pressure_drop": {"max": slack * rating[f"{side}_pressure_drop"]}
        for side in ("hot", "cold")
        if rng.random() < 0.85
    }
    duty = rating["duty"]
    if case.objective == "duty":
        limits["area"] = {"max": rating["area"]}
    else:
        limits["duty"] = {"min": duty} | ({"max": duty} if kind == "equal" else {})
    if rng.random() < 0.3:
        name = f"{rng.choice(['hot', 'cold'])}_velocity"
        limits[name] = {"min": rating[name] / 1.25, "max": rating[name] * 1.25}
    if kind == "impossible":  # or nearly so
        limits["duty"] = {"min": duty + rng.uniform(0.5, 1.05) * (rating["ideal_duty"] - duty)}
        limits["area"] = {"max": rating["area"] * rng.uniform(0.3, 1)}
    return limits


def random_case(seed, tables=False):
    """Returns the case for a seed, and the kind of its limits, such as "tight".

    With `tables`, its properties vary with temperature.
    """
    rng = np.random.default_rng(seed)
    kind = str(rng.choice(["loose", "loose", "tight", "equal", "impossible"]))
    if seed >= BELL_DELAWARE and kind == "equal":  # stock sizes cannot give an exact duty
        kind = "loose"
    while True:
        case = _unlimited_case(rng, seed >= BELL_DELAWARE)
        case = _with_tables(rng, case) if tables else case
        model = compiled(case)
        X = model.space.decode(rng.random((2000, len(case.variables))))
        X = X[case.evaluate(X, 1).violation == 0]
        ratings = model.rate_leniently(dict(zip(case.variables, X.T, strict=True)))
        sensible = (ratings["effectiveness"] > 0.2) & (ratings["effectiveness"] < 0.95)
        for side in ("hot", "cold"):
            sensible &= ratings[f"{side}_pressure_drop_ratio"] < 0.2
        if sensible.any():
            rating = {name: float(values[sensible.argmax()]) for name, values in ratings.items()}
            limits = _limits(rng, case, rating, kind)
            written = {
                name: {side: model.measure(name).for_case_file(x) for side, x in sides.items()}
                for name, sides in limits.items()
            }
            return case.replace({"limits": written}), kind


@dataclass(frozen=True)
class Checked:
    """What `check_case` found for one case."""

    kind: str
    path: str
    #: The share by which the solver's objective is worse than the best that is known.
    miss: float
    #: Whether the result said that it was checked against bounds.
    checked: bool
    #: Whether the solver reached a cap of its own, or the budget.
    capped: bool
    solver_seconds: float
    #: This field and the following ones are None for tables of properties, which have no proofs.
    proved: bool | None = None
    #: Whether no feasible design that was found in another way beats the proof's bound.
    sound: bool | None = None
    proof_seconds: float | None = None


def _other_results(case, seed, has_proof):
    """Returns results that do not depend on the prover: DE's, and the solver's with other seeds."""
    found = [hx.optimize(case, hx.DE(), evaluations=20_000, seed=seed, polish=True, threads=1)]
    if has_proof:  # for_comparison keeps the solver from using the prover's bounds
        return found + solve_quietly(case, None, [seed + 1], 20_000, for_comparison=True)
    return found + solve_quietly(case, None, range(seed + 1, seed + 10))


def check_case(seed, path="plain", seconds=10):
    """Solves one case, by one of the `PATHS`, and looks for a better design.

    The proof starts from the solver's design, and may improve on it. For a case that cannot be
    proved, the solver is run with nine more seeds instead.
    """
    case, kind = random_case(seed, tables=path == "tables")
    budget = BUDGETS[seed // len(PATHS) % len(BUDGETS)] if path == "budget" else None
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", hx.ModelWarning)
        start = time.perf_counter()
        result = hx.optimize(case, seed=seed, evaluations=budget)
        solved, proof = time.perf_counter(), None
        if path != "tables":
            proof = hx.prove(case, start=result.design, seconds=seconds, threads=1)
        proved = time.perf_counter()
        others = _other_results(case, seed, proof is not None) + ([proof.result] if proof else [])
    sign = -1 if case.maximize else 1
    best = min((sign * x.objective for x in (result, *others) if x.feasible), default=np.inf)
    miss = (sign * result.objective - best) / abs(best) if result.feasible else np.inf
    return Checked(
        kind,
        path,
        miss if best < np.inf else 0,
        result.checked,
        result.stopped_by != "converged",
        solved - start,
        *((proof.proved, sign * proof.bound <= best, proved - solved) if proof else ()),
    )
