"""Keeps a journal of a study's finished tasks, from which an interrupted study resumes."""

import contextlib
import json
import os
import sys
import time
import zlib
from collections.abc import Iterator
from typing import IO, Any

from hxopt._studies.folder import claim_folder
from hxopt._util import strict_json
from hxopt._util.errors import InputError, error_prefix
from hxopt._util.files import PathLike, as_path, file_error

_JOURNAL = "tasks.jsonl"


def _checksum(task: Any, outcome: Any) -> int:
    """Returns a CRC-32 of a task's index and outcome that ignores JSON spacing and key order."""
    return zlib.crc32(json.dumps([task, outcome], sort_keys=True).encode())


def _read_task(line: bytes, count: int) -> tuple[int, Any] | None:
    """Returns the task index and the outcome on a journal line, or None if the line is damaged."""
    with contextlib.suppress(ValueError, KeyError, TypeError, RecursionError):
        entry = json.loads(line)
        if entry["crc32"] == _checksum(entry["task"], entry["outcome"]):
            # index() refuses a task that is not one of this study's.
            return range(count).index(entry["task"]), entry["outcome"]
    return None


class Journal:
    """An append-only file with one line of JSON for each finished task.

    A line counts only once its newline is written, so killing the process loses at most one line.
    """

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._synced = time.monotonic()

    def finished(self, count: int) -> Iterator[tuple[int, Any]]:
        """Yields the index and outcome of each stored task, then drops an incomplete last line.

        `count` is the number of tasks in the whole study.
        """
        self._file.seek(0)
        end = 0
        for number, line in enumerate(self._file, 1):
            if not line.endswith(b"\n"):
                break
            end += len(line)
            if task := _read_task(line, count):
                yield task
            elif line.strip():
                raise InputError(
                    f"line {number} of {self._file.name} is damaged; delete it to redo its task"
                )
        self._file.truncate(end)

    def add(self, task: int, outcome: Any) -> None:
        """Appends a finished task. The file is synced to disk at most once a second."""
        # The round trip through JSON gives the checksum the values that a reader will get back.
        entry = json.loads(strict_json.dumps({"task": task, "outcome": outcome}, indent=None))
        self._file.write(json.dumps(entry | {"crc32": _checksum(**entry)}).encode() + b"\n")
        self._file.flush()
        if time.monotonic() > self._synced + 1:
            os.fsync(self._file.fileno())
            self._synced = time.monotonic()


@contextlib.contextmanager
def open_journal(path: PathLike, definition: dict[str, Any]) -> Iterator[Journal]:
    """Yields the journal in the folder `path`, which must be new, empty or this study's.

    Except on Windows, the file is locked against a second process.
    """
    with contextlib.ExitStack() as stack:
        with error_prefix(path):
            try:
                claim_folder(path, definition)
                file = stack.enter_context((as_path("out", path) / _JOURNAL).open("a+b"))
                if sys.platform != "win32":
                    import fcntl

                    fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError("another process is running this study") from None
            except OSError as error:
                raise file_error("cannot use it as a folder", error) from None
        yield Journal(file)
