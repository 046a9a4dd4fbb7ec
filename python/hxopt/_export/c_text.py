"""Numbers and text as C source. Whatever a text holds, it stays inside its comment or string."""

import math
import re
import textwrap
from collections.abc import Iterable
from importlib import resources

WIDTH = 100
_LONGEST_STRING = 1000  # characters; C99 promises 4,095 bytes


def read_header(name: str) -> str:
    """A file of the folder c/."""
    return (resources.files(__package__) / "c" / name).read_text(encoding="utf-8")


def number(value: float) -> str:
    """It reads back as the same double."""
    if math.isnan(value):
        return "(double)NAN"
    return repr(float(value)).replace("inf", "HUGE_VAL")


def identifier(text: str) -> str:
    """Letters, digits and single underscores between them. It may be empty."""
    return "_".join(re.findall("[A-Za-z0-9]+", text))


def _comment_safe(text: str) -> str:
    """Printable ASCII, with nothing that could end a comment, start one, or form a trigraph."""
    plain = re.sub(r"[^ -\[\]-~]", "?", " ".join(text.split()))
    return re.sub(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)", " ", plain)


def comment(text: str) -> str:
    return f"/* {_comment_safe(text)} */"


def paragraphs(texts: Iterable[str]) -> str:
    """One comment of several paragraphs."""
    filled = (textwrap.fill(_comment_safe(text), WIDTH - 6) for text in texts if text.strip())
    return "/* " + textwrap.indent("\n\n".join(filled), "   ").lstrip() + " */"


def string(text: str) -> str:
    """A literal, in UTF-8."""
    data = text[:_LONGEST_STRING].replace("\0", " ").encode("utf-8", "replace")
    plain = (chr(x) if 32 <= x < 127 and chr(x) not in '"\\?' else f"\\{x:03o}" for x in data)
    return f'"{"".join(plain)}"'


def array(items: Iterable[str], indent: str = "") -> str:
    """An initialiser, on as many lines as it needs."""
    lines = [""]
    for item in items:
        if lines[-1] and len(indent) + len(lines[-1]) + len(item) > WIDTH - 6:
            lines.append("")
        lines[-1] += f" {item},"
    return "{\n" + "".join(f"{indent}   {line}\n" for line in lines) + indent + "}"
