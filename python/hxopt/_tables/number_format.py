"""Recovers the unit that a workbook's cell shows through its number format.

A cell with the value 2.5 and the format ``0.0 "mm"`` looks like "2.5 mm" to the user, so it must be
read that way. ISO/IEC 29500-1, 18.8.31, defines the formats.
"""

import functools
import operator
import re
from typing import NamedTuple

_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"?|\\(?P<escaped>.)|\[\$(?P<currency>[^\]]*?)(?:-[0-9A-Fa-fx][^\]]*)?\]'
    r"|\[(?P<relation>[<>=]+)\s*(?P<bound>[-+]?[0-9]*\.?[0-9]+)\]"
    r"|\[[^\]]*\]|[_*]."  # a colour and padding show nothing
    r"|(?P<for_text>@)"
    r"|(?P<digits>(?i:general)|[0#?.][0#?.,]*(?:[Ee][-+][0#]+)?(?:/[0-9#?]+)?)"
    r"|(?P<bare>.)",
    re.DOTALL,
)
_RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
_NON_UNIT_CHARACTERS = " \N{NO-BREAK SPACE}+-$€£¥"  # money is a pure number


class _Section(NamedTuple):
    """One of the parts of a number format, which semicolons separate.

    A format has up to three sections for numbers and one for text.
    """

    #: The literal text that is shown beside the number, which is taken as its unit.
    text: str = ""
    #: The number shown is the cell's value times this, such as 100 for a percentage.
    scale: float = 1
    #: The values that the section applies to, such as (">=", 1000).
    condition: tuple[str, float] | None = None
    for_text: bool = False


@functools.lru_cache(maxsize=1024)
def _sections(number_format: str) -> list[_Section]:
    """Parses a number format into its sections."""
    sections = [_Section()]
    for token in _TOKEN.finditer(number_format):
        text, scale, condition, for_text = sections[-1]
        if token["bare"] == ";":
            sections.append(_Section())
            continue
        text += token["quoted"] or token["escaped"] or token["currency"] or token["bare"] or ""
        if token["bare"] == "%":
            scale *= 100
        elif digits := token["digits"]:  # each comma after the digits stands for a thousand
            scale /= 1000 ** min(len(digits) - len(digits.rstrip(",")), 9)
        elif token["relation"] in _RELATIONS:
            condition = token["relation"], float(token["bound"])
        sections[-1] = _Section(text, scale, condition, for_text or bool(token["for_text"]))
    return [x._replace(text=_unit_in(x.text)) for x in sections[:4]]


def _unit_in(text: str) -> str:
    """Returns the unit in a section's literal text, or "" if it has none.

    A sign, the brackets around a negative number and a lone currency symbol are not units.
    """
    text = text.strip().strip("+-").strip()
    if text.startswith("(") and text.endswith(")"):
        text = text[1:-1].strip()
    return text if text.strip(_NON_UNIT_CHARACTERS) else ""


def as_shown(value: float, number_format: str) -> str:
    """Returns `value` as text, followed by the percent sign or the unit that its format shows.

    The number is scaled as the format says, but is not rounded to the digits that it shows.
    """
    sections = _sections(number_format)
    if sections[0].condition:
        applicable = (
            x
            for x in sections
            if not x.condition or _RELATIONS[x.condition[0]](value, x.condition[1])
        )
        section = next(applicable, _Section())
    else:  # the sections for negative numbers and for 0 often omit the unit, so prefer the first
        section = sections[1 if value < 0 and len(sections) > 1 and sections[1].text else 0]
    if not section.text:
        return repr(value)
    number = repr(value) if section.scale == 1 else f"{section.scale * value:.15g}"
    if len(number.partition(".")[2]) == 3 and "e" not in number:
        number += "0"  # in the text that is written back, 4.125 could be taken for thousands
    return f"{number} {section.text}"


def text_as_shown(text: str, number_format: str) -> str:
    """Returns a text cell, with the unit of its format appended if the text is a number."""
    unit = next((x.text for x in _sections(number_format) if x.for_text), "")
    return f"{text} {unit}" if unit and re.fullmatch(r"[-+\d.,\s]*\d\s*", text) else text
