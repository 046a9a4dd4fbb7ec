"""Times `case.evaluate` for each exchanger, level of detail, fin and arrangement."""

import numpy as np

import hxopt as hx

from .timing import figure, population, race, table

ROWS = 200_000
#: The changes that replace both streams' constant properties with CoolProp's air.
AIR = {
    f"{side}.{key}": "Air" if key == "fluid" else None
    for side in ("hot", "cold")
    for key in ("fluid", "specific_heat", "density", "viscosity", "prandtl")
}
#: Carbon dioxide that is cooled through the peak of its specific heat: the hardest kind of job.
GAS_COOLER = {
    "exchanger": "shell-and-tube",
    "minimize": "total_cost",
    "model": {"shell_side": "cold"},
    "hot": {"fluid": "CO2", "mass_flow": 1, "inlet_temperature": 353.15, "inlet_pressure": 77e5},
    "cold": {"fluid": "Water", "mass_flow": 4, "inlet_temperature": 293.15, "inlet_pressure": 4e5},
    "design": {
        "shell_diameter": {"min": 0.15, "max": 0.5},
        "tube_diameter": {"min": 0.01, "max": 0.02},
        "baffle_spacing": {"min": 0.1, "max": 0.4},
        "tube_length": {"min": 2, "max": 10},
        "tube_passes": 1,
    },
    "limits": {"duty": {"min": 2e5}},
}


def span(low, high):
    return {"min": low, "max": high}


#: The change that removes the strip length, which only offset strip fins need.
NO_STRIPS = {"strip_length": None}
#: Kinds of plate-fin core, each as changes to `plate-fin-cost` at the detailed level.
CORES = {
    "Offset strip fins": {},
    "Plain fins": NO_STRIPS | {"model.fin": "plain"},
    "Wavy fins": NO_STRIPS
    | {"model.fin": "wavy", "wave_length": span(5e-3, 0.02), "wave_height": span(1e-3, 4e-3)},
    "Louvred fins": NO_STRIPS
    | {"model.fin": "louvred", "louvre_pitch": span(5e-4, 3e-3), "louvre_angle": span(0.15, 0.6)}
    | {"louvre_length": span(2e-3, 9e-3)},
    "A measured surface of 14 rows": NO_STRIPS
    | dict.fromkeys(("fin_height", "fin_thickness", "fin_frequency"))
    | {
        "model.fin": "mine",
        "surfaces.mine": {
            "fin_height": 6e-3,
            "fin_thickness": 1.5e-4,
            "hydraulic_diameter": 3e-3,
            "area_density": 1200,
            "fin_area_ratio": 0.75,
            "reynolds": (Re := np.geomspace(300, 1e4, 14)),
            "j": 0.4 / Re**0.5,
            "f": 1.2 / Re**0.45,
        },
    },
    "Counterflow": dict.fromkeys(("hot_length", "cold_length"))
    | {"model.arrangement": "counterflow", "length": span(0.1, 1), "width": span(0.1, 1)},
    "Two passes": {"hot_passes": 2},
}


def cases():
    shell = hx.load("shell-tube-methanol")
    detailed = {"model.level": "detailed"}
    return {
        "Plate-fin, literature": hx.load("plate-fin-cost"),
        "Plate-fin, detailed": hx.load("plate-fin-cost", detailed),
        "Plate-fin, detailed, real air": hx.load("plate-fin-cost", detailed | AIR),
        "Shell-and-tube, literature": shell,
        "Shell-and-tube, detailed": shell.replace(detailed),
        "Shell-and-tube, detailed, CO2 gas cooler": hx.Case(GAS_COOLER),
    }


def time_each(cases):
    """Returns the seconds that each case takes to evaluate `ROWS` designs on one thread."""
    rivals = {
        name: lambda c=case, X=population(case, ROWS): c.evaluate(X, 1)
        for name, case in cases.items()
    }
    return race(rivals)


def cores_table():
    detailed = hx.load("plate-fin-cost", {"model.level": "detailed"})
    seconds = time_each({name: detailed.replace(changes) for name, changes in CORES.items()})
    usual = seconds["Offset strip fins"]
    rows = [[name, figure(1e9 * s / ROWS), figure(s / usual)] for name, s in seconds.items()]
    return table(["Detailed plate-fin", "ns per design", "Time relative to the first"], rows)


def run():
    seconds = time_each(cases())
    rows = [
        [name, figure(1e9 * s / ROWS), figure(s / seconds[name.split(",")[0] + ", literature"])]
        for name, s in seconds.items()
    ]
    return f"""## The other models

`case.evaluate` on {ROWS:,} designs, on one core.

{table(["Model", "ns per design", "Time relative to the literature level"], rows)}

{cores_table()}
"""
