"""pymoo's differential evolution on a case."""

from pymoo.algorithms.soo.nonconvex.de import DE
from pymoo.optimize import minimize

import hxopt as hx

case = hx.load("plate-fin-cost")
problem = hx.adapters.to_pymoo(case)
found = minimize(problem, DE(pop_size=50, CR=0.9, F=0.7), ("n_gen", 200), seed=1)
design = problem.design(found.X)
print(case.rate(design)["annual_cost"], design)
