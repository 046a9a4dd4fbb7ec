"""Simulates the least-cost design while its hot flow rises from zero."""

import fmpy
import numpy as np

import hxopt as hx

case = hx.load("plate-fin-cost")
case.replace(hx.optimize(case, seed=1).design).export("exchanger.fmu")

inputs = [
    "time",
    "hot.mass_flow",
    "hot.inlet_temperature",
    "cold.mass_flow",
    "cold.inlet_temperature",
]
ramp = np.rec.fromrecords(
    [(0.0, 0.0, 1173.15, 2.0, 473.15), (10.0, 1.66, 1173.15, 2.0, 473.15)], names=inputs
)
recorded = ["hot.mass_flow", "duty", "hot_pressure_drop"]
run = fmpy.simulate_fmu(
    "exchanger.fmu", stop_time=15, output_interval=5, input=ramp, output=recorded
)
for row in run[recorded]:
    print(*row)
