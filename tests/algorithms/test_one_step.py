"""One step of each rule, against values worked out from its equations."""

import math
from types import SimpleNamespace

import numpy as np

import hxopt as hx
from hxopt._solvers.search import driver_of


class Script:
    """Stands in for the random streams, and hands out the given draws in turn."""

    def __init__(self, *draws):
        self.draws = list(draws)
        self.weights = []
        self._streams = self  # it has the core's own draws too

    def _next(self, *shape):
        return np.broadcast_to(self.draws.pop(0), (1, *shape)).copy()

    def uniform(self, *shape, low=0.0, high=1.0):
        return low + (high - low) * self._next(*shape)

    def chance(self, odds, *shape):
        return self._next(*shape) < odds

    def integers(self, count, *shape):
        return self._next(*shape)

    def roulette(self, weights, *shape):
        self.weights.append(np.ravel(weights) / np.sum(weights))
        return self._next(*shape)

    def bits(self, width, chance, shape):
        return self._next(*shape)

    def rotated_randomly(self, vectors, max_angle):
        angle = self.uniform(vectors.shape[1], 1, low=-max_angle, high=max_angle)
        return np.cos(angle) * vectors + np.sin(angle) * vectors[..., ::-1] * [-1, 1]


def started(rule, x, fitness, *draws, progress=0.0):
    rule.x, rule.fitness = np.array([x], dtype=float), np.array([fitness], dtype=float)
    best = rule.x[:, [np.argmin(fitness)]].copy()
    rule._tracker = SimpleNamespace(fittest_positions=lambda: best)
    rule.random, rule.generation, rule.progress = Script(*draws), 0, progress
    rule.start()
    return rule


def check(array, expected):
    np.testing.assert_allclose(array[0], expected, rtol=1e-12, atol=1e-15)


def accept(rule, x, fitness):
    rule.accept(x, np.array([fitness], dtype=float))
    rule.generation += 1


def test_pso():
    pso = hx.PSO(population=2, inertia=0.5, cognitive=2, social=1.5)
    started(pso, [[0.2], [0.6]], [2, 1], 0.25, 0.5)
    pso.position[0, 0], pso.velocity[0, 0] = 0.1, 0.04
    # v = 0.5 * 0.04 + 2 * 0.25 * (0.2 - 0.1) + 1.5 * 0.5 * (0.6 - 0.1) = 0.445
    x = pso.propose()
    check(x, [[0.545], [0.6]])
    accept(pso, x, [3, 1])
    check(pso.x, [[0.2], [0.6]])
    check(pso.position, [[0.545], [0.6]])


def test_de():
    x = [[0.1, 0.1], [0.2, 0.3], [0.8, 0.7], [0.4, 0.6]]
    de = started(hx.DE(population=4, weight=0.5), x, [1, 2, 3, 4], 0, 0, 0, 0.95, 1)
    # Members i + 1, i + 2 and i + 3 make the mutant, of which only the forced variable is taken.
    check(de.propose(), [[0.1, 0.35], [0.2, 0.95], [0.8, 0.5], [0.4, -0.1]])


def test_bbo():
    bbo = hx.BBO(population=4, mutation=0.5, elites=1)
    x = [[0.3, 0.35], [0.1, 0.15], [0.4, 0.45], [0.2, 0.25]]
    migrate, mutate = (
        [[0.9, 0.9], [0.6, 0.7], [0.3, 0.4]],
        [[0.41, 0.39], [0.01, 0.01], [0.01, 0.01]],
    )
    started(bbo, x, [2, 4, 1, 3], [3, 2], migrate, mutate, 0.77)
    # S = 0..3 has lambda = 1, 2/3, 1/3, 0 and mu = 0, 1/3, 2/3, 1. From P = 1/4, Eq. 1 gives
    # 1/12, 5/12, 5/12, 1/12, and Eq. 4 the chances 0.4, 0, 0.
    proposal = bbo.propose()
    check([bbo.probability], np.array([1, 5, 5, 1]) / 12)
    check(bbo.random.weights, [0, 1 / 6, 2 / 6, 3 / 6])
    check(proposal, [[0.4, 0.77], [0.4, 0.25], [0.4, 0.35]])
    accept(bbo, proposal, [9, 0.5, 7])
    check(bbo.x, [[0.4, 0.77], [0.4, 0.35], [0.4, 0.45], [0.4, 0.25]])  # the elite is still there


def test_bbo_probabilities_settle_to_the_binomial(cost):
    search = hx.Search(cost, hx.BBO(population=6), evaluations=2000, seed=1)
    while not search.done:
        search.tell(cost.evaluate(search.ask()))
    check([driver_of(search).rule.probability], np.array([1, 5, 10, 10, 5, 1]) / 32)


def test_goa():
    goa = started(hx.GOA(population=3, c_min=0), [[0.1], [0.3], [0.9]], [2, 1, 3], progress=0.5)
    s = {d: 0.5 * math.exp(-(1 + 3 * d) / 1.5) - math.exp(-(1 + 3 * d)) for d in (0.2, 0.6, 0.8)}
    sums = [s[0.2] + s[0.8], s[0.6] - s[0.2], -s[0.8] - s[0.6]]
    check(goa.propose(), [[0.5 * (0.5 * 1 / 2 * total) + 0.3] for total in sums])


def test_ica():
    ica = hx.ICA(population=6, imperialists=1 / 3, gamma=math.pi / 2)
    x = [[0.5, 0.5], [0.9, 0.9], [0.1, 0.5], [0.9, 0.5], [0.5, 0.1], [0.3, 0.3]]
    reach, angle = [[0.25]] * 6, [[0.5], [0.5], [0.5], [0.75], [1], [0.5]]
    started(ica, x, [1, 2, 3, 4, 5, 6], 0, angle, reach, [0, 1, 1, 1, 1, 0], 0.77, 0)
    check(ica.empire, [0, 1, 0, 1, 0, 0])
    # Colonies go half the way: straight, at 45 and at 90 degrees. The last has a revolution, and
    # the first imperialist is spared one.
    side = 0.2 / math.sqrt(2)
    proposal = ica.propose()
    check(proposal, [*x[:2], [0.3, 0.5], [0.9 - side, 0.5 + side], [0.3, 0.1], [0.77, 0.77]])

    # Country 2 overtakes its imperialist. Its empire, at 0.5 + 0.1 * 30, is now the weaker.
    ica.random.draws = [1, 0]
    accept(ica, proposal, [1, 2, 0.5, 4, 9, 80])
    check(ica.rulers, [2, 1])
    check(ica.random.weights[-1:], [0, 1])
    check(ica.empire, [0, 1, 0, 1, 0, 1])

    ica.empire[0, 5] = 0  # the second empire has one colony, and collapses when it loses it
    accept(ica, proposal, [1, 2, 0.5, 4, 1, 1])
    check(ica.empire, [0] * 6)


def test_bat():
    bat = hx.Bat(population=3, loudness=0.8, pulse_rate=0.5, alpha=0.9, gamma=0.9, walk=0.1)
    started(bat, [[0.2], [0.5], [0.6]], [3, 1, 2], 0.25, 0.75, [0.1, 0.9, 0.1], [0.7, 0.9, 0.1])
    bat.r[:] = 0.3
    # f = 0.5, so the first flies 0.5 * (0.2 - 0.5). The second lands 0.1 * 0.8 * 0.5 from the best.
    proposal = bat.propose()
    check(proposal, [[0.05], [0.54], [0.65]])
    accept(bat, proposal, [2, 0, 5])  # better; better, but too quiet; worse
    check(bat.x, [[0.05], [0.5], [0.6]])
    check(bat.A, [0.72, 0.8, 0.8])
    check(bat.r, [0.5 * (1 - math.exp(-0.9)), 0.3, 0.3])


def test_ga():
    ga = hx.GA(population=3, bits=3)
    contests = [0, 1, 2, 0], [1, 2, 2, 0]  # won by 1 and 1, the mothers, and by 2 and 0
    started(
        ga, [[1 / 7], [4 / 7], [7 / 7]], [3, 1, 2], *contests, 0b011, [[0.4], [0.6]], [[0], [0b100]]
    )
    check(ga.genes, [[0b001], [0b110], [0b100]])
    # The first child has 1 of 110 and 00 of 100: Gray 100 is 7. The second is 110 with a flip: 3.
    proposal = ga.propose()
    check(proposal, [[1], [3 / 7]])
    accept(ga, proposal, [8, 9])
    check(ga.x, [[4 / 7], [1], [3 / 7]])


def test_jaya():
    jaya = started(hx.Jaya(population=3), [[0.2], [0.5], [0.9]], [2, 1, 3], 0.5, 0.25)
    # 0.2 + 0.5 * (0.5 - 0.2) - 0.25 * (0.9 - 0.2), and so on
    check(jaya.propose(), [[0.175], [0.4], [0.7]])


def test_harmony_search():
    search = hx.HarmonySearch(
        population=2, pitch_min=0.2, pitch_max=0.8, bandwidth_max=0.1, bandwidth_min=0.001
    )
    draws = [1, 0, 0], [0.49, 0.51, 0], 0.75, [0.9, 0.9, 0.96], 0.77
    started(search, [[0.1, 0.2, 0.3], [0.4, 0.5, 0.6]], [2, 1], *draws, progress=0.5)
    # Halfway, PAR is 0.5 and the bandwidth 0.01: adjusted, recalled, and drawn anew.
    proposal = search.propose()
    check(proposal, [[0.405, 0.2, 0.77]])
    accept(search, proposal, [1.5])
    check(search.x, [[0.405, 0.2, 0.77], [0.4, 0.5, 0.6]])


def test_abc():
    abc = hx.ABC(population=3, limit=2)
    x = [[0.1, 0.2], [0.5, 0.6], [0.9, 0.8]]
    started(abc, x, [1, 3, -1], 0, 1, 0.75, 0.77, [2, 2, 0], 0, 0, [[0.75], [0.25], [0.5]], 0)
    abc.failures[0, 1] = 2
    proposal = abc.propose()  # x + 0.5 (x - the next source) in the second variable; one scout
    check(proposal, [[0.1, 0], [0.77, 0.77], [0.9, 1.1]])
    accept(abc, proposal, [0, 4, 5])
    check(abc.x, [[0.1, 0], [0.77, 0.77], [0.9, 0.8]])
    check(abc.failures, [0, 0, 1])

    proposal = abc.propose()  # onlookers, by 1 / (1 + f), or 1 + |f| below 0
    check(abc.random.weights, np.array([1, 0.2, 2]) / 3.2)
    check(proposal, [[1.3, 0.8], [0.5, 0.8], [0.1, 0]])
    accept(abc, proposal, [-2, -3, 0.5])
    check(abc.x, [[0.1, 0], [0.77, 0.77], [0.5, 0.8]])
    check(abc.failures, [1, 0, 0])


def test_goa_by_coordinate():
    goa = hx.GOA(population=2, literal=True)
    started(goa, [[0.1, 0.2], [0.4, 0.6]], [1, 2])
    s = [0.5 * math.exp(-(1 + 3 * d) / 1.5) - math.exp(-(1 + 3 * d)) for d in (0.3, 0.4)]
    step = np.array([s[0] * 0.3 / 0.5, s[1] * 0.4 / 0.5]) / 2
    check(goa.propose(), np.array([0.1, 0.2]) + np.array([step, -step]))


def test_the_plain_binary_ga():
    ga = hx.GA(population=2, bits=3, literal=True)
    started(ga, [[5 / 7, 1], [2 / 7, 0]], [1, 4], [0, 1], 1, 0.0, [[0, 0b001]])
    # 101 111 and 010 000 are cut after the second bit: 100 000, and the last bit flips.
    check(ga.propose(), [[4 / 7, 1 / 7]])
    check(ga.random.weights, [1, 0])


def test_bbo_with_its_checks_of_feasibility(cost):
    search = hx.Search(cost, hx.BBO(literal=True), evaluations=3000, seed=1)
    rule, drawn, settled = driver_of(search).rule, [], False
    while not search.done:
        X = search.ask()
        search.tell(scores := cost.evaluate(X))
        feasible = (rule.fitness < 1e100).all()
        if not settled:
            drawn += scores.objective[scores.violation == 0].tolist()
            assert feasible == (len(drawn) >= 50)
            assert not feasible or np.allclose(np.sort(rule.fitness[0]), np.sort(drawn[:50]))
        assert feasible or not settled
        settled = feasible
    assert rule.fitness.min() < min(drawn)
