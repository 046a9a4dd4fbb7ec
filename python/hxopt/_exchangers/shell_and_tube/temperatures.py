"""The temperatures along a shell-and-tube exchanger, for its mean U and mean specific heats."""

from collections.abc import Mapping

import numpy as np

from hxopt._exchangers.presentation import RatedDesign
from hxopt._render.charts import BLUE, RED, Chart, Line, Panel, axis
from hxopt._util.arrays import Array

_CELLS = 48  # along a shell
_MOST_SHELLS = 20  # that are drawn


def one_shell(shell_ntu: float, tube_ntu: float, passes: int) -> Array:
    """The shell's stream and each tube pass, (1 + passes, cells + 1), for inlets at 1 and at 0.

    Each NTU is UA over that stream's capacity rate. The shell's stream enters at the first node.
    The trapezoidal rule gives a balance of heat for each stream in each cell.
    """
    ways = np.array([-1] if passes == 1 else [1, -1] * (passes // 2))
    rates = np.diag([-shell_ntu, *(-ways * tube_ntu / passes)])
    rates[0, 1:], rates[1:, 0] = shell_ntu / passes, ways * tube_ntu / passes
    ahead, behind = np.eye(_CELLS, _CELLS + 1, 1), np.eye(_CELLS, _CELLS + 1)
    balances = np.kron(np.eye(passes + 1), ahead - behind)
    balances -= np.kron(rates, ahead + behind) / (2 * _CELLS)
    # Each stream starts at its inlet, or where the pass before it ends.
    starts = np.zeros((passes + 1, passes + 1, _CELLS + 1))
    starts[0, 0, 0] = 1
    for k, way in enumerate(ways, 1):
        node = 0 if way > 0 else -1
        starts[k, k, node] = 1
        starts[k, k - 1, node] = -(k > 1)
    matrix = np.vstack([starts.reshape(passes + 1, -1), balances])
    return np.linalg.solve(matrix, np.eye(len(matrix), 1)).astype(float).reshape(passes + 1, -1)


def along_shells(values: Mapping[str, float], in_shell: str) -> Array:
    """In K, (shells, 1 + passes, nodes), with the shells in the order of the shell's stream."""
    sides = in_shell, "cold" if in_shell == "hot" else "hot"
    inlets = [values[f"{side}.inlet_temperature"] for side in sides]
    shells = round(values.get("shells_in_series", 1))
    changes = (
        values[f"{side}_outlet_temperature"] - x for side, x in zip(sides, inlets, strict=True)
    )
    shell_ntu, tube_ntu = (abs(x / values["duty"]) * values["ua"] / shells for x in changes)
    shape = one_shell(shell_ntu, tube_ntu, round(values["tube_passes"]))
    # The difference between a shell's two inlets changes by one factor from shell to shell.
    kept, gained = shape[0, -1], shape[-1, 0]
    gaps = (kept / max(1 - gained, 1e-9)) ** np.arange(shells)
    gaps *= (inlets[0] - inlets[1]) / (gaps[0] + gained * gaps[1:].sum())
    tube_inlets = inlets[1] + gained * (gaps.sum() - gaps.cumsum())
    profiles: Array = tube_inlets[:, None, None] + gaps[:, None, None] * shape
    return profiles


def temperature_charts(rated: RatedDesign) -> list[Chart]:
    """Empty if no heat passes, or the shells are too many to draw."""
    model, values, system = rated.model, rated.values, rated.system
    in_shell = rated.options["shell_side"]
    if not values["duty"] or values.get("shells_in_series", 1) > _MOST_SHELLS:
        return []
    profiles = along_shells(values, in_shell)
    places = values["tube_length"] * (
        np.arange(len(profiles))[:, None] + np.linspace(0, 1, _CELLS + 1)
    )
    x_label, x = axis(
        "distance from the shell side's inlet", model.measure("tube_length"), places, system
    )
    y_label, y = axis("temperature", model.measure("hot_outlet_temperature"), profiles, system)
    colours = (RED, BLUE) if in_shell == "hot" else (BLUE, RED)
    names = {0: "shell side", 1: "tube passes"}
    lines = [
        Line(x[shell], y[shell, k], colours[k > 0], label=None if shell else names.get(k))
        for shell, k in np.ndindex(y.shape[:2])
    ]
    title = "Temperatures, for the mean U and specific heats"
    return [
        Chart(
            "The temperatures along the exchanger",
            [Panel(lines, title, x_label, y_label, grid=True)],
            height=3,
        )
    ]
