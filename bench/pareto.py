"""Compares `hx.pareto` with pymoo's NSGA-II, on the front of area against annual cost."""

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.indicators.hv import HV
from pymoo.optimize import minimize

import hxopt as hx

from .timing import figure, race, table

POINTS = 100


def run():
    case = hx.load("plate-fin-cost")

    def ours():
        rows = hx.pareto(case, "area", "annual_cost", points=POINTS).rows
        return np.array([[row["area"], row["annual_cost"]] for row in rows])

    def theirs(seed=0):
        return minimize(
            hx.adapters.to_pymoo(case, ["area", "annual_cost"]),
            NSGA2(POINTS),
            ("n_gen", 200),
            seed=seed,
            copy_algorithm=False,
        ).F

    front = ours()
    low, span = front.min(axis=0), np.ptp(front, axis=0)

    def volume(values):
        return f"{HV(ref_point=np.array([1.1, 1.1]))((values - low) / span):.4f}"

    seconds = race({"ours": ours, "theirs": theirs}, rounds=3)
    rows = [
        ["`hx.pareto`", volume(front), figure(seconds["ours"])],
        [
            "NSGA-II, best of 5 seeds",
            max(volume(theirs(s)) for s in range(5)),
            figure(seconds["theirs"]),
        ],
    ]
    return f"""## A Pareto front

Area against annual cost of `plate-fin-cost`, with {POINTS} points. pymoo's NSGA-II runs 200
generations on hxopt's evaluator. For the hypervolume, both objectives are scaled so that hxopt's
front spans [0, 1], and the reference point is (1.1, 1.1).

{table(["Method", "Hypervolume", "Seconds per run"], rows)}
"""
