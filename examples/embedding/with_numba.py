"""Rates the least-cost design at three flows, inside a compiled loop."""

import numba
import numpy as np

import hxopt as hx

case = hx.load("plate-fin-cost")
design = case.replace(hx.optimize(case, seed=1).design)
rate = hx.adapters.to_numba(design, ["hot.mass_flow"], ["duty", "hot_pressure_drop"])


@numba.njit
def part_load(flows):
    results = np.empty((len(flows), 2))
    for i in range(len(flows)):
        rate(flows[i : i + 1], results[i])
    return results


flows = np.array([0, 0.8, 1.66])
for flow, results in zip(flows, part_load(flows), strict=True):
    print(flow, *results)
