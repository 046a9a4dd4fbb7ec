"""Refuses a computation that cannot fit in memory, before it starts."""

import contextlib
import math
import os
from pathlib import Path

from hxopt._util.errors import InputError

_ALWAYS_FITS = 1 << 26  # bytes; a request up to this size is not checked
_CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def _memory_limit() -> float:
    """Returns the physical memory or the cgroup's limit, whichever is less, in bytes.

    The result is infinite if neither can be read.
    """
    limits = [math.inf]
    with contextlib.suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for path in _CGROUP_LIMITS:
        with contextlib.suppress(ValueError, OSError):
            limits.append(int(Path(path).read_text()))
    return min(limits)


def check_memory(request: str, size: int) -> None:
    """Raises if `size` bytes exceed the machine's memory. `request` names what needs them."""
    if size > _ALWAYS_FITS and size > (capacity := _memory_limit()):
        raise InputError(
            f"{request} would need about {size >> 30:,} GiB of memory, "
            f"and this machine has {capacity / 2**30:.0f} GiB; ask for less at a time"
        )
