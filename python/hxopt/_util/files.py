"""Reads text files in whatever encoding they have, and writes files atomically."""

import codecs
import contextlib
import errno
import io
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any, TextIO, TypeAlias

from hxopt._util.errors import InputError, ResourceError, short_repr, warn

PathLike: TypeAlias = str | os.PathLike[str]

_MAX_CHARACTERS = 1 << 28  # in a file that is read whole
# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# The first bytes of files that users mistake for plain text, and what to call each in an error.
_NON_TEXT_SIGNATURES = {
    b"PK\x03\x04": "a workbook or another zip file",
    b"\xd0\xcf\x11\xe0": "an old or encrypted workbook",
    b"\x1f\x8b": "compressed",
    b"%PDF": "a PDF",
    b"{\\rtf": "rich text",
}


_RESOURCE_ERRNOS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.ENOMEM, errno.EMFILE)
_BINARY_SUFFIXES = (
    ".7z", ".arrow", ".avro", ".bz2", ".db", ".doc", ".docx", ".feather", ".gz", ".h5", ".hdf5",
    ".jpg", ".mat", ".nc", ".npy", ".npz", ".ods", ".orc", ".parquet", ".pdf", ".pickle", ".pkl",
    ".png", ".pq", ".sqlite", ".xls", ".xlsb", ".xlsm", ".xlsx", ".xz", ".zip", ".zst",
)  # fmt: skip


def file_error(attempt: str, error: OSError) -> InputError:
    """Converts an `OSError` into hxopt's own error, whose message starts with `attempt`.

    A failure such as a full disk gives a `ResourceError`. Any other, such as a mistyped path, gives
    a plain `InputError`.
    """
    kind = ResourceError if error.errno in _RESOURCE_ERRNOS else InputError
    return kind(f"{attempt}: {error.strerror}")


def as_path(key: str, given: object) -> Path:
    """Returns `given` as a `Path`. `key` is the argument's name, for the error message."""
    if not isinstance(given, str | os.PathLike) or "\0" in str(given):
        raise InputError(f"{key} is {short_repr(given)}; it must be a file's path")
    return Path(given)


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """A codec error handler: decodes bytes that are not UTF-8 as Windows-1252, and warns."""
    assert isinstance(error, UnicodeDecodeError)
    warn(
        "a file is not in UTF-8, and is read as Windows-1252. Its numbers are safe; if its text "
        "looks wrong, save it as UTF-8"
    )
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("hxopt-windows-1252", _as_windows_1252)


def _detect_encoding(path: PathLike, start: bytes) -> str:
    """Guesses a file's encoding from its first bytes, `start`. Raises if it is not text."""
    for magic, kind in _NON_TEXT_SIGNATURES.items():
        if start.startswith(magic):
            raise InputError(f"{path} is {kind}; save it as plain text")
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    # In UTF-16 without a byte order mark, every second byte of Latin text is zero.
    for half, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if half.count(0) > len(half) / 2:
            return encoding
    return "utf-8-sig"


def open_binary(path: PathLike) -> io.BufferedReader:
    """Opens a file or a pipe to read bytes. A failure is raised as an `InputError`."""
    try:
        return as_path("path", path).open("rb")
    except OSError as error:
        raise file_error(f"cannot read {path}", error) from None


def as_text_file(raw: io.BufferedReader, path: PathLike, encoding: str | None = None) -> TextIO:
    """Wraps `raw` as a text file with universal newlines. By default the encoding is detected."""
    found = encoding or _detect_encoding(path, raw.peek(256)[:256])
    errors = "hxopt-windows-1252" if found == "utf-8-sig" else "replace"
    try:
        return io.TextIOWrapper(raw, found, errors)
    except LookupError:
        raise InputError(f"encoding is {short_repr(found)}; give a name such as cp1251") from None


def read_text(path: PathLike) -> str:
    """Returns a file's text, without a byte order mark or a DOS end-of-file character."""
    with open_binary(path) as raw, as_text_file(raw, path) as file:
        text = file.read(_MAX_CHARACTERS)
    if len(text) == _MAX_CHARACTERS:
        raise InputError(
            f"{path} is over {_MAX_CHARACTERS >> 20} MB, too long for a case or a result"
        )
    return text.lstrip("\ufeff").rstrip("\x1a")


@contextlib.contextmanager
def atomic_write(path: PathLike, encoding: str | None = "utf-8") -> Iterator[IO[Any]]:
    """Opens `path` for an atomic write: the file appears complete or not at all.

    The content goes to a temporary file, which replaces `path` at the end of the block. If
    `encoding` is None, the file is opened in binary mode.
    """
    target = as_path("path", path)
    options: dict[str, Any] = {"mode": "wb"}
    if encoding:
        check_text_name(path)
        options = {"mode": "w", "encoding": encoding, "errors": "replace", "newline": ""}
    try:
        if target.exists() and not target.is_file():  # a pipe or a device cannot be replaced
            with target.open(**options) as file:
                yield file
            return
        target = target.resolve()
        temporary = target.with_name(f".{secrets.token_hex(8)}.part")
        try:
            with temporary.open(**options) as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            with contextlib.suppress(OSError):
                shutil.copymode(target, temporary)
            os.replace(temporary, target)
        finally:
            temporary.unlink(missing_ok=True)
    except BrokenPipeError:  # left as it is, so that the command can exit without a message
        raise
    except OSError as error:
        raise file_error(f"cannot write {path}", error) from None


def write_text(path: PathLike, text: str) -> None:
    with atomic_write(path) as file:
        file.write(text)


def check_text_name(path: PathLike) -> None:
    """Raises if text is to be written to a path whose suffix means a binary format."""
    if (suffix := as_path("path", path).suffix.lower()) in _BINARY_SUFFIXES:
        raise InputError(
            f"cannot write {path}: hxopt would write text, and not the format {suffix}; end the "
            "name in .csv for a table, .json for a result or .html for a report"
        )


def check_writable(path: PathLike) -> None:
    """Raises if `path` cannot be written.

    Call it before a long computation, so that the result is not lost to a mistyped folder.
    """
    target = as_path("path", path)
    if target.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {target.parent}")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise InputError(f"cannot write {path}: permission denied")
