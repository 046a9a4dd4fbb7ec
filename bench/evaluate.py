"""`case.evaluate` against the same equations in other tools."""

import hxopt as hx

from .peers import native, plate_fin, with_numba
from .timing import check_peer, figure, population, race, table


def run():
    case = hx.load("plate-fin-cost")
    numba = with_numba.batched(with_numba.plate_fin_row)
    rivals = {
        "hxopt": lambda X: case.evaluate(X, 1),
        "hxopt, 2 threads": lambda X: case.evaluate(X, 2),
        "Numba": lambda X: numba(X, 1),
        "Numba, 2 threads": lambda X: numba(X, 2),
        "NumPy": plate_fin.with_numpy,
        "scalar C++": native.with_scalar_cpp,
    }
    for name, score in rivals.items():
        if not name.startswith("hxopt"):
            check_peer(case, name, score)
    rows = []
    for n in (50, 10_000, 1_000_000):
        X = population(case, n)
        seconds = race({name: lambda f=f, X=X: f(X) for name, f in rivals.items()})
        rows.append([f"{n:,}", *(figure(1e9 * s / n) for s in seconds.values())])
    lead = figure(seconds["Numba"] / seconds["hxopt"])
    scaling = figure(seconds["hxopt"] / seconds["hxopt, 2 threads"])
    return f"""## Evaluating designs

Nanoseconds a design for the objective and the violation of `plate-fin-cost`, called from Python on
a row-major array.

{table(["Designs", *rivals], rows)}

On a million designs hxopt is {lead} times as fast as Numba on one core, and two
threads are {scaling} times as fast as one.
"""
