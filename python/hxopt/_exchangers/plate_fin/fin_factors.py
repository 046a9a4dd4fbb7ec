"""Charts the j and f of each side's fin against Re, and marks the design on them."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hxopt._case.model import CompiledModel
from hxopt._exchangers.plate_fin.fin_sketch import fins_of
from hxopt._exchangers.presentation import RatedDesign
from hxopt._render.charts import AMBER, BLUE, RED, Chart, Line, Panel
from hxopt._util.arrays import Array
from hxopt._util.errors import InputError

_FLOW_FACTORS = np.geomspace(1 / 200, 200, 401)  # multiples of the design's mass flow
_COLOURS = {"f": AMBER, "j": BLUE}


def _curves(model: CompiledModel, design: Mapping[str, Any], side: str, flow: float) -> Array:
    """Returns the rows Re, f and j, found by rating the design at multiples of the mass `flow`.

    Flows that put Re outside the range of the fin's correlation are left out.
    """
    columns = {**model.space.numeric_design(design), f"{side}.mass_flow": flow * _FLOW_FACTORS}
    rater = model.rater(tuple(columns))
    rows = np.column_stack(np.broadcast_arrays(*columns.values()))
    rated = dict(zip(rater.outputs, rater.program.matrix(rows, 1), strict=False))  # on 1 thread
    inside = np.isfinite(rated[f"{side}_reynolds"])
    for limit in rater.limits:
        if limit.output.startswith(f"{side}_") and "reynolds" in limit.output:
            inside &= (rated[limit.output] >= limit.low) & (rated[limit.output] <= limit.high)
    return np.array([rated[f"{side}_{name}"][inside] for name in ("reynolds", *_COLOURS)])


def _panel(rated: RatedDesign, side: str) -> Panel:
    model, design, rating = rated.model, rated.design, rated.values
    fin = fins_of(rated.options)[side]
    flow = rating[f"{side}_mass_flux"] * rating[f"{side}_flow_area"]
    Re, *curves = _curves(model, design, side, flow)
    lines = [Line(Re, y, _COLOURS[x], label=x) for x, y in zip(_COLOURS, curves, strict=True)]
    if (surface := model.spec.surfaces.get(fin)) and not surface.formulas:
        data = surface.columns
        lines += [Line(data["reynolds"], data[x], _COLOURS[x], "none", ".") for x in _COLOURS]
    point = [rating[f"{side}_reynolds"]] * 2, [rating[f"{side}_{x}"] for x in _COLOURS]
    lines.append(Line(*point, RED, ":", "o", label="design"))
    title = f"{side.capitalize()} side: {fin}"
    return Panel(lines, title, "Reynolds number", log_x=True, log_y=True, grid=True)


def fin_factor_charts(rated: RatedDesign) -> list[Chart]:
    """Returns the chart, or no chart for a saved result whose case this release cannot rate."""
    try:
        panels = [_panel(rated, side) for side in ("hot", "cold")]
    except InputError:
        return []
    return [Chart("Colburn's j and Fanning's f of each side", panels, columns=2, height=3.2)]
