"""Small everyday jobs, for tests to vary."""

import hxopt as hx
from hxopt._solvers.runs import solve_quietly

WATER = {"specific_heat": 4180, "density": 995, "viscosity": 8e-4, "conductivity": 0.61}


def fluid(name, flow, celsius, bar, **more):
    inlet = {"inlet_temperature": f"{celsius} degC", "inlet_pressure": f"{bar} bar"}
    return {"fluid": name, "mass_flow": flow, **inlet, **more}


def water(flow, celsius, **more):
    return {"mass_flow": flow, "inlet_temperature": f"{celsius} degC", **WATER, **more}


def shell(hot, cold, shell_side="cold", **design):
    """A 0.4 m shell with 4 m of 3/4 in tubes, unless `design` says otherwise."""
    usual = {"shell_diameter": 0.4, "tube_diameter": "3/4 in", "tube_thickness": "0.065 in"}
    usual |= {"baffle_spacing": 0.2, "tube_length": 4, "tube_passes": 1}
    return hx.Case(
        exchanger="shell-and-tube",
        hot=hot,
        cold=cold,
        design=usual | design,
        model={"shell_side": shell_side},
    )


def small_shell(hot, cold, **design):
    """With 6 m of thick 12 mm tubes, for high pressures."""
    tubes = {"tube_diameter": 0.012, "tube_thickness": 0.0015, "tube_length": 6}
    return shell(hot, cold, **{"shell_diameter": 0.2} | tubes | design)


def gas_cooler():
    """Carbon dioxide that is cooled through the peak of its specific heat."""
    return small_shell(fluid("CO2", 1, 80, 77), fluid("Water", 4, 20, 4))


def water_cooler(duty, hot_flow=12, cold_flow=20, **design):
    """The least-cost cooler for water at 80 degC, with water at 20 degC."""
    sizes = {
        "shell_diameter": {"min": 0.2, "max": 1.2},
        "tube_diameter": ["5/8 in", "3/4 in", "1 in"],
        "baffle_spacing": {"min": 0.1, "max": 0.6},
        "tube_length": {"min": 1, "max": 6},
        "tube_passes": [1, 2, 4],
    }
    hot = water(hot_flow, 80, viscosity=4.3e-4, fouling=1e-4)
    case = shell(hot, water(cold_flow, 20, fouling=2e-4), "hot", **sizes | design)
    limits = {"duty": {"min": duty}, "tube_velocity": {"min": 0.9, "max": 2.5}}
    limits |= {f"{place}_pressure_drop": {"max": 7e4} for place in ("shell", "tube")}
    return case.replace({"minimize": "total_cost", "limits": limits})


def core(hot, cold, **design):
    """A small aluminium plate-fin core."""
    usual = {"hot_length": 0.3, "cold_length": 0.3, "fin_height": 0.004, "fin_thickness": 1e-4}
    usual |= {"fin_frequency": 700, "strip_length": 0.003, "hot_layers": 40}
    return hx.Case(exchanger="plate-fin", hot=hot, cold=cold, design=usual | design)


def warnings_of(case):
    """Those on a fixed design, as one text."""
    fixed = case.replace({"minimize": "duty"})
    return "\n".join(solve_quietly(fixed)[0].warnings)


def handbook_unit():
    """The measured unit of the Heat Exchanger Design Handbook, 3.3.9. The tube side is our own."""
    oil = {"mass_flow": 22.4, "inlet_temperature": 375, "density": 740, "specific_heat": 2407}
    oil |= {"viscosity": 4.94e-4, "wall_viscosity": 4.05e-4, "conductivity": 0.105}
    coolant = {"mass_flow": 60, "inlet_temperature": 295, "density": 995, "specific_heat": 4180}
    design = {"shell_diameter": 0.591, "tube_diameter": 0.016, "tube_pitch": 0.0208}
    design |= {"tube_count": 652, "tube_length": 2.25, "tube_passes": 2}
    design |= {"baffle_cut": 0.24, "baffle_count": 8, "pass_lane_width": 0.0127}
    design |= {"shell_clearance": 0.01, "tube_hole_clearance": 5e-4, "baffle_clearance": 5.5e-3}
    return hx.Case(
        exchanger="shell-and-tube",
        model={"method": "bell-delaware"},
        hot=oil | {"fouling": 1e-4},
        cold=coolant | {"viscosity": 8e-4, "conductivity": 0.61, "fouling": 2e-4},
        design=design,
    )
