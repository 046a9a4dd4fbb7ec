"""The other models, beside the literature plate-fin."""

import hxopt as hx

from .peers import with_numba
from .timing import check_peer, figure, population, race, table

ROWS = 200_000
AIR = {
    f"{side}.{key}": "Air" if key == "fluid" else None
    for side in ("hot", "cold")
    for key in ("fluid", "specific_heat", "density", "viscosity", "prandtl")
}


def run():
    shell = hx.load("shell-tube-methanol")
    numba = with_numba.batched(with_numba.shell_and_tube_row)
    check_peer(shell, "Numba", lambda X: numba(X, 1))
    detailed = {"model.level": "detailed"}
    cases = {
        "Plate-fin, literature": hx.load("plate-fin-cost"),
        "Plate-fin, detailed": hx.load("plate-fin-cost", detailed),
        "Plate-fin, detailed, real air": hx.load("plate-fin-cost", detailed | AIR),
        "Shell-and-tube, literature": shell,
        "Shell-and-tube, detailed": shell.replace(detailed),
    }
    rivals = {
        name: lambda c=case, X=population(case, ROWS): c.evaluate(X, 1)
        for name, case in cases.items()
    }
    rivals["Shell-and-tube, literature, in Numba"] = lambda X=population(shell, ROWS): numba(X, 1)
    seconds = race(rivals)
    rows = [
        [name, figure(1e9 * s / ROWS), figure(s / seconds[name.split(",")[0] + ", literature"])]
        for name, s in seconds.items()
    ]
    return f"""## The other models

`case.evaluate` on {ROWS:,} designs, on one core.

{table(["Model", "ns a design", "Times hxopt's literature level"], rows)}
"""
