"""Sweeps `plate-fin-cost` with CasADi's SQP and DAQP, set up as an experienced user would.

It works in logarithms, and starts from the base case's optimum. The layer count is first
continuous, and is then fixed at the whole number on each side.
"""

import contextlib
import tempfile
import warnings

import casadi
import numpy as np

from .plate_fin import rate
from .with_numba import HIGH, LOW

_BOTTOM, _TOP = np.log(LOW), np.log(HIGH)
#: The correlation's ranges: of the two Reynolds numbers, and of alpha, delta and gamma.
_RANGES = [(120, 1e4), (120, 1e4), (0.134, 0.997), (0.012, 0.048), (0.041, 0.121)]


class Sweep:
    """CasADi's solver for the case. With `generated`, it is compiled from generated C."""

    def __init__(self, base_design, hessian="exact", generated=False):
        z, scenario = casadi.SX.sym("z", 7), casadi.SX.sym("scenario", 3)
        area_price, electricity_price, least_duty = casadi.vertsplit(scenario)
        design = casadi.vertsplit(casadi.exp(z))
        with warnings.catch_warnings(
            action="ignore", category=FutureWarning
        ):  # of np.exp on symbols
            cost, duty, *limited = rate(*design, area_price, electricity_price)
        rows = casadi.log(casadi.vertcat(duty / least_duty, *limited))
        low, high = zip((1, np.inf), (0, 9500), (0, 8000), (0, 1.5), *_RANGES, strict=True)
        with np.errstate(divide="ignore"):
            self._limits = {"lbg": casadi.DM(np.log(low)), "ubg": casadi.DM(np.log(high))}
        quiet = ("print_header", "print_iteration", "print_status", "print_time", "error_on_fail")
        options = dict.fromkeys(quiet, False) | {
            "qpsol": "daqp",
            "qpsol_options": {"error_on_fail": False},
            "tol_pr": 1e-9,
            "tol_du": 1e-6,
        }
        if hessian == "exact":
            options["convexify_strategy"] = "eigen-reflect"
        else:
            options |= {"hessian_approximation": hessian, "lbfgs_memory": 50}
        if generated:
            flags = ["-O3", "-march=native"]
            options |= {"jit": True, "compiler": "shell", "jit_options": {"flags": flags}}
            options["jit_cleanup"] = False
            options["jit_options"]["cleanup"] = False
        problem = {"x": z, "p": scenario, "f": casadi.log(cost), "g": rows}
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            self._solve = casadi.nlpsol("sweep", "sqpmethod", problem, options)
        self._start = casadi.DM(np.log(base_design))
        self._box = casadi.DM(_BOTTOM), casadi.DM(_TOP)

    def least_cost(self, scenario):
        """Returns the optimal cost for (area price, electricity price, minimum duty)."""
        given = self._limits | {"p": casadi.DM(scenario)}
        free = self._solve(x0=self._start, lbx=self._box[0], ubx=self._box[1], **given)
        warm = {"x0": free["x"], "lam_g0": free["lam_g"], "lam_x0": free["lam_x"]}
        layers, costs = np.exp(float(free["x"][6])), []
        bottom, top = map(casadi.DM, self._box)
        for whole in {np.floor(layers), np.ceil(layers)}:
            bottom[6] = top[6] = np.log(whole)
            held = self._solve(lbx=bottom, ubx=top, **warm, **given)
            if self._solve.stats()["success"]:
                costs.append(np.exp(float(held["f"])))
        return min(costs, default=np.inf)
