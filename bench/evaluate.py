"""Times `case.evaluate` against the same equations in Numba, JAX, NumPy and C++."""

import functools
import math

import numpy as np
from matplotlib.figure import Figure

import hxopt as hx
from hxopt._public_case import compiled

from .peers import native, plate_fin, with_jax, with_numba
from .timing import DOCS, HEADLINES, RATES, check_peer, figure, peak_rise, population, race, table

BATCHES = (1, 10, 50, 1000, 10_000, 100_000, 1_000_000, 10_000_000)
LARGE = 1_000_000
CHUNK_SIZES = (None, 500, 2000, 10_000)  # JAX's chunk sizes, in rows; the fastest is reported
MOST_ROWS_FOR_SLOW_PEERS = LARGE
#: For each case: its Numba function for one row, its JAX equations, and any other peers by name.
CASES = {
    "plate-fin-cost": (
        with_numba.plate_fin_row,
        with_jax.plate_fin,
        {
            "vectorised C++": native.with_vectorised_cpp,
            "NumPy": plate_fin.with_numpy,
            "scalar C++": native.with_scalar_cpp,
        },
    ),
    "shell-tube-methanol": (with_numba.shell_and_tube_row, with_jax.shell_and_tube, {}),
}


def best_jax(equations, X, threads):
    """Returns the call that scores X in JAX with the fastest of the chunk sizes."""
    calls = {chunk: with_jax.prepared(equations, X, threads, chunk) for chunk in CHUNK_SIZES}
    seconds = race(calls, 2)
    return calls[min(seconds, key=seconds.get)]


def measure(name):
    """Times every tool on one case.

    Returns the nanoseconds per design by batch size and tool, and the numbers of exponentials and
    of logarithms that hxopt needs for one design.
    """
    case, (row, equations, others) = hx.load(name), CASES[name]
    numba = with_numba.batched(row)
    peers = others | {
        "Numba": lambda X: numba(X, 2),
        "JAX": lambda X: np.reshape(with_jax.prepared(equations, X, 1, 500)(), (2, -1)),
    }
    for peer, score in peers.items():
        check_peer(case, peer, score)
    program = compiled(case).sheet(case.variables).scoring_program(compiled(case).core_goal, None)
    calls = program.exponentials, program.logarithms

    times = {}
    for n in BATCHES:
        X, rivals = population(case, n), {}
        for threads, label in ((1, ""), (2, ", 2 threads")):
            rivals[f"hxopt{label}"] = functools.partial(case.evaluate, X, threads)
            rivals[f"Numba{label}"] = functools.partial(numba, X, threads)
            if threads == 1 or n >= 1000:
                rivals[f"JAX{label}"] = best_jax(equations, X, threads)
        if n <= MOST_ROWS_FOR_SLOW_PEERS:
            rivals |= {peer: functools.partial(score, X) for peer, score in others.items()}
        if n >= 10_000:
            rivals["limit"] = functools.partial(native.exps_and_logs, n, *calls)
        seconds = race(rivals) if n <= LARGE else race(rivals, 2, twice=True)
        times[n] = {rival: 1e9 * s / n for rival, s in seconds.items()}
    return times, calls


def times_table(times):
    rows = [
        [rival, *(figure(times[n][rival]) if rival in times[n] else "" for n in times)]
        for rival in times[LARGE]
    ]
    return table(["Designs", *(f"{n:,}" for n in times)], rows)


def plot(measured):
    picture = Figure((9, 3.8), layout="constrained")
    colours = {}
    for axes, (name, (times, _)) in zip(
        picture.subplots(1, 2, sharey=True), measured.items(), strict=True
    ):
        for rival in times[LARGE]:
            tool, _, threads = rival.partition(",")
            colour = colours.setdefault(tool, f"C{len(colours)}")
            values = [row.get(rival, math.nan) for row in times.values()]
            axes.loglog(list(times), values, "--" if threads else "-", color=colour, label=rival)
        axes.set(title=name, xlabel="designs per call")
        axes.grid(alpha=0.3)
    picture.axes[0].set_ylabel("time per design [ns]")
    picture.legend(*picture.axes[0].get_legend_handles_labels(), loc="outside right upper")
    picture.savefig(DOCS / "performance.png", dpi=100)


def spare_memory():
    """Returns the bytes that evaluating ten million designs takes beyond its outputs."""
    case = hx.load("plate-fin-cost")
    X = population(case, BATCHES[-1])
    case.evaluate(X[:1])
    rise, scores = peak_rise(lambda: case.evaluate(X))
    return rise - scores.objective.nbytes - scores.violation.nbytes


def run():
    measured = {name: measure(name) for name in CASES}
    plot(measured)
    (times, (exps, logs)), (shell, _) = measured.values()
    large = times[LARGE]
    ours = large["hxopt"]
    RATES["Designs evaluated, in a batch of a million"] = 1e9 / ours
    HEADLINES.update(
        {
            "A million designs, against Numba": large["Numba"] / ours,
            "A million designs, against JAX": large["JAX"] / ours,
            "A million designs, against vectorised C++": large["vectorised C++"] / ours,
            "50 designs, against Numba": times[50]["Numba"] / times[50]["hxopt"],
            "A million shell-and-tube designs, against Numba": shell[LARGE]["Numba"]
            / shell[LARGE]["hxopt"],
            "Two threads against one": ours / large["hxopt, 2 threads"],
        }
    )
    return f"""## Evaluating designs

![Time per design against batch size, for each tool](performance.png)

Nanoseconds per design for the objective and the violation, called from Python on a row-major array.
Numba uses `fastmath`. JAX uses float64, with the power laws rewritten in logarithms, the input
already in its own memory, and the best of several chunk sizes. The vectorised C++ is in logarithms
too, with the case's numbers compiled in, `-O3 -ffast-math -march=native`, and glibc's vector `exp`
and `log`. `plate-fin-cost`:

{times_table(times)}

`shell-tube-methanol`:

{times_table(shell)}

The row "limit" is a lower bound: the time of the kernel's exponentials and logarithms alone. A
plate-fin design needs {exps} and {logs} of them respectively.
hxopt takes {figure(ours / large["limit"])} times as long as that bound.

Evaluating ten million designs raises the process's peak resident memory by
{spare_memory() / 1e6:.1f} MB beyond the outputs, which are 160 MB.
"""
