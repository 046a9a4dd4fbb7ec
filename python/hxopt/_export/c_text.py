"""Formats numbers and text as C source.

Text is escaped, so that nothing a user wrote can break out of its comment or string literal.
"""

import math
import re
import textwrap
from collections.abc import Iterable
from importlib import resources

#: The width to which comments and array initialisers are wrapped.
WIDTH = 100
_LONGEST_STRING = 1000  # characters of up to 4 bytes; C99 promises literals of 4,095 bytes


def read_header(name: str) -> str:
    """Returns the text of a header in the folder c/ beside this file."""
    return (resources.files(__package__) / "c" / name).read_text(encoding="utf-8")


def number(value: float) -> str:
    """Returns a C expression for exactly this double, which may be infinite or NaN."""
    if math.isnan(value):
        return "(double)NAN"
    return repr(float(value)).replace("inf", "HUGE_VAL")


def identifier(text: str) -> str:
    """Returns the runs of letters and digits in `text`, joined by underscores. It may be empty."""
    return "_".join(re.findall("[A-Za-z0-9]+", text))


def _comment_safe(text: str) -> str:
    """Returns `text` in printable ASCII, with no comment delimiter, backslash or trigraph."""
    plain = re.sub(r"[^ -\[\]-~]", "?", " ".join(text.split()))
    return re.sub(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)", " ", plain)


def comment(text: str) -> str:
    return f"/* {_comment_safe(text)} */"


def paragraphs(texts: Iterable[str]) -> str:
    """Returns one C comment, with a wrapped paragraph for each text that is not blank."""
    filled = (textwrap.fill(_comment_safe(text), WIDTH - 6) for text in texts if text.strip())
    return "/* " + textwrap.indent("\n\n".join(filled), "   ").lstrip() + " */"


def string(text: str) -> str:
    """Returns a C string literal of `text` in UTF-8. A very long text is cut short."""
    data = text[:_LONGEST_STRING].replace("\0", " ").encode("utf-8", "replace")
    plain = (chr(x) if 32 <= x < 127 and chr(x) not in '"\\?' else f"\\{x:03o}" for x in data)
    return f'"{"".join(plain)}"'


def array(items: Iterable[str], indent: str = "") -> str:
    """Returns a C array initialiser, wrapped over as many lines as it needs."""
    lines = [""]
    for item in items:
        if lines[-1] and len(indent) + len(lines[-1]) + len(item) > WIDTH - 6:
            lines.append("")
        lines[-1] += f" {item},"
    return "{\n" + "".join(f"{indent}   {line}\n" for line in lines) + indent + "}"
