"""Caches fluid tables on disk, because CoolProp takes seconds to import.

A damaged file or a folder that cannot be written is not an error: the table is computed again.
"""

import contextlib
import dataclasses
import functools
import hashlib
import importlib.util
import itertools
import json
import os
from collections.abc import Callable
from pathlib import Path

import numpy as np

from hxopt import _core
from hxopt._fluids.table import FluidTable

_MOST_FILES = 200  # of about 150 kB each
_REVISION = 2  # raise it whenever a table would come out differently
_SUFFIX = ".hxopt-table"
_DIGEST_BYTES = hashlib.sha256().digest_size

#: Counts the tables that this process tries to store. It may store a tenth of `_MOST_FILES`, so
#: that a sweep over inlet states cannot push every other table out of the cache.
_stored = itertools.count()


def _folder() -> Path | None:
    """Returns the cache folder, or None if HXOPT_CACHE is set to "" to turn caching off."""
    if (chosen := os.environ.get("HXOPT_CACHE")) is not None:
        return Path(chosen) if chosen else None
    import platformdirs

    return platformdirs.user_cache_path("hxopt", appauthor=False)


@functools.cache
def _coolprop_version(origin: str) -> str | None:
    """Returns the name of CoolProp's dist-info folder, which holds its version, or None.

    `origin` is the path of CoolProp's ``__init__.py``. Asking CoolProp itself would import it.
    """
    found = [x.name for x in Path(origin).parent.parent.glob("[Cc]ool[Pp]rop-*-info")]
    return found[0] if len(found) == 1 else None


def _path_for(key: tuple[object, ...]) -> Path | None:
    """Returns the path of the cache file for `key`, or None if caching is not possible."""
    spec, folder = importlib.util.find_spec("CoolProp"), _folder()
    version = _coolprop_version(spec.origin) if spec and spec.origin else None
    if version is None or folder is None:
        return None
    settings = sorted(x for x in os.environ.items() if x[0].startswith("COOLPROP_"))
    whole_key = version, settings, _core.VERSION, _REVISION, key
    name = hashlib.sha256(repr(whole_key).encode()).hexdigest()[:32]
    return folder / (name + _SUFFIX)


def _encode(table: FluidTable) -> bytes:
    """Returns the bytes of a cache file.

    They are a SHA-256 checksum, a line of JSON with the scalar fields and the length of each array,
    and then the arrays as little-endian doubles.
    """
    fields = {field.name: getattr(table, field.name) for field in dataclasses.fields(table)}
    columns = {name: x for name, x in fields.items() if isinstance(x, np.ndarray)}
    scalars = {name: x for name, x in fields.items() if name not in columns}
    head = json.dumps([scalars, {name: len(x) for name, x in columns.items()}])
    body = head.encode() + b"\n" + np.concatenate(list(columns.values())).astype("<f8").tobytes()
    return hashlib.sha256(body).digest() + body


def _decode(content: bytes) -> FluidTable | None:
    """Reverses `_encode`. Returns None if the checksum does not match."""
    body = content[_DIGEST_BYTES:]
    if hashlib.sha256(body).digest() != content[:_DIGEST_BYTES]:
        return None
    head, _, numbers = body.partition(b"\n")
    scalars, lengths = json.loads(head)
    columns = np.split(np.frombuffer(numbers, "<f8"), np.cumsum(list(lengths.values()))[:-1])
    return FluidTable(**scalars, **dict(zip(lengths, columns, strict=True)))


def _store(path: Path, table: FluidTable) -> None:
    """Writes a cache file, after deleting the oldest ones if the folder is full."""
    path.parent.mkdir(parents=True, exist_ok=True)
    oldest_first = sorted(path.parent.glob("*" + _SUFFIX), key=lambda x: x.stat().st_mtime)
    for old in oldest_first[: 1 - _MOST_FILES]:
        old.unlink(missing_ok=True)
    # No lock is needed: concurrent writers write the same bytes, and a partial file fails its
    # checksum.
    path.write_bytes(_encode(table))


def cached(key: tuple[object, ...], make: Callable[[], FluidTable]) -> FluidTable:
    """Returns the table for `key` from the cache, or else calls `make` and stores the result.

    What `make` returns must depend only on `key` and on CoolProp's version and settings.
    """
    failures = OSError, ValueError, TypeError, RuntimeError  # RuntimeError: no home folder
    path = None
    with contextlib.suppress(*failures):
        if (path := _path_for(key)) and (table := _decode(path.read_bytes())):
            return table
    table = make()
    if path is not None and next(_stored) < _MOST_FILES // 10:
        with contextlib.suppress(*failures):
            _store(path, table)
    return table
