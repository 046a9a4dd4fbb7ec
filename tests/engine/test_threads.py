import os
from concurrent.futures import ThreadPoolExecutor

import pytest

import hxopt as hx
from hxopt import _core
from support import python, sample

SETUP = """
import os, numpy as np, hxopt as hx
case = hx.load("plate-fin-cost")
X = np.random.default_rng(0).uniform(*case.bounds.T, (100_000, 7))
threads = lambda: len(os.listdir("/proc/self/task"))
"""
on_linux = pytest.mark.skipif(
    not os.path.isdir("/proc/self/task"), reason="counts threads in /proc"
)


@pytest.mark.parametrize("threads", [2, 3, 7, 64, None])
def test_any_thread_count_gives_the_same_bits(cost, threads):
    X = sample(cost, 100_003)
    one, many = cost.evaluate(X, threads=1), cost.evaluate(X, threads=threads)
    assert (one.objective == many.objective).all()
    assert (one.violation == many.violation).all()


def test_several_python_threads_at_once():
    case = hx.load("plate-fin-cost")
    batches = [sample(case, 30_000 + i, seed=i) for i in range(8)] * 8
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(lambda X: case.evaluate(X, threads=3).objective, batches))
    for X, objective in zip(batches, found, strict=True):
        assert (objective == case.evaluate(X, threads=1).objective).all()


@on_linux
def test_a_forked_child_makes_its_own_pool_even_if_the_parents_is_busy():
    script = """
import threading
expected = case.evaluate(X, threads=2).objective
def churn():
    while True:
        case.evaluate(X, threads=2)
threading.Thread(target=churn, daemon=True).start()
for _ in range(10):
    if (child := os.fork()) == 0:
        same = (case.evaluate(X, threads=2).objective == expected).all()
        os._exit(0 if same and threads() == 2 else 1)
    assert os.waitpid(child, 0)[1] == 0
os._exit(0)
"""
    assert python("-W", "ignore", "-c", SETUP + script).returncode == 0


@on_linux
def test_small_batches_and_affinity_keep_work_on_the_calling_thread():
    script = """
before = threads()
case.evaluate(X[:1000], threads=4)
os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
case.evaluate(X)
print(threads() - before)
os.environ["HXOPT_THREADS"] = "3"
case.evaluate(X)
print(threads() - before)
"""
    assert python("-c", SETUP + script, HXOPT_THREADS="").stdout.split() == ["0", "2"]


@pytest.mark.parametrize("threads", [0, -1, 1.5, "2", True, 10**9])
def test_a_wrong_thread_count_is_refused(cost, threads):
    with pytest.raises(hx.InputError, match=r"threads is .* whole number from 1"):
        cost.evaluate(sample(cost, 1), threads=threads)


def test_the_environment_overrides_the_choice():
    slowest = _core.available_isas()[-1]
    done = python("-m", "hxopt", "--version", HXOPT_ISA=slowest.upper(), HXOPT_THREADS="5")
    assert done.stdout.strip() == f"hxopt {hx.__version__} ({slowest}, 5 threads)"


@pytest.mark.parametrize(("name", "value"), [("HXOPT_ISA", "mmx"), ("HXOPT_THREADS", "2x")])
def test_a_wrong_override_is_refused(name, value):
    done = python("-m", "hxopt", "cases", **{name: value})
    assert done.returncode == 2
    assert done.stderr.startswith(f"error: {name} is '{value}'")
