"""An algorithm of your own is one subclass. This is a (1+1) evolution strategy for each member."""

import numpy as np

import hxopt as hx


class Climbers(hx.Algorithm):
    def start(self):
        self.step = np.full(self.fitness.shape, 0.1)  # (runs, population)

    def propose(self):
        _, members, variables = self.x.shape  # positions lie in the unit cube
        return self.x + self.step[..., None] * self.random.normal(members, variables)

    def accept(self, x, fitness):
        self.step *= np.where(fitness < self.fitness, 1.2, 0.96)
        self.keep_better(x, fitness)


if __name__ == "__main__":
    case = hx.load("plate-fin-cost")
    results = hx.optimize_many(case, Climbers(population=20), seeds=range(10))
    print(f"{sum(result.feasible for result in results)} of 10 runs are feasible")
    print(f"the best costs {min(result.objective for result in results):.0f} a year")
