"""Says how many shells in series can do what fewer cannot."""

import math
from collections.abc import Mapping

import numpy as np

from hxopt._case.spec import Spec
from hxopt._exchangers.effectiveness import effectiveness
from hxopt._problem.limits import Margin

_LEAST_F = 0.75
_NTUS = np.geomspace(1e-2, 1e3, 4000)


def _needed_effectiveness(margin: Margin, rating: Mapping[str, float], spec: Spec) -> float | None:
    """None if the limit does not ask for more heat."""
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
    """A line, if no size of the shells that the case allows would do."""
    if not {"effectiveness", "capacity_ratio", "lmtd_correction"} <= rating.keys():
        return []
    needed, ratio = _needed_effectiveness(margin, rating, spec), rating["capacity_ratio"]
    if needed is None or not 0 < needed < 0.999 or (spec.span("tube_passes") or (1, 1))[1] == 1:
        return []
    # A shell does as much as counterflow of some NTU, and in series those NTUs add up.
    counterflow = effectiveness(_NTUS, ratio, arrangement="counterflow")
    one_shell = np.minimum(effectiveness(_NTUS, ratio, arrangement="shell-and-tube"), 0.9995)
    equivalent = np.interp(one_shell, counterflow, _NTUS)
    total = np.interp(needed, counterflow, _NTUS)
    fewest = math.floor(total / equivalent.max()) + 1
    sound = math.ceil(total / equivalent[equivalent >= _LEAST_F * _NTUS].max())
    allowed = (spec.span("shells_in_series") or (1, 1))[1]
    if fewest > allowed:
        more = f", and {sound} to keep F above {_LEAST_F}" if sound > fewest else ""
        return [f"with several tube passes, that takes shells_in_series = {fewest}{more}"]
    if sound > allowed:
        return [
            f"with several tube passes, F stays above {_LEAST_F} from shells_in_series = {sound}"
        ]
    return []
