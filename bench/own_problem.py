"""Times formulas, operating points and solving for an unknown, against a plain rating."""

import numpy as np

import hxopt as hx

from .timing import figure, population, race, table

ROWS = 100_000
#: The changes that make `plate-fin-cost` compute its annual cost by a user's formula.
OWN_COST = {
    "parameters": {"price": 90, "tariff": "20 /MWh"},
    "outputs.cost": "annuity_factor * price * area^0.6 "
    "+ tariff * pumping_power * economics.operating_time",
    "minimize": "cost",
}


def with_points(case, count):
    """Returns the case with `count` operating points, counting the base case.

    Each added point has its own flows, cold inlet temperature, duty and running time.
    """
    tables, rng = case.to_dict(), np.random.default_rng(0)

    def point(load):
        return {
            "hot.mass_flow": tables["hot"]["mass_flow"] * load,
            "cold.mass_flow": tables["cold"]["mass_flow"] * load * rng.uniform(1, 1.1),
            "cold.inlet_temperature": tables["cold"]["inlet_temperature"] - rng.uniform(0, 5),
            "economics.operating_time": "50 h",
            "limits.duty.min": tables["limits"]["duty"]["min"] * load,
        }

    return case.replace({f"points.p{i}": point(rng.uniform(0.5, 1)) for i in range(1, count)})


def evaluation_ratio(case, changed):
    """Returns the time to evaluate the case `changed` over the time for `case`, as text."""
    X = population(case, ROWS)
    seconds = race({0: lambda: case.evaluate(X, 1), 1: lambda: changed.evaluate(X, 1)})
    return figure(seconds[1] / seconds[0])


def solving_ratio(case):
    """Returns the time to solve rows for their fouling over the time to rate them, as text."""
    unit, rng = case.replace(hx.optimize(case, seed=0).design), np.random.default_rng(0)
    rows = {"hot.mass_flow": unit.to_dict()["hot"]["mass_flow"] * rng.uniform(0.5, 1, ROWS)}
    fouled = rows | {"hot.fouling": rng.uniform(1e-5, 1e-3, ROWS)}
    given = unit.rate(fouled, outputs=["hot_outlet_temperature"])
    rivals = {
        "rate": lambda: unit.rate(fouled),
        "solve": lambda: hx.solve(unit, "hot.fouling", given, rows),
    }
    np.testing.assert_allclose(rivals["solve"]()["hot.fouling"], fouled["hot.fouling"], 1e-8)
    seconds = race(rivals, rounds=5)
    return figure(seconds["solve"] / seconds["rate"])


def run():
    cost = hx.load("plate-fin-cost")
    cases = {
        "Plate-fin, literature": cost,
        "Plate-fin, detailed": cost.replace({"model.level": "detailed"}),
        "Kern": hx.load("shell-tube-methanol"),
        "Bell-Delaware": hx.load("bell-delaware-methanol"),
    }
    rows = [
        [
            name,
            *(evaluation_ratio(case, with_points(case, count)) for count in (4, 20)),
            "no fouling" if case is cost else solving_ratio(case),
        ]
        for name, case in cases.items()
    ]
    formula = evaluation_ratio(cost, cost.replace(OWN_COST))
    return f"""## Formulas, points and unknowns

With its annual cost written as a formula, `plate-fin-cost` takes {formula} times as long.
The table gives the time of `case.evaluate` relative to that at one operating point, and the time
that `hx.solve` takes to find the fouling of {ROWS:,} rows, relative to rating them.

{table(["Model", "4 points", "20 points", "Solving"], rows)}
"""
