"""Catches units that pint would read differently from what the user meant.

pint accepts any prefix on any unit and knows many obscure units, so a typing error often parses:
"mPa" for "MPa" is the millipascal, and "pc" is the parsec.
"""

import re

from hxopt._util.errors import InputError

# The prefixes that engineers use, by pint's name for the unit.
_PREFIXES = {
    "meter": "nano micro milli centi deci kilo",
    "gram": "milli kilo mega",
    "pound": "kilo mega",
    "second": "milli",
    "liter": "milli centi deci kilo",
    "pascal": "micro milli hecto kilo mega giga",
    "bar": "milli",
    "newton": "micro milli kilo mega",
    "pound_force_per_square_inch": "kilo",
    "watt": "milli kilo mega giga",
    "watt_hour": "kilo mega giga",
    "joule": "kilo mega giga",
    "calorie": "kilo mega giga",
    "international_calorie": "kilo mega giga",
    "british_thermal_unit": "kilo mega",
    "poise": "micro milli centi",
    "stokes": "centi",
    "mole": "milli kilo",
    "gallon": "kilo",
    "volt_ampere": "kilo mega",
}
# From (the unit that pint reads, the SI unit that is expected) to what was probably meant.
_COMMON_TYPOS = {
    ("millipascal", "Pa"): "MPa",
    ("megapascal", "Pa*s"): "mPa*s",
    ("megawatt", "W/(m*K)"): "mW/(m*K)",
    ("nanometer", "m^3/s"): "Nm3/h",
    ("nanometer", "m^3"): "m^3",
}
# Units that are refused because their M means a thousand to some engineers and a million to others.
# Each value completes the error message.
_AMBIGUOUS = {
    "mbtu": "a thousand or a million Btu; write kBtu or MMBtu",
    "mbtuh": "a thousand or a million Btu an hour; write kBtu/h or MMBtu/h",
    "mbh": "a thousand or a million Btu an hour; write kBtu/h or MMBtu/h",
    "mkcal": "a thousand or a million kcal; write Mcal or Gcal",
    "mscfd": "a thousand or a million SCFD; write SCFD or MMSCFD",
}


# With the keys of `_PREFIXES`, these are the units whose short symbols `check_symbol` accepts.
_COMMON_UNITS = (
    "acre", "ampere", "standard_atmosphere", "technical_atmosphere", "boiler_horsepower", "coulomb",
    "count", "day", "degree", "degree_Celsius", "degree_Fahrenheit", "degree_Rankine",
    "delta_degree_Celsius", "delta_degree_Fahrenheit", "dyne", "erg", "foot", "force_kilogram",
    "force_pound", "gallon", "hectare", "hertz", "horsepower", "hour", "inch", "kelvin", "kip",
    "kip_per_square_inch", "metric_ton", "mile", "mile_per_hour", "minute", "mole", "month", "ohm",
    "ounce", "percent", "ppm", "radian", "revolutions_per_minute", "ton", "therm", "thou", "torr",
    "turn", "volt", "week", "yard", "year", "cubic_centimeter", "millimeter_Hg", "inch_Hg",
)  # fmt: skip
_LONGEST_SYMBOL = 4  # characters; a longer name is taken to be spelt out on purpose


def check_symbol(name: str, unit: str) -> None:
    """Raises if the short symbol `name` stands for an obscure `unit`, as pc does for the parsec.

    This check is for user-defined quantities. They have no expected dimension, so nothing else
    would reveal the mistake.
    """
    if len(name) <= _LONGEST_SYMBOL and name != unit and unit not in (*_PREFIXES, *_COMMON_UNITS):
        raise InputError(
            f"{name} would be the {unit.replace('_', ' ')}, which is hardly meant; spell "
            "the unit out. Counts and money need none, and a price is in whole units of money, "
            "as in 0.12 /kWh"
        )


def refuse_ambiguous(name: str) -> None:
    if name.lower() in _AMBIGUOUS:
        raise InputError(f"{name} is {_AMBIGUOUS[name.lower()]}")


def check_prefix(name: str, prefix: str, unit: str, si_unit: str) -> None:
    """Raises if a prefixed unit is a common typing error, or one that engineers do not use.

    `name` is what the user typed, `prefix` and `unit` are how pint reads it, and `si_unit` is the
    unit that is expected.
    """
    if meant := _COMMON_TYPOS.get((prefix + unit, si_unit)):
        raise InputError(f"{name} would be the {prefix}{unit}. Did you mean {meant}?")
    if prefix and prefix not in _PREFIXES.get(unit, "").split():
        raise InputError(
            f"{name} would be the {prefix}{unit.replace('_', ' ')}, which is hardly meant; "
            "check its letter case, or spell it out"
        )


def ambiguity_warning(reading: str, si_unit: str) -> str:
    """Returns a warning if `reading`, a unit in pint's syntax, has two meanings in industry.

    Otherwise returns "". `spelling` writes "ton_or_tonne" for the t of tph and tpd.
    """
    names = set(re.findall(r"\w+", reading))
    if names & {"ton", "tons"}:
        return "it is read as the US ton of 2000 lb; write t for 1000 kg, or short_ton"
    if "ton_or_tonne" in names:
        return "it is read in tonnes of 1000 kg; write short_ton for 2000 lb, or t"
    if names & {"Mlb", "Mlbs"}:
        return "it is read as a million pounds; write klb for a thousand, or megapound"
    if "mW" in names and si_unit == "W":
        return "it is read as milliwatts; write MW for megawatts, or milliwatt"
    return ""
