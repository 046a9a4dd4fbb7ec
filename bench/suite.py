"""Ranks the default solver and every algorithm on the suite of exchanger problems."""

import hxopt as hx
from hxopt.algorithms._registry import ALGORITHMS

from .timing import table

NAME = "exchangers-1"


def run():
    study = hx.compare(hx.suite(NAME), [None, *(kind() for kind in ALGORITHMS.values())]).to_dict()
    ranking, shares = study["ranking"], ("success_rate", "targets_reached")
    rows = [
        [row["algorithm"], f"{row['mean_rank']:.2f}", *(f"{row[key]:.0%}" for key in shares)]
        for row in ranking["algorithms"]
    ]
    return f"""## The suite

[`{NAME}`](benchmarking.md#the-suite),
with {len(study["seeds"])} seeds of {study["evaluations"]:,} evaluations.
Mean ranks differ significantly if they are {ranking["friedman"]["critical_difference"]:.2f} apart.
The default solver has exact derivatives, which the others do not, and here no check against bounds.

{table(["Algorithm", "Mean rank", "Within 1%", "Targets reached"], rows)}
"""
