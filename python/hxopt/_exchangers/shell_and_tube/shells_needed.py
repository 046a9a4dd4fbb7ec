"""Advises how many shells in series an infeasible case needs.

With several tube passes, one shell cannot exceed a certain effectiveness, however large it is.
"""

import math
from collections.abc import Mapping

import numpy as np

from hxopt._case.spec import Spec
from hxopt._exchangers.effectiveness import effectiveness
from hxopt._problem.limits import Margin

_MIN_F = 0.75  # the customary lower limit of the LMTD correction factor F
_NTUS = np.geomspace(1e-2, 1e3, 4000)  # the grid on which effectiveness is inverted to give NTU


def _needed_effectiveness(margin: Margin, rating: Mapping[str, float], spec: Spec) -> float | None:
    """Returns the effectiveness that would meet a broken limit.

    A limit on F needs only the effectiveness that `rating` already has. Returns None for a limit
    that is not on the duty, the effectiveness, an outlet temperature or F.
    """
    reached = rating["effectiveness"]
    match margin.output, margin.side:
        case ("duty" | "effectiveness", "min") if margin.value > 0:
            return reached * margin.bound / margin.value
        case ("hot_outlet_temperature", "max") | ("cold_outlet_temperature", "min"):
            inlet = spec.fixed.get(margin.output.replace("_outlet", ".inlet"), margin.value)
            return (
                reached * (inlet - margin.bound) / (inlet - margin.value)
                if inlet != margin.value
                else None
            )
        case "lmtd_correction", "min":
            return reached
    return None


def advise_on_shells(spec: Spec, margin: Margin, rating: Mapping[str, float]) -> list[str]:
    """Returns one line of advice if the case allows too few shells in series, or else no lines."""
    if not {"effectiveness", "capacity_ratio", "lmtd_correction"} <= rating.keys():
        return []
    needed, ratio = _needed_effectiveness(margin, rating, spec), rating["capacity_ratio"]
    if (
        needed is None
        or not 0 < needed < 0.999
        or (spec.input_range("tube_passes") or (1, 1))[1] == 1
    ):
        return []
    # Each shell is equivalent to a counterflow exchanger of some NTU, and for shells in series
    # those NTUs add up. F is that equivalent NTU over the shell's actual NTU.
    counterflow = effectiveness(_NTUS, ratio, arrangement="counterflow")
    one_shell = np.minimum(effectiveness(_NTUS, ratio, arrangement="shell-and-tube"), 0.9995)
    ntu_per_shell = np.interp(one_shell, counterflow, _NTUS)
    ntu_needed = np.interp(needed, counterflow, _NTUS)
    fewest = math.floor(ntu_needed / ntu_per_shell.max()) + 1
    fewest_for_f = math.ceil(ntu_needed / ntu_per_shell[ntu_per_shell >= _MIN_F * _NTUS].max())
    allowed = (spec.input_range("shells_in_series") or (1, 1))[1]
    if fewest > allowed:
        more = f", and {fewest_for_f} to keep F above {_MIN_F}" if fewest_for_f > fewest else ""
        return [f"with several tube passes, that takes shells_in_series = {fewest}{more}"]
    if fewest_for_f > allowed:
        return [
            f"with several tube passes, F stays above {_MIN_F} "
            f"from shells_in_series = {fewest_for_f}"
        ]
    return []
