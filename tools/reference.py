"""Writes docs/reference.md from what the core says of its inputs, options and outputs.

Run ``python tools/reference.py`` after changing one. A test checks that the page is current.
"""

import itertools
import warnings
from pathlib import Path

import hxopt as hx
from hxopt import _core
from hxopt._public_case import compiled

PAGE = Path(__file__).parent.parent / "docs" / "reference.md"
INTRODUCTION = """# Keys and outputs

<!-- Written by tools/reference.py. Change the core, and run that again. -->

This page lists the options, numeric keys and outputs, as the core describes them.
[Case files](cases.md) says how to write them. `SIDE` is `hot` or `cold`, and a key without a table
belongs in `[design]`. Units are SI, and an empty one means a pure number or money.

Which outputs a case has depends on its options and its fluids, and `case.outputs` lists them.
Beside those below, a surface of your own may
bring `SIDE_fin_conduction`, and has limits that keep it within its data: on `SIDE_reynolds_least`
and `SIDE_reynolds_most`, the extremes along the flow. If several surfaces are searched, these are
divided by the ends of the data, as `SIDE_reynolds_over_first` and `SIDE_reynolds_over_last`.

A key with no default may still be optional; [Case files](cases.md) and the pages on each exchanger
say what stands in for it.
"""

LIQUID = {"fluid": "Water", "inlet_pressure": 2e6}
GAS = {"fluid": "Nitrogen", "inlet_pressure": 2e6}


def table(headings, rows):
    lines = [headings, ["---"] * len(headings), *dict.fromkeys(map(tuple, rows))]
    return "\n".join(
        "| " + " | ".join(x.replace("|", r"\|").replace("*", r"\*") for x in line) + " |"
        for line in lines
    )


def for_both_sides(rows):
    """Yields the rows, with SIDE for hot or cold where the two sides' rows say the same.

    `table` then drops the duplicates.
    """
    rows = list(map(tuple, rows))
    for name, *rest in rows:
        twins = [
            name.replace(a, b, 1) for a, b in (("`hot", "`cold"), ("`cold", "`hot")) if a in name
        ]
        if twins and (twins[0], *rest) in rows:
            name = "`SIDE" + name.removeprefix("`hot").removeprefix("`cold")
        yield name, *rest


def default(model, entry):
    """Returns the text for an input's default: a number, the keys that it follows, or ""."""
    if entry.default_from_limit:
        return f"`limits.{entry.default_from_limit}.max`, else `{entry.default_from_input}`"
    if entry.default_from_input:
        return f"`{entry.default_from_input}`"
    value = model.value(entry.name)
    return "" if value is None else f"{value:.6g}"


def keys(exchanger):
    model = _core.Model(exchanger.name)
    rows = (
        [f"`{x.name}`", x.measure.unit, x.domain.text, default(model, x), x.meaning]
        for x in exchanger.inputs
        if not x.name.startswith("model.")
    )
    return table(["Key", "Unit", "Allowed", "Default", "Meaning"], for_both_sides(rows))


def options(exchanger):
    rows = (
        [
            f"`{x.name if '.' in x.name else 'model.' + x.name}`",
            ", ".join(map("`{}`".format, x.allowed)),
        ]
        for x in exchanger.options
    )
    return table(["Option", "Values, the default first"], for_both_sides(rows))


def outputs_by_option(exchanger):
    """Yields the model's outputs for each value of each option, under each shell-side method."""
    names = {option.name: option.allowed for option in exchanger.options}
    for method, (option, values) in itertools.product(names.get("method", [None]), names.items()):
        for value in values:
            model = _core.Model(exchanger.name)
            if method:
                model.choose("method", method)
            model.choose(option, value)
            try:
                yield _core.Sheet(model, [], _core.TraceMode.OUTPUTS_ONLY, ()).outputs
            except hx.InputError:  # the two do not go together
                continue


def with_real_fluids(exchanger):
    """Yields the outputs of cases with real fluids, volume flows and optional dimensions.

    Some outputs exist only with those, so `outputs_by_option` misses them.
    """
    base, more = {
        "plate-fin": (
            "plate-fin-cost",
            {"model.level": "detailed", "hot_passes": 2, "cold_passes": 2, "limits": {}},
        ),
        "shell-and-tube": (
            "bell-delaware-water",
            {"shell_nozzle_diameter": 0.1, "tube_nozzle_diameter": 0.1, "limits": {}}
            | {"tube_count": 100, "model.rear_head": "u-tube", "shell_clearance": 0.02}
            | {"inlet_baffle_spacing": 0.3, "baffle_clearance": 0.004},
        ),
    }[exchanger.name]
    for stream in (LIQUID, GAS):
        changes = dict(more)
        for side, temperature in (("hot", 360), ("cold", 300)):
            changes[side] = stream | {"volume_flow": 0.01, "inlet_temperature": temperature}
        yield compiled(hx.load(base, changes)).outputs.values()


def outputs(exchanger):
    found = {}
    for output in itertools.chain(*outputs_by_option(exchanger), *with_real_fluids(exchanger)):
        found.setdefault(output.name, [f"`{output.name}`", output.measure.unit, output.meaning])
    rows = sorted(set(for_both_sides(found.values())), key=lambda row: row[0].lower())
    return table(["Output", "Unit", "Meaning"], rows).replace("delta_degC", "K, a difference")


def page():
    parts = [INTRODUCTION]
    with warnings.catch_warnings(action="ignore", category=hx.ModelWarning):
        for exchanger in _core.exchangers():
            if exchanger.name in ("plate-fin", "shell-and-tube"):
                title = exchanger.name.capitalize()
                parts += [
                    f"## {title} {x.__name__}\n\n{x(exchanger)}\n" for x in (options, keys, outputs)
                ]
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
