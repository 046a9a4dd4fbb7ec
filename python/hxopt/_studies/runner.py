"""Runs a study's tasks in this thread, on threads, on local processes or on any executor.

A job is the function that a study applies, a task is one argument for that job, and an outcome is
what the job returns. Tasks are sent to workers in batches.
"""

import contextlib
import itertools
import os
import signal
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent import futures
from dataclasses import dataclass
from typing import Any, TypeAlias

from hxopt import _core
from hxopt._studies.cluster import Cluster, check_worker_version, dropped_by_dask
from hxopt._studies.journal import open_journal
from hxopt._util.errors import InputError, check_count, short_repr
from hxopt._util.files import PathLike
from hxopt._util.progress import ProgressBar


class BatchJob(ABC):
    """A job that is faster when it gets many tasks in one call than when it gets them singly."""

    @property
    @abstractmethod
    def suits_threads(self) -> bool:
        """Whether the job mostly runs in the C++ core, without the GIL, and so suits threads."""

    @abstractmethod
    def run_batch(self, tasks: Sequence[Any]) -> list[Any]:
        """Returns the outcome of each task. An outcome must not depend on the other tasks."""


#: A job maps a task's argument to its outcome, which is plain data. A job must be picklable.
Job: TypeAlias = Callable[[Any], Any] | BatchJob
# Both hold pairs of a task's index and its argument or, once the task has run, its outcome.
_Tasks: TypeAlias = Iterator[tuple[int, Any]]
_Batch: TypeAlias = list[tuple[int, Any]]

#: Processes take about a second to start, so they are started only if this much work is left.
_MIN_SECONDS_FOR_PROCESSES = 4.0
#: The target duration of a batch on a thread: worth the overhead, yet quick to answer Ctrl-C.
_BATCH_SECONDS = 0.05
#: A cluster is checked whenever no batch has finished for this long.
_CLUSTER_CHECK_SECONDS = 2.0
#: This many submitted batches keep a cluster busy, and the cap keeps memory bounded.
_MAX_PENDING_BATCHES = 512
_SINGLE_THREAD_ENV = dict.fromkeys(
    ("HXOPT_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"
)


def _outcomes_of(job: Job, batch: _Batch) -> _Batch:
    if not isinstance(job, BatchJob):
        return [(index, job(argument)) for index, argument in batch]
    indices, arguments = zip(*batch, strict=True)
    return list(zip(indices, job.run_batch(arguments), strict=True))


def _is_threaded(job: Job) -> bool:
    return isinstance(job, BatchJob) and job.suits_threads


def _completed(
    executor: futures.Executor,
    submit: Callable[[_Batch], futures.Future[_Batch]],
    batches: Iterator[_Batch],
    max_pending: int,
    cancel: bool = True,
) -> _Tasks:
    """Submits the batches, at most `max_pending` at a time, and yields outcomes as they arrive.

    A batch whose result Dask dropped is retried once. With `cancel`, the batches that are still
    pending are cancelled if the iteration ends early.
    """
    pending: dict[futures.Future[_Batch], _Batch] = {}
    retries: set[futures.Future[_Batch]] = set()  # so that no batch is tried a third time
    try:
        while True:
            for batch in itertools.islice(batches, max_pending - len(pending)):
                pending[submit(batch)] = batch
            if not pending:
                return
            done = futures.wait(pending, _CLUSTER_CHECK_SECONDS, futures.FIRST_COMPLETED).done
            if not done and isinstance(executor, Cluster):
                executor.check()
            # Successes come first, so that their outcomes are stored before a failure is raised.
            for future in sorted(done, key=lambda future: future.exception() is not None):
                batch = pending.pop(future)
                if dropped_by_dask(future.exception()) and future not in retries:
                    retries.add(retry := submit(batch))
                    pending[retry] = batch
                else:
                    yield from future.result()
    finally:
        for future in pending if cancel else ():
            future.cancel()


def _on_threads(threads: int, job: Job, tasks: _Tasks, count: int) -> _Tasks:
    """Yields the outcomes of `count` tasks, run on threads in batches of about `_BATCH_SECONDS`.

    While one thread holds the GIL to prepare or unpack its batch, the others compute in the core.
    """
    size = 1  # of the next batch; it follows the measured speed, and grows at most 16-fold a batch

    def timed(batch: _Batch) -> _Batch:
        nonlocal size
        start = time.perf_counter()
        outcomes = _outcomes_of(job, batch)
        size = round(len(batch) * min(_BATCH_SECONDS / (time.perf_counter() - start + 1e-9), 16))
        return outcomes

    def batches() -> Iterator[_Batch]:
        left = count  # batches shrink towards the end, so that the threads finish together
        while batch := list(itertools.islice(tasks, max(min(size, left // (2 * threads - 1)), 1))):
            left -= len(batch)
            yield batch

    if threads == 1:
        yield from itertools.chain.from_iterable(map(timed, batches()))
        return
    with futures.ThreadPoolExecutor(threads) as pool:
        yield from _completed(pool, lambda batch: pool.submit(timed, batch), batches(), threads + 1)


def _run_batch(job: Job, batch: _Batch, version: str) -> _Batch:
    """Runs a batch on a worker, after checking that the worker has this `version` of hxopt."""
    check_worker_version("a worker", _core.VERSION, version)
    return _outcomes_of(job, batch)


def _on_executor(
    executor: futures.Executor, job: Job, tasks: _Tasks, size: int, cancel: bool = True
) -> _Tasks:
    """Yields the outcomes of the tasks, which are sent to `executor` in batches of `size`."""
    batches = iter(lambda: list(itertools.islice(tasks, size)), [])
    yield from _completed(
        executor,
        lambda batch: executor.submit(_run_batch, job, batch, _core.VERSION),
        batches,
        _MAX_PENDING_BATCHES,
        cancel,
    )


def _start_worker(parent: int) -> None:
    """Makes a worker process ignore Ctrl-C, and exit when its parent ends for any reason."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


def _on_processes(workers: int, job: Job, tasks: _Tasks, size: int) -> _Tasks:
    # Unlike the standard pool, loky needs no `__main__` guard in the user's script, and can send a
    # class that is defined in a script or a notebook.
    import loky

    pool = loky.ProcessPoolExecutor(
        workers, initializer=_start_worker, initargs=(os.getpid(),), env=_SINGLE_THREAD_ENV
    )
    try:
        # loky prints a traceback if it is shut down while it holds a cancelled task.
        yield from _on_executor(pool, job, tasks, size, cancel=False)
    finally:
        pool.shutdown(kill_workers=True)


@dataclass(frozen=True)
class Runner:
    """Where a study's tasks run and are stored. Each field is the argument of `sweep` so named."""

    executor: futures.Executor | None
    workers: int | None
    out: PathLike | None
    progress: bool | None

    def __post_init__(self) -> None:
        if not isinstance(self.executor, futures.Executor | None):
            raise InputError(
                f"executor is {short_repr(self.executor)}; it must be a concurrent.futures.Executor"
            )
        if self.workers is not None:
            check_count("workers", self.workers, low=1, high=_core.MAX_THREADS)
            if self.executor is not None:
                raise InputError("workers and an executor are both given; give one")

    def _outcomes(self, job: Job, tasks: _Tasks, count: int, size: int) -> _Tasks:
        """Chooses where to run `count` tasks, and yields their outcomes.

        `size` is the number of tasks in a batch for an executor or for processes.

        Unless the user chose otherwise, tasks that do not suit threads start in this thread. The
        rest move to processes once the measured speed shows that enough work is left.
        """
        if self.executor is not None:
            yield from _on_executor(self.executor, job, tasks, size)
            return
        workers = self.workers or _core.default_threads()
        if _is_threaded(job):
            yield from _on_threads(workers, job, tasks, count)
            return
        if self.workers is None or workers == 1:
            elapsed = 0.0
            for done, task in enumerate(tasks, 1):
                start = time.perf_counter()
                outcomes = _outcomes_of(job, [task])
                seconds = time.perf_counter() - start
                yield from outcomes
                # Up to a second of the first task is put down to imports, and not counted.
                elapsed += seconds if done > 1 else max(seconds - 1, 0)
                tasks_left = count - done
                seconds_left = elapsed / done * tasks_left
                if workers > 1 and tasks_left > 1 and seconds_left > _MIN_SECONDS_FOR_PROCESSES:
                    break
            else:
                return
        if count:
            yield from _on_processes(min(workers, count), job, tasks, size)

    def run(
        self, definition: dict[str, Any], job: Job, arguments: Iterable[Any], count: int
    ) -> _Tasks:
        """Yields the index and the outcome of each of `count` tasks, in any order.

        With an `out` folder, the outcomes that are stored there are yielded without running their
        tasks again, and new ones are added. `definition` identifies the study in that folder.
        """
        finished = bytearray(count)
        with contextlib.ExitStack() as stack:
            journal = None
            if self.out is not None:
                journal = stack.enter_context(open_journal(self.out, definition))
                for index, outcome in journal.finished(count):
                    finished[index] = 1
                    yield index, outcome
            done = finished.count(1)
            tasks = (task for task in enumerate(arguments) if not finished[task[0]])
            # About 100 batches, with a higher cap on their size for a job that runs in the core.
            batch_size = min(count // 100 + 1, 500 if _is_threaded(job) else 16)
            bar = stack.enter_context(ProgressBar(definition["study"].title(), self.progress))
            for index, outcome in self._outcomes(job, tasks, count - done, batch_size):
                if journal is not None:
                    journal.add(index, outcome)
                done += 1
                bar.update(done / count)
                yield index, outcome
