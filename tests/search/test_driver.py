import pickle
import signal
from types import SimpleNamespace

import numpy as np
import pytest

import hxopt as hx
from hxopt._solvers import runs
from hxopt._util import progress as _progress
from support import ROOT, python


def test_stopping_at_a_target(cost):
    result = hx.optimize(cost, hx.DE(), seed=1, target=1000)
    assert (result.stopped_by, result.feasible) == ("target", True)
    assert 927 < result.objective <= 1000
    assert result.evaluations < 20_000
    case = hx.load("recuperator-effectiveness")
    assert 0.8 <= hx.optimize(case, hx.DE(), seed=1, target=0.8).objective < 0.85


def test_stopping_on_a_stall():
    flat = hx.Problem(lambda X: 0 * X[:, 0], [(0, 1)])
    result = hx.optimize(flat, hx.PSO(population=10), stall=95, seed=1)
    assert (result.stopped_by, result.evaluations) == ("stall", 100)


def test_stopping_on_time_drives_the_schedule(cost, monkeypatch):
    """On a clock by which each generation takes a second, but the first, which is only drawn."""
    progress = []

    class Watched(hx.GOA):
        def propose(self):
            progress.append(self.progress)
            return super().propose()

    monkeypatch.setattr(runs, "time", SimpleNamespace(monotonic=lambda: 100 + len(progress)))
    result = hx.optimize(cost, Watched(), seconds=4, seed=1)
    assert result.stopped_by == "seconds"
    assert progress == [0, 0.25, 0.5, 0.75]


def test_a_callback_sees_the_search_and_can_stop_it(cost):
    seen = []

    def watch(search):
        seen.append(search.result().evaluations)
        return len(seen) == 3

    result = hx.optimize(cost, hx.PSO(), callback=watch, seed=1)
    assert (seen, result.stopped_by, result.evaluations) == ([50, 100, 150], "callback", 150)


def test_ctrl_c_hands_back_the_best_so_far(cost):
    def press(search):
        if search.evaluations == 5000:
            signal.raise_signal(signal.SIGINT)  # the handler runs before this returns

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        result = hx.optimize(cost, hx.DE(), seed=1, callback=press, polish=True)
    finally:
        signal.signal(signal.SIGINT, before)
    assert result.stopped_by == "interrupt"
    assert result.design == hx.optimize(cost, hx.DE(), seed=1, evaluations=5000).design


def test_a_progress_bar_only_for_long_work_on_a_terminal(cost, capsys, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(_progress, "_INITIAL_DELAY", 0)
    hx.optimize(cost, hx.PSO(), evaluations=500, seed=1)
    assert capsys.readouterr() == ("", "")
    hx.optimize(cost, hx.PSO(), evaluations=500, progress=True, seed=1)
    out, err = capsys.readouterr()
    assert (out, "Searching" in err) == ("", True)


def test_under_a_penalty_the_result_is_the_best_feasible_design_seen(cost):
    search, feasible = hx.Search(cost, hx.PSO(), evaluations=5000, seed=1, penalty=1e3), []
    while not search.done:
        scores = cost.evaluate(search.ask(), penalty=1e3)
        feasible.extend(scores.objective[scores.violation == 0])
        search.tell(scores)
    assert scores.violation.min() > 0  # the swarm has settled outside the limits
    assert search.result().objective == min(feasible)
    same = hx.optimize(cost, hx.PSO(), evaluations=5000, seed=1, penalty=1e3)
    assert same.design == search.result().design


def test_memory_does_not_grow_with_the_evaluations(cost):
    def size_after(evaluations):
        search = hx.Search(cost, hx.ICA(), evaluations=evaluations, seed=1)
        while not search.done:
            search.tell(cost.evaluate(search.ask()))
        return len(pickle.dumps(search)) - 40 * len(search.result().history)

    assert size_after(200_000) <= size_after(2000)


@pytest.mark.parametrize(
    ("algorithm", "seeds"), [(hx.PSO(population=10**12), [1]), (hx.PSO(), range(10**12))]
)
def test_what_cannot_fit_in_memory_is_refused(cost, algorithm, seeds):
    with pytest.raises(hx.InputError, match="GiB of memory"):
        hx.optimize_many(cost, algorithm, seeds=seeds)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"evaluatons": 5}, "Did you mean 'evaluations'"),
        ({"penalty": 0}, "penalty is 0"),
        ({"target": float("nan")}, "target is nan"),
        ({"stall": 0}, "stall is 0"),
        ({"seconds": -1}, "seconds is -1"),
        ({"callback": 3}, "callback is 3"),
        ({"polish": "yes"}, "polish is 'yes'"),
        ({"algorithm": hx.PSO}, "must be an instance"),
    ],
)
def test_bad_options(cost, options, message):
    with pytest.raises(hx.InputError, match=message):
        hx.optimize(cost, **options)


def test_ask_and_tell_keep_their_order(cost):
    search = hx.Search(cost, hx.DE(), evaluations=50, seed=1)
    with pytest.raises(hx.InputError, match="call ask first"):
        search.tell(np.zeros(50))
    np.testing.assert_array_equal(search.ask(), search.ask())
    with pytest.raises(hx.InputError, match=r"must be \(50,\)"):
        search.tell(np.zeros(49))
    search.tell(np.arange(50.0), np.zeros(50))
    with pytest.raises(hx.InputError, match="done"):
        search.ask()


def test_the_example_of_an_own_algorithm():
    example = ROOT / "examples" / "own_algorithm.py"
    assert len(example.read_text().splitlines()) < 30
    assert "10 of 10 runs are feasible" in python(example).stdout


def test_a_run_that_stops_on_time_shrinks_the_population_of_lshade(cost, monkeypatch):
    spent = []
    monkeypatch.setattr(runs, "time", SimpleNamespace(monotonic=lambda: 100 + len(spent)))
    hx.optimize(
        cost, hx.LSHADE(), seconds=50, seed=1, callback=lambda x: spent.append(x.evaluations)
    )
    assert spent[-1] - spent[-2] < spent[0] / 10
