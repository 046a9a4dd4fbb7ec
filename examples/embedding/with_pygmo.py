"""pygmo's ant colony, which takes constraints and integers, on a case."""

import pygmo

import hxopt as hx

case = hx.load("plate-fin-cost")
problem = hx.adapters.to_pygmo(case)
ants = pygmo.gaco(gen=500, ker=40, oracle=1e9, seed=1)
ants.set_bfe(pygmo.bfe())  # a generation in one call
colony = pygmo.algorithm(ants).evolve(pygmo.population(problem, 200, b=pygmo.bfe(), seed=1))
design = problem.design(colony.champion_x)
print(case.rate(design)["annual_cost"], design)
