"""Times `hx.sweep` against a loop over CasADi's SQP, and on one thread against two."""

import functools
import time

import numpy as np

import hxopt as hx

from .timing import HEADLINES, RATES, figure, race, table

COUNT, MANY = 1000, 1_000_000
PER_MWH = 1 / 3.6e9
RANGES = {
    "economics.area_price": (45, 135),
    "economics.electricity_price": (10 * PER_MWH, 30 * PER_MWH),
    "limits.duty.min": (800e3, 1150e3),
}
PEERS = {
    "CasADi, exact Hessian": {},
    "CasADi, exact Hessian, generated code": {"generated": True},
    "CasADi, BFGS": {"hessian": "limited-memory"},
    "CasADi, BFGS, generated code": {"hessian": "limited-memory", "generated": True},
}


def random_scenarios(count, seed=0):
    values = np.random.default_rng(seed).uniform(*np.transpose([*RANGES.values()]), (count, 3))
    return [dict(zip(RANGES, row, strict=True)) for row in values.tolist()]


def against_casadi(case):
    """Returns the rows of the comparison's table, and each method's seconds for the sweep."""
    from .peers import with_casadi

    scenarios = random_scenarios(COUNT)
    base = list(hx.optimize(case, seed=0).design.values())

    def ours():
        return [row["objective"] for row in hx.sweep(case, scenarios=scenarios, workers=1).rows]

    def theirs(peer):
        return [peer.least_cost(list(scenario.values())) for scenario in scenarios]

    rivals = {"`hx.sweep`": ours}
    for name, options in PEERS.items():
        rivals[name] = functools.partial(theirs, with_casadi.Sweep(base, **options))
    proofs = [hx.prove(case.replace(scenario), 1e-7, threads=1) for scenario in scenarios]
    assert all(proof.proved for proof in proofs)
    bounds = np.array([proof.bound for proof in proofs])
    seconds, rows = race(rivals, rounds=7, at_least=1), []
    for name, solve in rivals.items():
        errors = abs(solve() / bounds - 1)
        ratio = seconds[name] / seconds["`hx.sweep`"]
        rows.append([name, figure(1e6 * seconds[name] / COUNT), figure(ratio), sum(errors > 1e-6)])
    return rows, seconds


def scaling(case):
    """Returns the microseconds per scenario, by (number of scenarios, threads)."""
    times = {}
    for count, rounds in ((20_000, 7), (MANY, 1)):
        scenarios = random_scenarios(count)
        for threads in (1, 2) * rounds:
            start = time.perf_counter()
            hx.sweep(case, scenarios=scenarios, workers=threads)
            each = 1e6 * (time.perf_counter() - start) / count
            times[count, threads] = min(each, times.get((count, threads), np.inf))
    return times


def run():
    case = hx.load("plate-fin-cost")
    rows, seconds = against_casadi(case)
    ours, *theirs = seconds.values()
    HEADLINES["A sweep of 1,000 optima, against CasADi's SQP"] = theirs[0] / ours
    HEADLINES["The same, with BFGS or generated code as is fastest"] = min(theirs) / ours
    RATES["Optima in a sweep, each solved from nothing"] = COUNT / ours
    times = scaling(case)
    scaled = [
        [f"{n:,}", figure(times[n, 1]), figure(times[n, 2]), figure(times[n, 1] / times[n, 2])]
        for n in dict.fromkeys(n for n, _ in times)
    ]
    return f"""## A sweep

{COUNT:,} random scenarios of `plate-fin-cost`, with an area price of 45 to 135, electricity at
10 to 30 /MWh and a duty of 800 to 1,150 kW, on one core. hxopt's time includes reading them and
making the rows, with every output.

{table(["Method", "µs per scenario", "Ratio", "More than 1e-6 from the proved optimum"], rows)}

CasADi's `sqpmethod` uses DAQP and works in logarithms. It starts from the base case's optimum, with
the layer count free and then held at each side. hxopt starts each scenario from nothing.

Longer sweeps, from reading the scenarios to the finished `Study`:

{table(["Scenarios", "µs each, 1 thread", "2 threads", "Ratio"], scaled)}
"""
