"""Executors, clusters and study folders."""

import json
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from pathlib import Path

import pytest

import hxopt as hx
from hxopt._studies.cluster import dropped_by_dask
from support import ROOT, python

COUNT = 4000
VARY = f"economics.area_price=40..140:{COUNT}"
SWEEP = [sys.executable, "-m", "hxopt", "sweep", "plate-fin-cost", "--vary", VARY, "--json"]
HALF_WAY = f"""if True:
    import itertools, threading
    from hxopt._studies.journal import Journal
    from hxopt.cli import main

    add, count = Journal.add, itertools.count()

    def add_or_hang(*arguments):
        if next(count) == {COUNT // 2}:
            threading.Event().wait()
        add(*arguments)

    Journal.add = add_or_hang
    main()
"""
#: The same sweep, but it hangs half way, so that it cannot finish before a kill comes.
ENDLESS_SWEEP = [sys.executable, "-c", HALF_WAY, *SWEEP[3:]]
#: For Dask's workers to preload. One dies in its third batch, and the other waits for that.
MORTAL = """
import itertools, os, pathlib, signal, time
from hxopt._studies import runner

do, count, died = runner._outcomes_of, itertools.count(1), pathlib.Path({died!r})

def outcomes_of(job, batch):
    if {doomed} and next(count) == 3:
        died.touch()
        os.kill(os.getpid(), signal.SIGKILL)
    while not ({doomed} or died.exists()):
        time.sleep(0.01)
    return do(job, batch)

def dask_setup(worker):
    runner._outcomes_of = outcomes_of
"""
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


@pytest.fixture(scope="module")
def serial():
    return json.loads(python(*SWEEP[1:], "--workers=1").stdout)["rows"]


def journal(folder):
    path = folder / "tasks.jsonl"
    return path.read_bytes().split(b"\n")[:-1] if path.exists() else []


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@pytest.fixture
def start():
    started = []

    def run(*command):
        started.append(subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL))
        return started[-1]

    yield run
    for process in started:
        process.kill()
        process.communicate()


@posix
def test_the_worker_processes_end_with_a_study_that_is_killed(start, tmp_path):
    study = start(*ENDLESS_SWEEP, "--algorithm=de", "--workers=2", "--out", tmp_path)
    wait_until(lambda: journal(tmp_path))
    study.send_signal(signal.SIGKILL)
    study.communicate(timeout=30)  # returns once the workers, which share the pipe, have gone too
    assert len(journal(tmp_path)) < COUNT


@posix
@pytest.mark.parametrize("options", [[], ["--algorithm=de"]], ids=["threads", "processes"])
def test_ctrl_c_ends_a_study_quietly(options, tmp_path):
    command = [*SWEEP, *options, "--vary=hot_layers=50..99:50", "--workers=2", "--out", tmp_path]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as study:
        wait_until(lambda: journal(tmp_path))
        study.send_signal(signal.SIGINT)
        assert (*study.communicate(timeout=60), study.returncode) == (b"", b"", 130)


@posix
def test_a_killed_study_resumes_and_loses_and_repeats_no_row(start, serial, tmp_path):
    study = start(*ENDLESS_SWEEP, "--workers=2", "--out", tmp_path)
    wait_until(lambda: len(journal(tmp_path)) >= 10)
    study.send_signal(signal.SIGKILL)
    study.communicate(timeout=30)
    kept = journal(tmp_path)
    assert 10 <= len(kept) < COUNT
    with (tmp_path / "tasks.jsonl").open("ab") as file:
        file.write(b'{"task": 119, "outc')

    resumed = python(*SWEEP[1:], "--out", tmp_path)
    assert json.loads(resumed.stdout)["rows"] == serial
    assert journal(tmp_path)[: len(kept)] == kept
    assert sorted(json.loads(line)["task"] for line in journal(tmp_path)) == list(range(COUNT))
    assert len((tmp_path / "table.csv").read_text().splitlines()) == COUNT + 1


@posix
def test_a_dask_cluster_that_loses_a_worker_gives_the_same_numbers(start, serial, tmp_path):
    distributed = pytest.importorskip("distributed")
    dask, found = [sys.executable, "-m", "dask"], tmp_path / "scheduler.json"
    loopback = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
    start(*dask, "scheduler", *loopback, "--port", "0", "--scheduler-file", found)
    wait_until(lambda: found.exists() and found.read_text().endswith("}"))
    address = json.loads(found.read_text())["address"]
    options = "--nthreads", "1", "--no-nanny", "--local-directory", tmp_path
    workers = []
    for doomed in (True, False):
        preload = tmp_path / f"doomed_{doomed}.py"
        preload.write_text(MORTAL.format(doomed=doomed, died=str(tmp_path / "died")))
        workers.append(start(*dask, "worker", address, *loopback, *options, "--preload", preload))
    with distributed.Client(address) as client:
        client.wait_for_workers(2, timeout=120)

    study = start(*SWEEP, "--scheduler", address, "--out", tmp_path / "study")
    assert workers[0].wait(timeout=120) == -signal.SIGKILL
    assert json.loads(study.communicate(timeout=120)[0])["rows"] == serial


DASKS_EXECUTOR = "distributed.cfexecutor"


def taken_for_an_error(result, module):
    """What Dask's executor raises if a worker is lost just after its result was fetched."""
    code = """if True:
        try:
            kind, error, trace = result
            raise error.with_traceback(trace)
        except Exception as failure:
            raised = failure
    """
    exec(code, names := {"__name__": module, "result": result})
    return names["raised"]


class Dropping(Executor):
    """Does each batch at once, but drops the result of the first one `times` times."""

    def __init__(self, times, module=DASKS_EXECUTOR):
        self.times, self.module, self.results = times, module, []

    def submit(self, function, /, *arguments):
        future, result = Future(), function(*arguments)
        self.results.append(result)
        if result == self.results[0] and self.results.count(result) <= self.times:
            future.set_exception(taken_for_an_error(result, self.module))
        else:
            future.set_result(result)
        return future


# Three tasks in a batch fail in another way than one.
@pytest.mark.parametrize(("count", "error"), [(4, ValueError), (200, AttributeError)])
def test_a_batch_whose_result_dask_dropped_is_done_again(cost, count, error):
    vary, executor = {"economics.area_price": list(range(40, 40 + count))}, Dropping(1)
    assert hx.sweep(cost, vary, executor=executor).rows == hx.sweep(cost, vary).rows
    first, *others = executor.results
    assert isinstance(taken_for_an_error(first, DASKS_EXECUTOR), error)
    assert others.count(first) == 1
    assert sum(map(len, others)) == count


@pytest.mark.parametrize(("module", "tries"), [(DASKS_EXECUTOR, 2), ("another.executor", 1)])
def test_a_batch_is_done_again_only_once_and_only_for_dask(cost, module, tries):
    executor = Dropping(5, module)
    with pytest.raises(ValueError, match="values to unpack"):
        hx.sweep(cost, {"economics.area_price": [40]}, executor=executor)
    assert len(executor.results) == tries


def test_a_tasks_own_error_on_dask_is_not_taken_for_a_dropped_result(dask_client):
    executor = dask_client.get_executor(pure=False)
    assert type(executor).__module__ == DASKS_EXECUTOR  # or the stand-in is not like it

    def task():
        raise ValueError("its own")

    error = executor.submit(task).exception()
    assert (type(error), dropped_by_dask(error)) == (ValueError, False)


def test_any_executor_and_an_algorithm_from_a_script(cost):
    class Stay(hx.Algorithm):
        def propose(self):
            return self.best + 0.05 * self.random.normal(*self.x.shape[1:])

    def findings(**where):
        study = hx.compare(cost, [Stay(), hx.DE()], seeds=70, evaluations=300, **where)
        return study.to_dict()["findings"]

    with ThreadPoolExecutor(2) as threads:
        assert findings(workers=1) == findings(workers=2) == findings(executor=threads)


def test_a_folder_of_another_study_is_refused_and_left_alone(cost, tmp_path):
    vary = {"hot_layers": [70, 71]}
    first = hx.sweep(cost, vary, out=tmp_path / "a")
    before = {path: path.read_bytes() for path in (tmp_path / "a").iterdir()}
    for differing, attempt in {
        "scenarios": lambda out: hx.sweep(cost, {"hot_layers": [70]}, out=out),
        "cases": lambda out: hx.sweep(cost.replace({"hot.mass_flow": 2}), vary, out=out),
        "seed": lambda out: hx.sweep(cost, vary, seed=1, out=out),
        "study": lambda out: hx.compare(cost, [hx.DE()], out=out),
    }.items():
        with pytest.raises(hx.InputError, match=f"another study, which differs in {differing}"):
            attempt(tmp_path / "a")
    assert hx.sweep(cost, vary, out=tmp_path / "a").rows == first.rows
    assert {path: path.read_bytes() for path in (tmp_path / "a").iterdir()} == before
    with pytest.raises(hx.InputError, match="holds files, and no study"):
        hx.sweep(cost, vary, out=tmp_path)
    (tmp_path / "a" / "tasks.jsonl").write_text('{"task": 7}\n')
    with pytest.raises(hx.InputError, match=r"line 1 of .* is damaged"):
        hx.sweep(cost, vary, out=tmp_path / "a")


def test_version_1_of_the_folders_opens(cost, tmp_path):
    """The samples in stored/ are never rewritten. Each lacks its last task."""
    shutil.copytree(Path(__file__).parent / "stored", tmp_path, dirs_exist_ok=True)
    rows = hx.sweep(cost, {"economics.area_price": [45, 135]}, out=tmp_path / "sweep-1").rows
    assert [row["objective"] for row in rows] == pytest.approx([571.99436, 1253.5352])
    rules = [hx.DE(), hx.PSO()]
    rows = hx.compare(cost, rules, seeds=2, evaluations=200, out=tmp_path / "compare-1").rows
    assert (
        rows[0]["seconds"]
        == json.loads(journal(tmp_path / "compare-1")[0])["outcome"][0]["seconds"]
    )
    assert len(journal(tmp_path / "sweep-1")) == len(journal(tmp_path / "compare-1")) == 2


def test_a_journal_may_gain_empty_lines_but_no_other_values(cost, tmp_path):
    shutil.copytree(Path(__file__).parent / "stored" / "sweep-1", tmp_path, dirs_exist_ok=True)
    path, grid = tmp_path / "tasks.jsonl", {"economics.area_price": [45, 135]}
    path.write_text(f"\n{path.read_text()} \r\n", encoding="utf-8")
    assert hx.sweep(cost, grid, out=tmp_path).rows[0]["objective"] == pytest.approx(571.99436)
    path.write_text(path.read_text().replace("571.99", "517.99"))
    with pytest.raises(hx.InputError, match=r"line 2 of .* is damaged"):
        hx.sweep(cost, grid, out=tmp_path)


def test_an_own_algorithm_on_the_command_line(cli):
    own = f"{ROOT / 'examples' / 'own_algorithm.py'}:Climbers:population=10"
    done = cli(
        "compare",
        "plate-fin-cost",
        "--algorithm",
        own,
        "--algorithm=de,default",
        "--seeds=3",
        "--json",
    )
    assert [row["algorithm"] for row in json.loads(done.out)["rows"]] == [
        "Climbers",
        "DE",
        "default",
    ]
