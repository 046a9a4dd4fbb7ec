"""Holds the helpers that the benchmarks share: timing, checks of peers, and formatting."""

import contextlib
import os
import platform
import re
import subprocess
import time
from importlib import metadata
from pathlib import Path

import numpy as np

from hxopt import _core
from hxopt._public_case import compiled

DOCS = Path(__file__).parent.parent / "docs"
#: hxopt's speed-ups, for the top of the page. Each section adds its own.
HEADLINES = {}
#: hxopt's throughputs per second, for the top of the page.
RATES = {}


def race(rivals, rounds=9, at_least=0.02, twice=False):
    """Times `rivals`, a dict of functions. Returns each one's best seconds per call.

    The functions take turns in each round, so that noise on the machine affects them all alike. A
    warm-up call is not counted, which excludes compile time. Short calls are repeated to fill
    `at_least` seconds.

    With `twice`, each function runs twice in a row: a virtual machine may have returned idle memory
    to its host, and the first access to that memory is then ten times as slow as usual.
    """
    repeats, best = {}, dict.fromkeys(rivals, np.inf)
    for name, call in rivals.items():
        slow = _time(call, 1) > 3  # too long to be compile time alone
        repeats[name] = 1 if slow else max(1, round(at_least / _time(call, 1)))
    for _ in range(rounds):
        for name, call in rivals.items():
            best[name] = min(best[name], *(_time(call, repeats[name]) for _ in range(1 + twice)))
    return best


def _time(call, repeats):
    start = time.perf_counter()
    for _ in range(repeats):
        call()
    return (time.perf_counter() - start) / repeats


@contextlib.contextmanager
def on_one_core():
    """Pins this thread to one core. Threads started inside the block stay pinned afterwards."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def population(case, rows):
    """Returns random designs in a row-major array, uniform over the case's bounds."""
    return compiled(case).space.decode(np.random.default_rng(0).random((rows, len(case.variables))))


def check_peer(case, name, score):
    """Raises unless a peer's function `score` gives hxopt's objectives and violations."""
    X = population(case, 2000)
    ours, (objective, violation) = case.evaluate(X), score(X)
    np.testing.assert_allclose(objective, ours.objective, rtol=1e-10, err_msg=name)
    np.testing.assert_allclose(violation, ours.violation, rtol=1e-10, atol=1e-12, err_msg=name)


def figure(value):
    """Formats a number to three significant digits, or as a whole number from 100 up."""
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def table(headings, rows):
    """Returns a Markdown table, with every column but the first aligned right."""
    lines = [headings, ["---", *["--:"] * (len(headings) - 1)], *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def hardware():
    cpu = platform.processor() or platform.machine()
    with contextlib.suppress(OSError, IndexError):
        cpu = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    return (
        f"{cpu}, {os.cpu_count()} CPUs, {platform.system()}, Python {platform.python_version()}, "
        f"hxopt's {_core.isa()} kernels"
    )


def peer_versions():
    names = ("numpy", "scipy", "numba", "jax", "pygmo", "pymoo", "casadi", "pyscipopt")
    compiler = subprocess.run(
        [os.environ.get("CXX", "c++"), "--version"], capture_output=True, text=True, check=True
    )
    return ", ".join(
        [*(f"{x} {metadata.version(x)}" for x in names), compiler.stdout.splitlines()[0]]
    )


def peak_rise(call):
    """Returns the peak rise in resident memory during `call`, in bytes, and the call's result."""

    def resident(key):
        return 1024 * int(re.search(rf"{key}:\s*(\d+)", Path("/proc/self/status").read_text())[1])

    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before, result = resident("VmRSS"), call()
    return resident("VmHWM") - before, result
