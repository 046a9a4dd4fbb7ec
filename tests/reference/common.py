"""What both exchangers share. `p` maps each input's path to its SI value."""

import numpy as np
from scipy.special import gammainc

SIDES = ("hot", "cold")


def prandtl(p, side):
    if f"{side}.prandtl" in p:
        return p[f"{side}.prandtl"]
    return p[f"{side}.viscosity"] * p[f"{side}.specific_heat"] / p[f"{side}.conductivity"]


def crossflow_fit(ntu, cr):
    return 1 - np.exp(ntu**0.22 / cr * (np.exp(-cr * ntu**0.78) - 1))


def crossflow_exact(ntu, cr):
    """Mason's series."""
    terms = range(1, int(np.max(ntu) + 10 * np.sqrt(np.max(ntu)) + 30))
    return sum(gammainc(n, ntu) * gammainc(n, cr * ntu) for n in terms) / (cr * ntu)


def thermal(p, ua, effectiveness):
    c_hot, c_cold = (p[f"{s}.mass_flow"] * p[f"{s}.specific_heat"] for s in SIDES)
    c_min, c_max = np.minimum(c_hot, c_cold), np.maximum(c_hot, c_cold)
    eps = effectiveness(ua / c_min, c_min / c_max)
    duty = eps * c_min * (p["hot.inlet_temperature"] - p["cold.inlet_temperature"])
    return {
        "ua": ua,
        "ntu": ua / c_min,
        "capacity_ratio": c_min / c_max,
        "effectiveness": eps,
        "duty": duty,
        "ideal_duty": c_min * (p["hot.inlet_temperature"] - p["cold.inlet_temperature"]),
        "hot_outlet_temperature": p["hot.inlet_temperature"] - duty / c_hot,
        "cold_outlet_temperature": p["cold.inlet_temperature"] + duty / c_cold,
    }


def entropy(p, out, form):
    total, c_max, result = 0, 0, {}
    for side in SIDES:
        m, cp = p[f"{side}.mass_flow"], p[f"{side}.specific_heat"]
        t_in, drop = p[f"{side}.inlet_temperature"], out[f"{side}_pressure_drop"]
        rise = out["duty"] / (m * cp) * (-1 if side == "hot" else 1)
        log_ratio = np.log1p(rise / t_in)
        if f"{side}.inlet_pressure" in p:
            result[f"{side}_pressure_drop_ratio"] = drop / p[f"{side}.inlet_pressure"]
        if form == "ideal-gas":
            left = np.maximum(1 - result[f"{side}_pressure_drop_ratio"], 2.0**-40)
            total = total + m * (cp * log_ratio - p.get(f"{side}.gas_constant", 287) * np.log(left))
        else:
            total = total + m * (cp + drop / p[f"{side}.density"] / rise) * log_ratio
        c_max = np.maximum(c_max, m * cp)
    return result | {"entropy_generation": total, "entropy_number": total / c_max}


def cost(p, out, defaults):
    e = {"interest_rate": 0.1, "lifetime": 10} | defaults
    e |= {k.split(".")[1]: v for k, v in p.items() if k.startswith("economics.")}
    work = sum(out[f"{s}_pressure_drop"] * p[f"{s}.mass_flow"] / p[f"{s}.density"] for s in SIDES)
    power = work / e["pump_efficiency"]
    operating = power * e["operating_time"] * e["electricity_price"]
    capital = e["base_price"] + e["area_price"] * out["area"] ** e["area_exponent"]
    annuity = e["interest_rate"] / (1 - (1 + e["interest_rate"]) ** -e["lifetime"])
    return {
        "pumping_power": power,
        "capital_cost": capital,
        "annuity_factor": annuity,
        "annual_capital_cost": annuity * capital,
        "operating_cost": operating,
        "annual_cost": annuity * capital + operating,
        "discounted_operating_cost": operating / annuity,
        "total_cost": capital + operating / annuity,
    }
