"""Times the objective with its gradient, against the objective alone."""

import functools

import numpy as np

from .models import cases
from .timing import figure, population, race, table

ROWS = 50_000


def row(name, case):
    X = population(case, ROWS)
    # Designs that cannot be rated are replaced by copies of those that can.
    X = np.resize(X[case.evaluate(X).violation < np.inf], X.shape)
    columns = dict(zip(case.variables, X.T.copy(), strict=True))
    gradient = [f"d({case.objective})/d({variable})" for variable in case.variables]
    wanted = {"alone": [case.objective], "gradient": [case.objective, *gradient]}
    seconds = race(
        {
            key: functools.partial(case.rate, columns, outputs=x, threads=1)
            for key, x in wanted.items()
        }
    )
    times = (figure(1e9 * s / ROWS) for s in seconds.values())
    return [name, len(gradient), *times, figure(seconds["gradient"] / seconds["alone"])]


def run():
    rows = [row(name, case) for name, case in cases().items()]
    return f"""## Derivatives

Nanoseconds per design for `case.rate` to give the objective alone, and with its derivatives by all
the variables.

{table(["Model", "Variables", "Objective", "With its gradient", "Ratio"], rows)}
"""
