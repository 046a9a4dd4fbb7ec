"""Checks the name of a CoolProp fluid."""

import math
import re
import sys
from typing import Any

from hxopt._util.errors import InputError, import_extra, shown, unknown
from hxopt._util.names import tidy

_SUM_TOLERANCE = 0.002  # what rounding the mole fractions of an analysis can leave
_EVERYDAY_NAMES = {
    "seawater": "MITSW[0.035]",
    "sea_water": "MITSW[0.035]",
    "therminol_66": "T66",
}
#: What is dissolved in each of CoolProp's usual solutions in water.
_SOLUTES = {
    "MAM": ("ammonia", "nh3"),
    "MCA": ("cacl2", "calcium_chloride"),
    "MEA": ("ethanol",),
    "MEG": ("eg", "glycol", "ethylene_glycol", "ethyleneglycol"),
    "MGL": ("glycerol", "glycerine"),
    "MKA": ("potassium_acetate",),
    "MKC": ("k2co3", "potassium_carbonate"),
    "MKF": ("potassium_formate",),
    "MLI": ("licl", "lithium_chloride"),
    "MMA": ("methanol",),
    "MMG": ("mgcl2", "magnesium_chloride"),
    "MNA": ("nacl", "sodium_chloride", "brine"),
    "MPG": ("pg", "propylene_glycol", "propyleneglycol"),
}


def coolprop() -> Any:
    return import_extra("CoolProp.CoolProp", "fluids", "a fluid given by name")


def ask(*question: object) -> float:
    """``PropsSI``, with NaN where CoolProp has no answer."""
    library = coolprop()
    try:
        return float(library.PropsSI(*question))
    except ValueError:
        return math.nan


def reason_for_no(*question: object) -> str:
    """CoolProp's own words on why it has no answer, or "" if it has one."""
    library = coolprop()
    try:
        library.PropsSI(*question)
    except ValueError as error:
        return " ".join(str(error).partition(" : PropsSI(")[0].split()).rstrip(".")[:300]
    return ""


def is_mixture(name: str) -> bool:
    return "&" in name or name.lower().endswith(".mix")


def parts_of(mixture: str) -> Any:
    """CoolProp's ``AbstractState`` for a mixture."""
    backend, _, name = mixture.rpartition("::")
    state = coolprop().AbstractState(backend or "HEOS", re.sub(r"\[[^\]]*\]", "", name))
    if fractions := re.findall(r"\[([^\]]*)\]", name):
        state.set_mole_fractions(list(map(float, fractions)))
    return state


def mixing_rules(name: str) -> str:
    """It changes when a program changes CoolProp's mixing rules. It is "" for a pure fluid, and
    while CoolProp is not loaded, when the rules must be the usual ones.
    """
    if not is_mixture(name) or "CoolProp" not in sys.modules:
        return ""
    return repr(ask("P", "T|gas", 400, "Dmolar", 2000, name))


def _listed(parameter: str) -> list[str]:
    return str(coolprop().get_global_param_string(parameter)).split(",")


def _stem(name: str) -> str:
    """MEG, of INCOMP::MEG-30%."""
    return re.split(r"[-\[ ]", name.rpartition("::")[2])[0]


def is_solution(name: str) -> bool:
    return name.startswith("INCOMP::") and _stem(name) in _listed("incompressible_list_solution")


def _with_unit_sum(key: str, name: str) -> str:
    """CoolProp takes mole fractions as they come, and a sum of 0.94 doubles the Prandtl number."""
    fractions = re.findall(r"\[([^\]]*)\]", name)
    try:
        total = math.fsum(map(float, fractions))
    except ValueError:
        total = math.nan
    if len(fractions) != name.count("&") + 1 or math.isnan(total):
        raise InputError(
            f"{key} is {shown(name)}; give each part of a mixture its mole fraction, as in "
            '"Nitrogen[0.79]&Oxygen[0.21]"'
        )
    if abs(total - 1) > _SUM_TOLERANCE or min(map(float, fractions)) < 0:
        raise InputError(
            f"{key} is {shown(name)}, whose mole fractions sum to {total:g}; they must be 0 or "
            "more, and sum to 1"
        )
    return re.sub(r"\[([^\]]*)\]", lambda found: f"[{float(found[1]) / total!r}]", name)


def _as_liquid(name: str) -> str | None:
    """The name among CoolProp's liquids and solutions that was probably meant."""
    bare = name.rpartition("::")[2]
    bare = re.sub(r"(?<=[A-Za-z])(?=[\d.]+ ?%)", "-", _EVERYDAY_NAMES.get(tidy(bare), bare))
    solute, share = re.split(r"(?=[-\[ ][\d.]|\Z)", bare, maxsplit=1)
    for solution, solutes in _SOLUTES.items():
        if tidy(solute) in solutes:
            bare = solution + share
    stem = _stem(bare)
    for kind in ("pure", "solution"):
        for known in _listed(f"incompressible_list_{kind}"):
            if known.lower() == stem.lower():
                share = bare[len(stem) :].replace(" ", "-", 1).replace(" ", "") or "-30%"
                if percent := re.fullmatch(r"[-\[]([1-9][\d.]*)\]?", share):
                    share = f"-{percent[1]}%"
                return f"INCOMP::{known}{share if kind == 'solution' else ''}"
    return None


def _meant(name: str) -> str | None:
    """The name to suggest for one that CoolProp does not know, or would misread."""
    if tidy(name) == "steam":
        return "Water"
    if name == "INCOMP::Air":  # it would be rated as a liquid
        return "Air"
    if f"{name}.mix" in _listed("predefined_mixtures"):
        return f"{name}.mix"
    return _as_liquid(name)


def checked_name(key: str, name: str) -> str:
    """The name to give to CoolProp."""
    usable = _with_unit_sum(key, name) if "&" in name else name
    # CoolProp takes a pure liquid with a concentration, and a solution without one.
    doubtful = name.startswith("INCOMP::") and (
        name == "INCOMP::Air" or is_solution(name) == (name == f"INCOMP::{_stem(name)}")
    )
    if not doubtful and not math.isnan(ask("Tmax", usable)):
        return usable
    if "&" in name or name.startswith("REFPROP::"):
        reason = reason_for_no("D", "T", 300, "P", 1e5, usable)
        raise InputError(
            f"{key} is {shown(name)}, which CoolProp refuses: {reason}. Leave out a part that it "
            "lacks, name a solution such as INCOMP::MEG-30%, or give a table of properties"
        )
    if (meant := _meant(name)) not in (None, name):
        raise InputError(f"unknown {key} {shown(name)}. Did you mean '{meant}'?")
    if name.startswith("INCOMP::"):
        liquids = (*_listed("incompressible_list_pure"), *_listed("incompressible_list_solution"))
        raise unknown(key, name, sorted(f"INCOMP::{x}" for x in liquids))
    raise unknown(key, name, sorted(coolprop().FluidsList()))
