"""Lists conversions for the most common units, because pint is slow to import.

Each entry must agree with what `spelling` and pint give for the same unit. A test checks that.
"""

import math

_INCH, _FOOT, _POUND, _HOUR = 0.0254, 0.3048, 0.45359237, 3600
_BTU, _RANKINE = 1055.056, 5 / 9
_PSI = _POUND * 9.80665 / _INCH**2
_GALLON = 231 * _INCH**3
_YEAR = 365.25 * 24 * _HOUR

_PRESSURES = {"Pa|kg/(m*s^2)": 1, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9, "mbar": 100, "bar": 1e5}
_PRESSURES |= {"atm": 101325, "psi": _PSI, "lb/(ft*s^2)": _POUND / _FOOT}

# For each SI unit, the size of other units in that unit. "|" separates spellings of one unit.
_SIZES: dict[str, dict[str, float]] = {
    "m": {"mm": 1e-3, "cm": 1e-2, "um|µm": 1e-6, "in": _INCH, "ft": _FOOT},
    "1/m": {"/m": 1, "/mm|1/mm": 1e3, "/in|1/in|fpi": 1 / _INCH}
    | {"m2/m3|m^2/m^3|m²/m³": 1.0, "ft2/ft3|ft^2/ft^3|ft²/ft³": 1 / _FOOT},
    "rad": {"deg|°": math.pi / 180},
    "m^2": {"m2|m²": 1, "ft^2|ft2|ft²": _FOOT**2},
    "1/m^2": {"/m^2|/m2|/m²|$/m2|$/m²": 1, "/ft2|$/ft2": _FOOT**-2},
    "m^3": {"m3|m³": 1, "L|l": 1e-3, "ft^3|ft3": _FOOT**3},
    "m/s": {"ft/s": _FOOT},
    "kg": {"g": 1e-3, "t": 1e3, "lb": _POUND},
    "1/kg": {"/kg|$/kg": 1, "/t|$/t": 1e-3, "/lb|$/lb": 1 / _POUND},
    "kg/s": {"g/s": 1e-3, "kg/h": 1 / _HOUR, "kg/min": 1 / 60, "t/h": 1e3 / _HOUR}
    | {"lb/s": _POUND, "lb/h|lb/hr": _POUND / _HOUR},
    "m^3/s": {"m3/s": 1.0, "m^3/h|m3/h|m³/h": 1 / _HOUR, "L/s|l/s": 1e-3, "L/min|l/min": 1e-3 / 60}
    | {"gpm": _GALLON / 60, "cfm|ft^3/min": _FOOT**3 / 60},
    "kg/m^3": {"kg/m3|kg/m³": 1, "g/cm3": 1e3, "lb/ft^3|lb/ft3": _POUND / _FOOT**3},
    "kg/(m^2*s)": {"lb/(h*ft^2)": _POUND / _HOUR / _FOOT**2},
    "K": {"degC|°C|C": 1, "degF|°F|F": _RANKINE, "delta_degC": 1, "delta_degF": _RANKINE},
    "delta_degC": {"K|degC|°C|C": 1, "degF|°F|F|delta_degF": _RANKINE},
    "Pa": _PRESSURES,
    "kg/(m*s^2)": _PRESSURES,
    "Hz": {},
    "Pa*s": {"Pa s|Pa.s": 1, "mPa*s|mPa s|mPa.s|cP": 1e-3},
    "m^2/s": {"m2/s": 1, "mm^2/s|mm2/s|cSt": 1e-6},
    "W": {"kW": 1e3, "MW": 1e6, "Btu/h|Btu/hr": _BTU / _HOUR},
    "W/K": {"kW/K": 1e3, "Btu/(h*°F)": _BTU / _HOUR / _RANKINE},
    "W/(m*K)": {"W/(m K)|W/m K|W/m/K": 1, "Btu/(h*ft*°F)": _BTU / _HOUR / _FOOT / _RANKINE},
    "W/(m^2*K)": {"W/(m2 K)|W/m2K": 1, "Btu/(h*ft^2*°F)": _BTU / _HOUR / _FOOT**2 / _RANKINE},
    "m^2*K/W": {"m2 K/W|m2K/W|m^2 K/W|m² K/W": 1.0}
    | {"h*ft^2*°F/Btu": _HOUR * _FOOT**2 * _RANKINE / _BTU},
    "J/(kg*K)": {"J/(kg K)|J/kg K|J/kg/K": 1.0, "kJ/(kg*K)|kJ/(kg K)|kJ/kg K|kJ/kg/K": 1e3}
    | {"Btu/(lb*°F)": _BTU / _POUND / _RANKINE},
    "1/J": {"/kWh|1/kWh|$/kWh": 1 / 3.6e6, "/MWh|1/MWh|$/MWh": 1 / 3.6e9},
    "s": {"min": 60, "h": _HOUR, "year|years": _YEAR},
    "year": {"years": 1, "s": 1 / _YEAR, "min": 60 / _YEAR, "h": _HOUR / _YEAR},
    "": {"%": 0.01},
}
# The zero of each temperature scale, in kelvin.
_TEMPERATURE_OFFSETS = dict.fromkeys(("degC", "°C", "C"), 273.15)
_TEMPERATURE_OFFSETS |= dict.fromkeys(("degF", "°F", "F"), 459.67 * _RANKINE)

#: Maps (unit, SI unit) to (scale, offset), where SI value = scale * value + offset.
CONVERSIONS = {
    (unit, si_unit): (float(size), _TEMPERATURE_OFFSETS.get(unit, 0.0) if si_unit == "K" else 0.0)
    for si_unit, sizes in _SIZES.items()
    for spellings, size in {si_unit: 1, **sizes}.items()
    for unit in spellings.split("|")
    if unit
}
_UNITS = {unit for unit, _ in CONVERSIONS}


def measures_something_else(unit: str, si_unit: str) -> bool:
    """Whether the table shows that `unit` cannot be converted to `si_unit`.

    False means either that it can be, or that only pint can tell.
    """
    return unit in _UNITS and si_unit in _SIZES and (unit, si_unit) not in CONVERSIONS
