"""Times single designs through the C API and in generated C, against hand-written C++."""

import ctypes

import hxopt as hx
from hxopt._public_case import compiled
from hxopt.adapters._numba import prepare

from .peers.native import generated, with_scalar_cpp
from .timing import HEADLINES, check_peer, figure, population, race, table

ROWS = 2000


def run():
    case = hx.load("plate-fin-cost")
    library = ctypes.CDLL(hx.get_library())
    inputs = ",".join(case.variables)
    evaluator = prepare(library, compiled(case).exported_text(), inputs, "annual_cost,violation")
    loops = {
        "`hxopt_evaluate`": ("each_point_api", library.hxopt_evaluate, evaluator),
        "Generated C": ("each_point_generated", generated(case).model_rate),
        "Scalar C++": ("each_point_scalar",),
    }
    for name, loop in loops.items():
        check_peer(case, name, lambda X, loop=loop: with_scalar_cpp(X, *loop))
    X = population(case, ROWS)
    seconds = race(
        {n: lambda loop=loop: with_scalar_cpp(X, *loop) for n, loop in loops.items()}, 30
    )
    rows = [
        [name, figure(1e9 * s / ROWS), figure(seconds["Scalar C++"] / s)]
        for name, s in seconds.items()
    ]
    HEADLINES["One point in generated C, against scalar C++"] = (
        seconds["Scalar C++"] / seconds["Generated C"]
    )
    return f"""## One point at a time

One call from a C++ loop, for the cost and violation of one design of `plate-fin-cost`. The peer has
the case's numbers compiled in, and checks no input. The generated C also checks every range that
brings a warning. Both are built with `-O3 -march=native`.

{table(["", "Nanoseconds", "Speed-up"], rows)}
"""
