"""Data and helpers that several test files use."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from hxopt._public_case import compiled

ROOT = Path(__file__).parent.parent

#: Found by SLSQP from many starts on a separate statement of the equations.
PLATE_FIN_OPTIMA = {
    "plate-fin-area": 109.43438,
    "plate-fin-pressure-drop": 0.055616646,
    "plate-fin-cost": 927.33770,
    "plate-fin-mass": 26.117588,
    "plate-fin-entropy": 0.092264345,
    "plate-fin-entropy-incompressible": 0.084867572,
    "recuperator-entropy": 0.017701562,
    "recuperator-effectiveness": 0.85641483,
}

SHELL_OPTIMA = {"shell-tube-methanol": 53214.4, "shell-tube-kerosene": 26101.8}

#: Each cap of the default solver, and words from its warning.
CAPS = {
    "branches": "cap on branches",
    "iterations": "cap on iterations",
    "checks": "cap on its check against bounds",
}

#: The preliminary design of Yousefi 2012, Table 4.
PRELIMINARY = {
    "hot_length": 0.3,
    "cold_length": 0.3,
    "fin_height": 2.49e-3,
    "fin_thickness": 0.102e-3,
    "fin_frequency": 782,
    "strip_length": 3.18e-3,
    "hot_layers": 167,
}


def sample(case, n, seed=0):
    """Designs all over the box of bounds. A tenth of the values lie on a bound."""
    unit = np.random.default_rng(seed).uniform(-0.05, 1.05, (n, len(case.variables)))
    return compiled(case).space.decode(unit.clip(0, 1))


def named(case, X):
    return dict(zip(case.variables, X.T, strict=True))


def inputs_of(case, design):
    """The flat mapping that the reference functions take."""
    flat = {}
    for table, entries in case.to_dict().items():
        if isinstance(entries, dict):
            flat |= {f"{table}.{k}".removeprefix("design."): v for k, v in entries.items()}
    flat |= {k: v["max"] for k, v in flat.items() if k.startswith("limits.") and "max" in v}
    return flat | design


def assert_same_outputs(ours, theirs, rtol):
    assert ours.keys() == theirs.keys()
    for name, values in ours.items():
        np.testing.assert_allclose(values, theirs[name], rtol=rtol, equal_nan=False, err_msg=name)


def assert_checked_or_warns_of_a_cap(result):
    """For a case that gives the solver reason for doubt, so that it may not just converge."""
    assert result.stopped_by in (["converged"] if result.checked else CAPS)
    warned = [cap for cap, words in CAPS.items() if words in " ".join(result.warnings)]
    assert warned == ([] if result.checked else [result.stopped_by])


def python(*arguments, **environment):
    """Run a fresh interpreter."""
    return subprocess.run(
        [sys.executable, *arguments],
        env=os.environ | environment,
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )


def real_fluids(name):
    """The changes that put a CoolProp fluid on both sides of a built-in case."""
    properties = ("specific_heat", "density", "viscosity", "prandtl", "conductivity")
    changes = {f"{side}.{key}": None for side in ("hot", "cold") for key in properties}
    for side in ("hot", "cold"):
        changes |= {f"{side}.fluid": name, f"{side}.inlet_pressure": "2 bar"}
    return changes


def needs(present, what):
    """Skips a test that lacks something which pip cannot install. CI may skip nothing."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"it needs {what}")
