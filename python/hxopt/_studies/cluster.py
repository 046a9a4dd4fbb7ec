"""Connects a study to a Dask cluster, and monitors the cluster while the study runs.

A lost connection, or a worker without this version of hxopt, is raised as an error. The study would
otherwise hang, or mix the results of different versions.
"""

import contextlib
import logging
import time
import traceback
from collections.abc import Callable, Iterator
from concurrent import futures
from typing import Any

from hxopt import _core
from hxopt._util.errors import InputError, ResourceError, import_extra, short_repr

_TIMEOUT_SECONDS = 10  # for connecting to the scheduler


def check_worker_version(worker: str, version: str, wanted: str) -> None:
    """Raises `ResourceError` unless a worker's `version` of hxopt is the `wanted` one."""
    if version != wanted:
        raise ResourceError(
            f"{worker} has hxopt {version}, and this is {wanted}, so that their results could "
            "differ; install the same version on every machine"
        )


def dropped_by_dask(error: BaseException | None) -> bool:
    """Whether a task succeeded, but Dask's executor dropped its result.

    If a worker is lost just after a result was fetched from it, that executor takes the result for
    an exception, and fails to unpack it. The error then starts in its own code, not in the task's.
    """
    if not isinstance(error, ValueError | AttributeError):
        return False
    modules = [
        frame.f_globals.get("__name__") for frame, _ in traceback.walk_tb(error.__traceback__)
    ]
    return modules == ["distributed.cfexecutor"]


class Cluster(futures.Executor):
    """An executor that runs tasks on a Dask client's workers, and can check their health.

    `notify` is called with a message for the user when the cluster has no workers.
    """

    def __init__(self, client: Any, notify: Callable[[str], None]) -> None:
        self._client, self._notify = client, notify
        self._executor: futures.Executor = client.get_executor(pure=False)
        self._checked_workers: set[str] = set()
        self._waiting = False

    def submit(self, fn: Callable[..., Any], /, *args: Any, **more: Any) -> futures.Future[Any]:
        return self._executor.submit(fn, *args, **more)

    def wait_for_a_worker(self) -> None:
        """Blocks until at least one worker has passed `check`.

        Call this before submitting a task, because a task would crash a worker that lacks hxopt.
        """
        self.check()
        while not self._checked_workers:
            time.sleep(0.5)
            self.check()

    def check(self) -> None:
        """Raises an error if the connection is closed, or a new worker lacks this hxopt version.

        The runner calls this whenever no task has finished for a while.
        """

        def version() -> str:  # local, so it is pickled by value and unpickles without hxopt
            return str(__import__("hxopt").__version__)

        if self._client.status != "running":
            raise ConnectionError("its connection is closed")
        workers = set(self._client.nthreads(callback_timeout=6 * _TIMEOUT_SECONDS))
        if not workers and not self._waiting:
            self._notify("the cluster has no workers; waiting for one (Ctrl-C stops the wait)")
        self._waiting = not workers
        if unchecked := sorted(workers - self._checked_workers):
            replies = self._client.run(version, workers=unchecked, on_error="return")
            for worker, reply in replies.items():
                if isinstance(reply, OSError):
                    continue  # the worker has just left, and its tasks go to the others
                if isinstance(reply, BaseException):
                    raise ResourceError(
                        f"worker {worker} cannot import hxopt ({reply}); install it there"
                    )
                check_worker_version(f"worker {worker}", reply, _core.VERSION)
                self._checked_workers.add(worker)


@contextlib.contextmanager
def connect(address: str, notify: Callable[[str], None]) -> Iterator[Cluster]:
    """Yields the cluster whose scheduler is at `address`, once it has a usable worker.

    A failure of the cluster inside the `with` block is raised as a `ResourceError`.
    """
    distributed = import_extra("distributed", "dask", "--scheduler")
    try:
        client = distributed.Client(address, timeout=_TIMEOUT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(
            f"--scheduler is {short_repr(address)}, and cannot be reached: {error}"
        ) from None
    cluster_failures = (
        ConnectionError,
        TimeoutError,
        futures.CancelledError,
        distributed.comm.CommClosedError,
        distributed.KilledWorker,
    )
    logging.disable(logging.CRITICAL)  # Dask logs a traceback for each failure, even after closing
    cluster = None
    try:
        (cluster := Cluster(client, notify)).wait_for_a_worker()
        yield cluster
        logging.disable(logging.NOTSET)
    except InputError:
        raise
    except Exception as error:
        if not isinstance(error, cluster_failures) and client.status == "running":
            if cluster is not None:
                cluster.check()  # a worker that joined late may be the cause
            raise
        reason = str(error).partition("\n")[0] or "its tasks were cancelled"
        raise ResourceError(f"the cluster at {address} has failed: {reason}") from None
    finally:
        with contextlib.suppress(Exception):
            client.close(timeout=2)
