"""Writes to the terminal. Text is never read as markup, and control characters are left out."""

import re
from collections.abc import Iterable
from typing import Any

from rich.console import Console
from rich.text import Text

from .. import _json
from .._summary import Table, as_text

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def _text(words: str, style: str = "") -> Text:
    return Text(_CONTROL.sub(" ", words), style=style)


def say(words: str = "", style: str = "") -> None:
    Console().print(_text(words, style), soft_wrap=True)


def print_document(kind: str, content: dict[str, Any]) -> None:
    print(_json.dumps(_json.headed(kind) | content))


def complain(kind: str, message: str) -> None:
    label = _text(f"{kind}: ", "bold red" if kind == "error" else "bold yellow")
    Console(stderr=True).print(label + _text(message), soft_wrap=True)


def show_tables(tables: Iterable[Table]) -> None:
    for table in tables:
        text = _text(as_text(table))
        text.highlight_regex(r"\A.*", "bold")
        text.highlight_regex(r"(?m)\bactive$", "yellow")
        text.highlight_regex(r"(?m)\bBROKEN$", "bold red")
        Console().print(Text("\n") + text, soft_wrap=True)
