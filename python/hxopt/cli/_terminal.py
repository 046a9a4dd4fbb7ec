"""Writes to the terminal. Text is never read as markup, and control characters become spaces."""

import os
import re
import sys
from collections.abc import Iterable
from typing import Any, TextIO

import click

from hxopt._render.document import Document, Table
from hxopt._render.text import table_text
from hxopt._util import strict_json

_STYLES: dict[str, dict[str, Any]] = {
    "plain": {"reset": False},  # so that click adds no escape code at all
    "bold": {"bold": True},
    "dim": {"dim": True},
    "active": {"fg": "yellow"},
    "good": {"bold": True, "fg": "green"},
    "doubtful": {"bold": True, "fg": "yellow"},
    "bad": {"bold": True, "fg": "red"},
}
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")  # all control characters but the newline
#: The style of a table's first line, and of the status that ends the row of a limit.
_HIGHLIGHTS = {r"\A.*": "bold", r"(?m)\bactive$": "active", r"(?m)\bBROKEN$": "bad"}


def _styled(words: str, style: str = "plain") -> str:
    return click.style(_CONTROL.sub(" ", words), **_STYLES[style])


def _write(text: str, stream: TextIO) -> None:
    """Writes a line. Its styles are dropped unless `stream` is a terminal that wants colour."""
    plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    click.echo(text, stream, color=False if plain else None)


def say(words: str = "", style: str = "plain") -> None:
    """Prints a line on standard output. `style` is a key of `_STYLES`."""
    _write(_styled(words, style), sys.stdout)


def print_json(kind: str, content: dict[str, Any]) -> None:
    """Prints `content` as a JSON document, headed by the name and version of the format `kind`."""
    print(strict_json.dumps(strict_json.format_header(kind) | content))


def complain(kind: str, message: str) -> None:
    """Prints "kind: message" on standard error. `kind` is "error", "warning" or "note"."""
    if sys.stderr is not None:
        label = _styled(f"{kind}: ", "bad" if kind == "error" else "doubtful")
        _write(label + _styled(message), sys.stderr)


def show_tables(tables: Iterable[Table]) -> None:
    for table in tables:
        text = _styled(table_text(table))
        for pattern, style in _HIGHLIGHTS.items():
            text = re.sub(pattern, _styled(r"\g<0>", style), text)
        _write("\n" + text, sys.stdout)


def show_document(document: Document) -> None:
    say(": ".join(filter(None, (document.title, document.description))), "bold")
    for note in document.notes:
        say(note.text, note.tone)
    show_tables(document.tables)
    if document.provenance:
        say(f"\n{document.provenance}", "dim")
