"""Writes a model as one C99 file that needs only math.h.

Throughout, `prefix` starts every name that the file defines, in lower or upper case.
"""

import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from hxopt import _core
from hxopt._case.model import CompiledModel
from hxopt._export import c_text
from hxopt._export.c_body import function_body
from hxopt._export.c_text import comment, number
from hxopt._export.traced_model import STREAM_INPUTS, CCode, TracedModel, usual_outputs
from hxopt._util.errors import InputError, warn
from hxopt._util.files import write_text
from hxopt._util.names import listed_names

_WITHIN = """/* Whether low <= x <= high. It is false for NaN. */
static inline int hx_within(double x, double low, double high) { return x >= low && x <= high; }"""


def _enumeration(prefix: str, kind: str, entries: Iterable[tuple[str, str]]) -> str:
    """Returns a C enum of array indices, from the name and the comment of each entry.

    `kind` is "IN" or "OUT". The last constant, PREFIX_INPUTS or PREFIX_OUTPUTS, counts the entries.
    """
    lines, taken = [], set()
    for name, remark in entries:
        constant = f"{prefix}_{kind}_{c_text.identifier(name)}".upper()
        while constant in taken:
            constant += "_"
        taken.add(constant)
        lines.append(f"  {constant}, {comment(remark)}\n")
    return f"enum {{\n{''.join(lines)}  {prefix.upper()}_{kind}PUTS\n}};"


def _remark(name: str, unit: str, meaning: str) -> str:
    """Returns "name (unit): meaning", leaving out any part that is empty."""
    heading = f"{name} ({unit})" if unit else name
    return f"{heading}: {meaning}" if meaning else heading


def _input_entry(traced: TracedModel, name: str) -> tuple[str, str]:
    """Returns an input's name and comment. An option's comment lists the index of each value."""
    entry = traced.model.spec.schema.inputs[name]
    choices = ", ".join(f"{i} for {label}" for i, label in enumerate(entry.measure.labels))
    return name, _remark(name, entry.measure.unit, choices or entry.meaning)


def _output_entry(traced: TracedModel, name: str) -> tuple[str, str]:
    output = traced.output_descriptions[name]
    return name, _remark(name, output.measure.unit, output.meaning)


def _declarations(traced: TracedModel, prefix: str) -> str:
    """Returns the top of the file, which can also serve as its header."""
    model, macro = traced.model, prefix.upper()
    heading = c_text.paragraphs(
        [
            f"The heat exchanger '{model.title}', written by hxopt {_core.VERSION}.",
            model.description,
            *(f"Caution: {caution}." for caution in traced.cautions),
            "This is C99, and needs only math.h. It keeps no state and allocates nothing, so any "
            "number of threads may call it. Every number is in SI. Do not compile it with "
            "-ffast-math or /fp:fast, which would remove the checks for NaN.",
            f"To use this file as a header too, define {macro}_DECLARATIONS_ONLY and include it.",
        ]
    )
    return f"""{heading}
#ifndef {macro}_DECLARED
#define {macro}_DECLARED

#ifndef {macro}_API
#ifdef __cplusplus
#define {macro}_API extern "C"
#else
#define {macro}_API
#endif
#endif

/* The places in the array of inputs. */
{_enumeration(prefix, "IN", (_input_entry(traced, name) for name in traced.inputs))}

/* The places in the array of outputs. */
{_enumeration(prefix, "OUT", (_output_entry(traced, name) for name in traced.outputs))}

/* Rates the exchanger, and returns a status:
     0        all is well;
     below 0  it is rated, but outside a range of the model;
     above 0  it cannot be rated, and every output is NaN. */
{macro}_API int {prefix}_rate(const double* inputs, double* outputs);

/* The same, but it tells of every range and not only the first: it sets outside[i] to 1 if the
   status -(i + 1) applies, and to 0 if not. They are all 0 if there is no rating. */
enum {{ {macro}_WARNINGS = {len(traced.warnings)} }};
{macro}_API int {prefix}_check(const double* inputs, double* outputs, char* outside);

/* A status in words. */
{macro}_API const char* {prefix}_message(int status);

/* The value of each input in the case. It is NaN for one that has none, such as a variable. */
{macro}_API const double* {prefix}_defaults(void);

#endif"""


def _assignments(array: str, values: Sequence[str]) -> list[str]:
    return [f"  {array}[{i}] = {value};" for i, value in enumerate(values)]


def _rating(traced: TracedModel, computed: CCode, prefix: str) -> str:
    """Returns the C functions PREFIX_rate and PREFIX_check, and the private one that they call.

    `computed` is the code for `traced.rating_nodes`: the outputs, and then the checked values.
    """
    name, count = f"{prefix}_compute", len(traced.outputs)
    code = function_body(name, computed.statements, computed.results)
    lines = [f"  double work[{code.work_size}];"] if code.work_size else []
    lines += [*code.lines, "", *_assignments("outputs", code.results[:count]), ""]
    for (status, check), value in zip(traced.checks.items(), code.results[count:], strict=True):
        bounds = f"{number(check.low)}, {number(check.high)}"
        fails = f"!hx_within({value}, {bounds})"
        lines.append(
            f"  if ({fails}) return {status};"
            if status > 0
            else f"  outside[{-status - 1}] = {fails};"
        )
    if not traced.warnings:
        lines.append("  (void)outside;")
    text, macro = "\n".join(lines), prefix.upper()
    return f"""{code.parts}\
static int {name}(const double* inputs, double* outputs, char* outside) {{
{text}
  return 0;
}}

{macro}_API int {prefix}_check(const double* inputs, double* outputs, char* outside) {{
  const int status = {name}(inputs, outputs, outside);
  int i;
  if (status > 0) {{
    for (i = 0; i < {macro}_OUTPUTS; ++i) outputs[i] = {number(math.nan)};
    for (i = 0; i < {macro}_WARNINGS; ++i) outside[i] = 0;
    return status;
  }}
  for (i = 0; i < {macro}_WARNINGS; ++i) {{
    if (outside[i]) return -(i + 1);
  }}
  return 0;
}}

{macro}_API int {prefix}_rate(const double* inputs, double* outputs) {{
  char outside[{macro}_WARNINGS + 1];
  return {prefix}_check(inputs, outputs, outside);
}}

"""


def _derivatives(computed: CCode, prefix: str) -> str:
    """Returns the C function PREFIX_differentiate, or "" if no derivatives are wanted."""
    if not computed.results:
        return ""
    name = f"{prefix}_differentiate"
    code = function_body(name, computed.statements, computed.results)
    lines = code.lines if code.work_size else [*code.lines, "  (void)work;"]
    text = "\n".join([*lines, "", *_assignments("derivatives", code.results)])
    return f"""{code.parts}enum {{ {prefix.upper()}_WORK = {max(code.work_size, 1)} }};

/* Gives the derivatives of the first output by each input, then those of the second, and so on.
   `work` has room for {prefix.upper()}_WORK doubles. */
{prefix.upper()}_API void {name}(const double* inputs, double* derivatives, double* work) {{
{text}
}}

"""


def _messages_and_defaults(traced: TracedModel, prefix: str) -> str:
    """Returns the C functions PREFIX_message and PREFIX_defaults."""
    cases = "".join(
        f"    case {status}: return {c_text.string(check.message)};\n"
        for status, check in traced.checks.items()
    )
    return f"""{prefix.upper()}_API const char* {prefix}_message(int status) {{
  switch (status) {{
{cases}    default: return "";
  }}
}}

{prefix.upper()}_API const double* {prefix}_defaults(void) {{
  static const double values[] = {c_text.array(map(number, traced.start_values), "  ")};
  return values;
}}
"""


def c_source(traced: TracedModel, prefix: str) -> str:
    """Returns the text of the whole C file."""
    rating = traced.c_code(traced.rating_nodes, f"{prefix}_tables")
    derivatives = traced.c_code(traced.derivative_nodes, f"{prefix}_tables")
    code = _rating(traced, rating, prefix) + _derivatives(derivatives, prefix)
    functions = [_WITHIN] if traced.checks else []
    functions += sorted(rating.functions | derivatives.functions)
    definitions = "".join(f"{function}\n\n" for function in functions)
    tables = ""
    if f"{prefix}_tables + " in code:
        entries = c_text.array(map(number, traced.tables))
        tables = (
            "/* Fluid properties, measured surfaces and stock sizes, one table after another. */\n"
            f"static const double {prefix}_tables[] = {entries};\n\n"
        )
    # The hx_ helper functions get the prefix too, so that one program can include several models.
    code = re.sub(r"\bhx_(?=\w+\()", f"{prefix}_", definitions + tables + code)
    return f"""{_declarations(traced, prefix)}

#ifndef {prefix.upper()}_DECLARATIONS_ONLY

#include <math.h>

#ifdef __FAST_MATH__
#error "-ffast-math would remove the checks for NaN"
#endif

{code}{_messages_and_defaults(traced, prefix)}
#endif
"""


def _prefix(path: Path) -> str:
    """Returns a valid C identifier that is made from the file's name."""
    name = c_text.identifier(path.stem).lower()[:40].rstrip("_")
    return name if name[:1].isalpha() else f"model_{name}".rstrip("_")


def write_c(
    model: CompiledModel, path: Path, inputs: Sequence[str] | None, outputs: Sequence[str] | None
) -> None:
    """Writes the C file. `Case.export` describes `inputs` and `outputs`.

    The case's searched variables are always the first inputs of the generated functions.
    """
    given = [] if inputs is None else listed_names("inputs", inputs)
    named = [model.spec.schema.input(name).name for name in given]
    others = STREAM_INPUTS if inputs is None else named
    varying = list(dict.fromkeys([*model.space.names, *others]))
    wanted = usual_outputs(model)
    if outputs is not None:
        wanted = list(dict.fromkeys(map(model.embedded_name, listed_names("outputs", outputs))))
    for key, names in (("inputs", varying), ("outputs", wanted)):
        if not names:
            raise InputError(f"{key} is empty; name at least one")
    traced = TracedModel(model, varying, wanted)
    model.diagnostics.warn_of_case(traced.unused_inputs)
    if idle := [name for name in traced.inputs_without_effect() if name in named]:
        warn(f"no output of this file depends on {', '.join(idle)}; name one that does in outputs")
    pairs = zip(varying, traced.start_values, strict=True)
    if unset := [name for name, x in pairs if math.isnan(x) and name not in model.space.names]:
        warn(f"the case has no value for {', '.join(unset)}; the default is NaN, so set each")
    write_text(path, c_source(traced, _prefix(path)))
