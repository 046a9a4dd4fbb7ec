"""Rewrites units as engineers type them, such as "W/m2K", into pint's syntax."""

import re
from typing import Literal, TypeAlias

#: What a pressure is measured from, or "" if its unit does not say.
Datum: TypeAlias = Literal["absolute", "gauge", "difference", ""]

#: Matches one name within a unit, such as "kg" in "kg/s".
NAME = re.compile(r"[^\W\d]+")
# pint evaluates arithmetic in a unit, so only names with one-digit powers may reach it.
_FACTOR = r"\(*(?:[^\W\d]+|1)(?:\^-?[1-9])?\)*"
_SAFE_FOR_PINT = re.compile(rf"{_FACTOR}(?:[*/]{_FACTOR})*")
_TYPOGRAPHY = str.maketrans(
    {"¹": "1", "²": "2", "³": "3", "₂": "2", "⁻": "-", "\N{MINUS SIGN}": "-"}
    | {"º": "°", "\N{RING ABOVE}": "°", "℃": "°C", "℉": "°F", "%": "percent"}
    | dict.fromkeys("·⋅•∙\N{MULTIPLICATION SIGN}", "*")
    | dict.fromkeys('"”\N{DOUBLE PRIME}', "in ")
    | dict.fromkeys("'\N{RIGHT SINGLE QUOTATION MARK}\N{PRIME}", "ft ")
    | dict.fromkeys("$€£¥", "USD")
)

# A pressure unit with a mark for gauge, absolute or difference, such as psig or bar(a).
_PRESSURE = re.compile(
    r"(?P<unit>psi|m?bar|[km]?pa|kgf?\s*/\s*cm\^?2)[\s._-]*"
    r"[(\[]?(?P<mark>g|ga|gauge|gage|a|abs|absolute|d|diff)\.?[)\]]?",
    re.IGNORECASE,
)
# A pressure as the height of a column of water or mercury, such as mmH2O or in. w.g.
_LIQUID_COLUMN = re.compile(
    r"(?P<length>mm|cm|m|in|inch|inches|ft|feet|i)[\s._-]*(?:of\s+)?"
    r"(?P<liquid>h2o|w\.?\s?[cgs]\.?|aq|water(?:\s+column|\s+gauge)?|hg)",
    re.IGNORECASE,
)
_DATUMS: dict[str, Datum] = {"g": "gauge", "a": "absolute", "d": "difference"}
_STANDARD_VOLUME = re.compile(
    r"(?i:[ns]m\^?[3³]\s*/|(?:mm|m)?scf|[ns]l\s*/|[sn]lp?m\b|sccm\b|ncm[hm]\b|scm[hmd]\b)"
)

# From names that engineers type to pint's names. A name is looked up as typed, and then in lower
# case. So "Mt" maps to itself to escape "mt", and "kcal" maps to itself to catch "KCAL".
_ALIASES = {
    "C": "degC", "F": "degF", "R": "degR", "degK": "K", "degk": "K", "oC": "degC", "oF": "degF",
    "degc": "degC", "degf": "degF", "lbm": "lb", "lbs": "lb", "mil": "thou", "mils": "thou",
    "btu": "Btu", "BTU": "BTU", "btuh": "(Btu/h)", "mmbtu": "megaBtu", "mmbtuh": "(megaBtu/h)",
    "kbtu": "kBtu", "kcal": "kcal", "mmkcal": "Gcal", "fpi": "(1/inch)", "kw": "kW", "kpa": "kPa",
    "Mpa": "MPa", "MPA": "MPa", "Mw": "MW", "MBAR": "mbar", "ata": "at", "Kg": "kg", "Mm": "mm",
    "kgK": "kg*K", "kgC": "kg*degC", "lbF": "lb*degF", "kgs": "kg", "hrs": "h", "sec": "s",
    "mt": "tonne", "Mt": "Mt", "te": "tonne", "T": "tonne", "tph": "(ton_or_tonne/h)",
    "tpd": "(ton_or_tonne/day)", "pph": "(lb/h)", "kpph": "(klb/h)",
    "tr": "refrigeration_ton", "rt": "refrigeration_ton", "usrt": "refrigeration_ton",
    "cst": "cSt", "cpoise": "cP", "cps": "cP", "centipoise": "cP", "mpas": "(mPa*s)",
    "pas": "(Pa*s)", "Ns": "N*s", "mNs": "mN*s", "sqft": "(ft^2)", "sqm": "(m^2)",
    "gpm": "(gallon/min)", "usgpm": "(gallon/min)", "gph": "(gallon/h)", "usgal": "gallon",
    "igpm": "(imperial_gallon/min)", "ukgpm": "(imperial_gallon/min)", "lpm": "(L/min)",
    "lph": "(L/h)", "lps": "(L/s)", "ltr": "L", "cmh": "(m^3/h)", "cbm": "(m^3)",
    "cfm": "(ft^3/min)", "acfm": "(ft^3/min)", "cfh": "(ft^3/h)", "cfs": "(ft^3/s)",
    "bbl": "oil_barrel", "barrel": "oil_barrel", "barrels": "oil_barrel", "bpd": "(oil_barrel/day)",
    "bph": "(oil_barrel/h)", "kwh": "kWh", "hp": "hp", "rpm": "rpm",
    # Counts and money are pure numbers.
    "fin": "1", "fins": "1", "pc": "1", "pcs": "1", "piece": "1", "ea": "1", "each": "1",
    "unit": "1", "item": "1", "tube": "1", "usd": "1", "eur": "1", "gbp": "1", "chf": "1",
    "jpy": "1", "cny": "1", "inr": "1", "cad": "1", "aud": "1", "sek": "1",
}  # fmt: skip
# Volumes of a gas at a standard state. `DEFINITIONS` gives them in normal cubic metres.
_STANDARD_ALIASES = {
    "scf": "standard_foot", "scfm": "(standard_foot/min)", "scfh": "(standard_foot/h)",
    "scfd": "(standard_foot/day)", "mmscfd": "(million_standard_feet/day)", "nl": "L",
    "nlm": "(L/min)", "nlpm": "(L/min)", "sl": "L", "slm": "(L/min)", "slpm": "(L/min)",
    "sccm": "(cm^3/min)", "ncmh": "(m^3/h)", "ncmm": "(m^3/min)", "scmh": "(standard_metre/h)",
    "scmm": "(standard_metre/min)", "scmd": "(standard_metre/day)",
}  # fmt: skip
#: The units that hxopt adds to pint's registry.
DEFINITIONS = (
    "standard_metre = 273.15 / 288.15 * m ** 3",  # at 15 degC (ISO 13443)
    "standard_foot = 491.67 / 519.67 * ft ** 3",  # at 60 degF and one atmosphere
    "million_standard_feet = 1e6 * standard_foot",
    "ton_or_tonne = tonne",  # a name of its own, so that `ambiguity` can warn of it
    "water_weight = 9806.65 * N / m ** 3",  # the conventional values
    "mercury_weight = 133322.387415 * N / m ** 3",
)
# Names that mean one thing whatever their letter case. mW and MW, or mPa and MPa, do not.
_CASELESS = (
    "m mm cm in inch ft kg g lb s h hr min K degC degF Pa kPa bar psi W kW Btu J kJ cP atm gal kgf"
)
_ANY_CASE = {name.lower(): name for name in _CASELESS.split()}


def is_standard_volume(unit: str) -> bool:
    """Whether `unit` is a volume flow of gas at a standard state, such as Nm3/h or SCFM."""
    return _STANDARD_VOLUME.match(unit.strip()) is not None


def split_datum(unit: str) -> tuple[str, Datum]:
    """Splits a pressure unit into the plain unit and its datum: "barg" gives ("bar", "gauge").

    A liquid column becomes a product, such as "mm*water_weight". Other units come back unchanged.
    """
    text = unit.translate(_TYPOGRAPHY).strip()
    if column := _LIQUID_COLUMN.fullmatch(text):
        length, liquid = column["length"].lower(), re.sub(r"[. ]", "", column["liquid"].lower())
        weight = "mercury_weight" if liquid == "hg" else "water_weight"
        gauge = liquid in ("wg", "watergauge")
        return f"{'in' if length == 'i' else length}*{weight}", "gauge" if gauge else ""
    if pressure := _PRESSURE.fullmatch(text):
        return pressure["unit"], _DATUMS[pressure["mark"][0].lower()]
    return unit, ""


def strict_spelling(unit: str) -> str | None:
    """Rewrites `unit` as products and quotients of names with one-digit powers.

    For example, "W/(m2 K)" becomes "W/(m^2*K)". Returns None if `unit` cannot be written so.
    """
    aliases, text = _ALIASES, unit.translate(_TYPOGRAPHY).strip()
    if is_standard_volume(text):
        aliases = _ALIASES | _STANDARD_ALIASES
        text = re.sub(r"(?i)^sm\^?3", "standard_metre", re.sub(r"(?i)^nm\^?3", "m3", text))
    text = re.sub(r"(?<=/) ?Nm(?=\^?3)", "m", text)  # a price by the normal cubic metre
    text = re.sub(r"(°|\b(?i:deg(?:rees?)?)\.?)\s*(?=[CFKRcf]\b)", " deg", text)
    text = "deg" if text == "°" else text
    text = re.sub(r"\bper\b", "/", text).replace("**", "^").removesuffix(".")
    text = re.sub(r"(?i)\b(sq|cu)[. ]+(ft|in|m|cm)\b", _as_power, text)
    text = re.sub(r"(?i)\bmetric tons?\b", "tonne", text)
    text = re.sub(r"(?<=[^\W\d])(-?\d)(?!\d)", r"^\1 ", text)  # m2K, s-1
    text = re.sub(r"(?<=[\w)]) ?[.-] ?(?=[^\W\d])", "*", text)  # Pa.s, ft2-h
    text = re.sub(r"(?<=[*/^(])\s+|\s+(?=[*/^)])", "", text.strip())
    text = re.sub(r"\s+", "*", text)
    text = NAME.sub(lambda name: aliases.get(name[0], aliases.get(name[0].lower(), name[0])), text)
    text = "1" + text if text.startswith("/") else text
    return text if _SAFE_FOR_PINT.fullmatch(text) and text.count("(") == text.count(")") else None


def _as_power(found: re.Match[str]) -> str:
    """Rewrites a match of "sq ft" as "ft2", or one of "cu m" as "m3"."""
    return found[2] + ("2" if found[1].lower() == "sq" else "3")


def in_usual_case(text: str) -> str:
    """Corrects the letter case of names whose case does not matter: "KG/HR" becomes "kg/hr"."""
    return NAME.sub(lambda name: _ANY_CASE.get(name[0].lower(), name[0]), text)


def candidate_units(text: str) -> list[str]:
    """Returns the units that `text`, a result of `strict_spelling`, may stand for.

    For example, "J/kg*K" may be meant as "J/(kg*K)". The literal reading comes first, and the
    caller takes the first that has the dimension it expects.
    """
    numerator, slash, denominator = text.partition("/")
    found = [text]
    if slash:
        denominator = re.sub(r"\bmK\b", "m*K", denominator).replace("/", "*")
        found.append(f"{numerator}/({denominator})")  # J/kg K, W/mK
    if re.search(r"/(year|yr|a)$", text):
        found.append(text.rpartition("/")[0])  # 5000 h/year
    found += list(map(in_usual_case, found))
    found += [re.sub(r"^(kg|lb)(?=/(cm|in|ft)\^2$)", r"\1f", x) for x in found]  # as a pressure
    if text.lower() in ("ton", "tons"):
        found.append("refrigeration_ton")
    return list(dict.fromkeys(found))
