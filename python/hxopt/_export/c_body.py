"""Lays out statements as the body of a C function.

A long body is split into helper functions, called parts. They pass values to each other through the
slots of an array named ``work``.
"""

import re
from dataclasses import dataclass

from hxopt._export import c_text
from hxopt._export.traced_model import Statement

#: A compiler's time grows much faster than a function's length, and a model with real fluids has
#: tens of thousands of statements.
_STATEMENTS_PER_PART = 400
#: Matches a generated variable, such as v12. Group 1 is the index of the statement that sets it.
_VARIABLE = re.compile(r"\bv(\d+)\b")


@dataclass(frozen=True)
class Body:
    """The C code that computes some results, ready to be put into a function."""

    #: The definitions of the parts, which must precede the function; or "" if there are none.
    parts: str
    #: The lines of the function's body.
    lines: list[str]
    #: A C expression for each result, which is valid after those lines.
    results: list[str]
    #: How many doubles the lines need in an array named `work`.
    work_size: int


def _line(target: str, value: str, label: str) -> str:
    """Returns a C assignment, with any `label` as its comment."""
    line = f"  {target} = {value};"
    return f"{line} {c_text.comment(label)}" if label else line


def _silence_unused_inputs(lines: list[str], values: list[str]) -> list[str]:
    """Returns `lines`, with a cast of ``inputs`` to void first if none of `values` reads it."""
    return lines if any("inputs[" in value for value in values) else ["  (void)inputs;", *lines]


def _assign_slots(statements: list[Statement], results: list[str]) -> dict[int, int]:
    """Returns the index in ``work`` of each variable that is needed after its own part.

    A slot is reused once the last part that reads it has ended.
    """
    # For each variable, the last part that reads it. The results are read after every part.
    last_use: dict[int, int] = {}
    for index, text in enumerate(statement.value for statement in statements):
        last_use |= dict.fromkeys(map(int, _VARIABLE.findall(text)), index // _STATEMENTS_PER_PART)
    never = len(statements)  # later than any part, so a result's slot is never freed
    last_use |= dict.fromkeys(map(int, _VARIABLE.findall(" ".join(results))), never)
    slots: dict[int, int] = {}
    free: list[int] = []
    freed_after: dict[int, list[int]] = {}
    size = 0
    for variable in range(len(statements)):
        part = variable // _STATEMENTS_PER_PART
        free += freed_after.pop(part - 1, [])
        if last_use[variable] > part:
            slots[variable], size = (free.pop(), size) if free else (size, size + 1)
            freed_after.setdefault(last_use[variable], []).append(slots[variable])
    return slots


def function_body(name: str, statements: list[Statement], results: list[str]) -> Body:
    """Returns the code that runs `statements` and yields `results`.

    If the code is split, the names of its parts start with `name`.
    """
    if len(statements) <= _STATEMENTS_PER_PART:
        lines = [_line(f"const double v{i}", *x) for i, x in enumerate(statements)]
        return Body(
            "", _silence_unused_inputs(lines, [x.value for x in statements]), results, work_size=0
        )

    slots = _assign_slots(statements, results)

    def slotted(text: str) -> str:
        """Returns `text` with each variable that has a slot replaced by that slot."""
        return _VARIABLE.sub(
            lambda x: f"work[{slots[int(x[1])]}]" if int(x[1]) in slots else x[0], text
        )

    names: list[str] = []
    parts: list[str] = []
    for start in range(0, len(statements), _STATEMENTS_PER_PART):
        chunk = statements[start : start + _STATEMENTS_PER_PART]
        lines = [
            _line(slotted(f"v{i}") if i in slots else f"const double v{i}", slotted(value), label)
            for i, (value, label) in enumerate(chunk, start)
        ]
        names.append(f"{name}_{len(names)}")
        parts.append(f"static void {names[-1]}(const double* inputs, double* work) {{")
        parts += [*_silence_unused_inputs(lines, [x.value for x in chunk]), "}", ""]
    parts.append(
        "/* They are called through a table, so that no compiler joins them again. */\n"
        f"static void (*const {name}_parts[])(const double*, double*) = {c_text.array(names)};\n\n"
    )
    lines = [f"  for (i = 0; i < {len(names)}; ++i) {name}_parts[i](inputs, work);"]
    work = max(slots.values()) + 1
    return Body("\n".join(parts), ["  int i;", *lines], list(map(slotted, results)), work)
