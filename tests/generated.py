"""Builds generated C and calls it, and has a case of each kind to do that with."""

import ctypes
import subprocess

import numpy as np
from bench.models import CORES

import hxopt as hx
from cores import SHALLOW, detailed, with_surfaces
from hxopt._public_case import compiled
from jobs import gas_cooler
from support import ROOT, real_fluids, sample

STRICT_C = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Wconversion", "-Werror"]

#: Each is the difference of two numbers of 1 or more, which may be all but equal.
DIFFERENCES = {"min_approach", "property_error"}

#: Each makes a case.
CASES = {
    "plate-fin, literature": lambda: hx.load("plate-fin-cost"),
    **{
        name: lambda change=change, name=name: detailed(change, SHALLOW if "Louv" in name else {})
        for name, change in CORES.items()
    },
    "searched surfaces": lambda: detailed(with_surfaces(["a", "b */", "c"])),
    "Kern": lambda: hx.load("shell-tube-kerosene"),
    "Kern, detailed": lambda: hx.load("shell-tube-water", {"model.level": "detailed"}),
    "Bell-Delaware": lambda: hx.load("bell-delaware-kerosene"),
    "formulas and points": lambda: hx.load(ROOT / "tests/cases/stored/result-1-points.json"),
    "real air": lambda: detailed(real_fluids("Air")),
    "real carbon dioxide": gas_cooler,
}


def compile_c(compiler, *arguments):
    done = subprocess.run([compiler, *STRICT_C, *arguments], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


class Generated:
    def __init__(self, source, compiler="cc", optimise="-O0"):
        library = source.with_suffix(".so")
        compile_c(compiler, optimise, "-shared", "-fPIC", source, "-lm", "-o", library)
        self.library = ctypes.CDLL(library)
        self.library.model_message.restype = ctypes.c_char_p

    def rate(self, rows, count):
        """The statuses, and a row of `count` outputs for each row of inputs."""
        rows = np.ascontiguousarray(rows, dtype=float)
        outputs = np.empty((len(rows), count))
        statuses = [
            self.library.model_rate(*(ctypes.c_void_p(x.ctypes.data) for x in pair))
            for pair in zip(rows, outputs, strict=True)
        ]
        return np.array(statuses), outputs

    def defaults(self, count):
        self.library.model_defaults.restype = ctypes.POINTER(ctypes.c_double)
        return self.library.model_defaults()[:count]

    def message(self, status):
        return self.library.model_message(int(status)).decode()


def assert_matches_the_rating(case, folder, compiler="cc", optimise="-O0"):
    """For every output, over the box of bounds and at part load."""
    model, outputs = compiled(case), list(case.outputs)
    flows = ["hot.mass_flow", "cold.mass_flow"]
    case.export(folder / "model.c", inputs=flows, outputs=outputs)
    loads = np.random.default_rng(1).uniform(0.3, 1.2, (200, 2))
    rows = loads * [model.core.value(name) for name in flows]
    if case.variables:
        rows = np.hstack([sample(case, 200), rows])
    statuses, ours = Generated(folder / "model.c", compiler, optimise).rate(rows, len(outputs))

    rater = model.rater((*case.variables, *flows), tuple(outputs))
    *theirs, faults = rater.program.matrix(rows, 1)
    rated = ~rater.refused(faults)
    np.testing.assert_array_equal(statuses <= 0, rated)
    np.testing.assert_array_equal(statuses == 0, faults == 0)
    assert rated.sum() >= 20
    for name, x, y in zip(outputs, ours[rated].T, np.array(theirs)[:, rated], strict=True):
        np.testing.assert_allclose(
            x, y, rtol=1e-11, atol=1e-11 * (name in DIFFERENCES), equal_nan=False, err_msg=name
        )
