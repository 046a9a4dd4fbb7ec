"""Draws a progress bar, which appears only if the work turns out to take long."""

import math
import sys
import time
from types import TracebackType
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    import rich.progress

_INITIAL_DELAY = 1.0  # seconds before the bar appears
_INTERVAL = 0.1  # seconds between redraws


class ProgressBar:
    """A context manager that shows progress on standard error, and erases the bar on exit.

    If `show` is None, the bar is drawn only when standard error is a terminal.
    """

    def __init__(self, label: str, show: bool | None) -> None:
        if show is None:
            show = sys.stderr is not None and sys.stderr.isatty()
        self._label = label
        self._next_draw = time.monotonic() + _INITIAL_DELAY if show else math.inf
        self._bar: rich.progress.Progress | None = None

    def update(self, fraction: float) -> None:
        if (now := time.monotonic()) < self._next_draw:
            return
        self._next_draw = now + _INTERVAL
        if self._bar is None:
            from rich.console import Console
            from rich.progress import Progress

            self._bar = Progress(
                console=Console(stderr=True),
                transient=True,
                auto_refresh=False,
                redirect_stdout=False,
            )
            self._task = self._bar.add_task(self._label, total=1)
            self._bar.start()
        self._bar.update(self._task, completed=fraction, refresh=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        if self._bar is not None:
            self._bar.stop()
