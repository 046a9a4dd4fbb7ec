"""Computes and charts the temperature profiles along a shell-and-tube exchanger.

The profiles assume that U and the specific heats have their mean values everywhere.
"""

from collections.abc import Mapping

import numpy as np

from hxopt._exchangers.presentation import RatedDesign
from hxopt._render.charts import BLUE, RED, Chart, Line, Panel, axis_in_units
from hxopt._util.arrays import Array

_CELLS = 48  # finite-difference cells along one shell
_MAX_SHELLS = 20  # with more shells in series than this, there is no chart


def one_shell(shell_ntu: float, tube_ntu: float, passes: int) -> Array:
    """Returns the dimensionless temperatures in one shell, with the shape (1 + passes, cells + 1).

    Row 0 is the shell-side stream, which enters at the first node with the temperature 1. The other
    rows are the tube passes, the first of which enters with the temperature 0. Each NTU is UA over
    that stream's capacity rate. The heat balance of each stream in each cell is discretised with
    the trapezoidal rule, and all are solved as one linear system.
    """
    # A pass flows with (1) or against (-1) the shell-side stream. A single pass is in counterflow.
    directions = np.array([-1] if passes == 1 else [1, -1] * (passes // 2))
    # dT/dx = rates @ T, where x goes from 0 to 1 along the shell.
    rates = np.diag([-shell_ntu, *(-directions * tube_ntu / passes)])
    rates[0, 1:], rates[1:, 0] = shell_ntu / passes, directions * tube_ntu / passes
    right_node, left_node = np.eye(_CELLS, _CELLS + 1, 1), np.eye(_CELLS, _CELLS + 1)
    balances = np.kron(np.eye(passes + 1), right_node - left_node)
    balances -= np.kron(rates, right_node + left_node) / (2 * _CELLS)
    # Each stream starts at its inlet, or where the pass before it ends.
    boundary_conditions = np.zeros((passes + 1, passes + 1, _CELLS + 1))
    boundary_conditions[0, 0, 0] = 1
    for k, direction in enumerate(directions, 1):
        node = 0 if direction > 0 else -1
        boundary_conditions[k, k, node] = 1
        boundary_conditions[k, k - 1, node] = -(k > 1)
    matrix = np.vstack([boundary_conditions.reshape(passes + 1, -1), balances])
    # The right-hand side is 0, except for the shell side's inlet temperature in the first row.
    return np.linalg.solve(matrix, np.eye(len(matrix), 1)).astype(float).reshape(passes + 1, -1)


def along_shells(values: Mapping[str, float], in_shell: str) -> Array:
    """Returns the temperatures in K, with the shape (shells, 1 + passes, cells + 1).

    `in_shell` is the shell-side stream, "hot" or "cold". The shells are in its order of flow.
    """
    sides = in_shell, "cold" if in_shell == "hot" else "hot"
    inlets = [values[f"{side}.inlet_temperature"] for side in sides]
    shells = round(values.get("shells_in_series", 1))
    changes = (
        values[f"{side}_outlet_temperature"] - x for side, x in zip(sides, inlets, strict=True)
    )
    shell_ntu, tube_ntu = (abs(x / values["duty"]) * values["ua"] / shells for x in changes)
    profile = one_shell(shell_ntu, tube_ntu, round(values["tube_passes"]))
    # The difference between a shell's two inlets changes by a constant factor from shell to shell.
    shell_outlet, tube_outlet = profile[0, -1], profile[-1, 0]
    inlet_differences = (shell_outlet / max(1 - tube_outlet, 1e-9)) ** np.arange(shells)
    inlet_differences *= (inlets[0] - inlets[1]) / (
        inlet_differences[0] + tube_outlet * inlet_differences[1:].sum()
    )
    tube_inlets = inlets[1] + tube_outlet * (inlet_differences.sum() - inlet_differences.cumsum())
    profiles: Array = tube_inlets[:, None, None] + inlet_differences[:, None, None] * profile
    return profiles


def temperature_charts(rated: RatedDesign) -> list[Chart]:
    """Returns the chart of the profiles, or no chart for zero duty or too many shells."""
    model, values, system = rated.model, rated.values, rated.system
    in_shell = rated.options["shell_side"]
    if not values["duty"] or values.get("shells_in_series", 1) > _MAX_SHELLS:
        return []
    profiles = along_shells(values, in_shell)
    distances = values["tube_length"] * (
        np.arange(len(profiles))[:, None] + np.linspace(0, 1, _CELLS + 1)
    )
    x_label, x = axis_in_units(
        "distance from the shell side's inlet", model.measure("tube_length"), distances, system
    )
    y_label, y = axis_in_units(
        "temperature", model.measure("hot_outlet_temperature"), profiles, system
    )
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
