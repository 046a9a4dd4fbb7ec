import numpy as np
import pytest
from scipy import stats

from hxopt import _core
from hxopt.algorithms._random import Random, core_streams


def test_uniform_and_normal_numbers():
    random = Random([1, 2])
    first, second = random.uniform(50_000)
    assert stats.kstest(first, "uniform").pvalue > 0.01
    assert abs(np.corrcoef([first, second, np.roll(first, 1)])[0, 1:]).max() < 0.015
    assert stats.kstest(random.normal(50_000)[0], "norm").pvalue > 0.01


def test_the_streams_are_the_same_on_every_isa(isa):
    """The first outputs of SplitMix64 from state 0, as its authors' generator gives them."""
    words = [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F]
    assert _core.RandomStreams([0]).uniform(0, 1, [3]).tolist() == [
        [(w >> 11) / 2**53 for w in words]
    ]


@pytest.mark.parametrize("weights", [[1, 0, 3, 4, 0], [0, 0, 0], [5], [0, 2, 1, 1, 1, 1, 7]])
def test_roulette(weights):
    chances = np.array(weights if any(weights) else np.ones(len(weights)), dtype=float)
    drawn = Random([1]).roulette(np.array(weights, dtype=float), 40_000)[0]
    shares = np.bincount(drawn, minlength=len(weights)) / len(drawn)
    np.testing.assert_allclose(shares, chances / chances.sum(), rtol=0.05)


@pytest.mark.parametrize("chance", [0, 0.02, 0.5, 1])
def test_bits(chance):
    words = core_streams(Random([1])).bits(5, chance, [100_000])[0]
    shares = [((words >> bit) & 1).mean() for bit in range(6)]
    np.testing.assert_allclose(shares, [chance] * 5 + [0], rtol=0.07)


def test_roulette_leaves_out_what_is_not_finite():
    assert set(Random([1]).roulette(np.array([np.inf, 0, np.nan, 0]), 100)[0]) == {1, 3}


def test_deflected_vectors_keep_their_length_and_turn_evenly():
    random = Random([1])
    vectors = random.normal(5000, 4)
    turned = core_streams(random).rotated_randomly(vectors, 0.7)
    lengths = np.linalg.norm(vectors, axis=2)
    np.testing.assert_allclose(np.linalg.norm(turned, axis=2), lengths)
    angles = np.arccos(np.minimum((turned * vectors).sum(axis=2) / lengths**2, 1))
    assert stats.kstest(angles[0] / 0.7, "uniform").pvalue > 0.01


def test_costs_keep_the_order_of_feasibility_first():
    ledger = _core.Ledger(1, 1, 1, np.nan, 0)
    fitness = ledger.record(np.zeros((1, 4, 1)), np.array([[5, 20, 1, 1], [0, 0, 0.5, 0.1]]))
    np.testing.assert_allclose(_core.penalised_objectives(fitness), [[5, 20, 30, 22]])


def test_an_index_outside_the_population_is_refused():
    for index in (-1, 3):
        with pytest.raises(ValueError, match="outside the population"):
            _core.pick(np.zeros((1, 3, 2)), np.array([[index]]))
