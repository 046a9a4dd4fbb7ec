"""SciPy's differential evolution on a case."""

from scipy.optimize import differential_evolution

import hxopt as hx

case = hx.load("plate-fin-cost")
problem = hx.adapters.to_scipy(case)
found = differential_evolution(
    problem.fun,
    problem.bounds,
    constraints=problem.constraints,
    integrality=problem.integrality,
    vectorized=True,
    updating="deferred",
    tol=1e-4,
    polish=False,
    seed=1,
)
design = problem.design(found.x)
print(case.rate(design)["annual_cost"], design)
