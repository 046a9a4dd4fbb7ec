"""Checks the name of a CoolProp fluid, and suggests a correction for a wrong one.

It also holds the thin wrappers through which the package calls CoolProp.
"""

import math
import re
import sys
from typing import Any

from hxopt._util.errors import InputError, import_extra, short_repr, unknown_name
from hxopt._util.names import normalise

# How far mole fractions may sum from 1. It allows for the rounding in a gas analysis.
_SUM_TOLERANCE = 0.002
#: CoolProp's names of some incompressible liquids, by the names that users give them.
_EVERYDAY_NAMES = {
    "seawater": "MITSW[0.035]",
    "sea_water": "MITSW[0.035]",
    "therminol_66": "T66",
}
#: For each of CoolProp's common aqueous solutions, the names that users give its solute.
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
    """Imports and returns ``CoolProp.CoolProp``, which is an optional dependency."""
    return import_extra("CoolProp.CoolProp", "fluids", "a fluid given by name")


def props_si(*arguments: object) -> float:
    """Calls CoolProp's ``PropsSI``, and returns NaN if it fails."""
    library = coolprop()
    try:
        return float(library.PropsSI(*arguments))
    except ValueError:
        return math.nan


def failure_reason(*arguments: object) -> str:
    """Returns CoolProp's error message for a call of ``PropsSI``, or "" if the call succeeds."""
    library = coolprop()
    try:
        library.PropsSI(*arguments)
    except ValueError as error:
        return " ".join(str(error).partition(" : PropsSI(")[0].split()).rstrip(".")[:300]
    return ""


def is_mixture(name: str) -> bool:
    return "&" in name or name.lower().endswith(".mix")


def mixture_state(mixture: str) -> Any:
    """Returns CoolProp's ``AbstractState`` for a mixture, with its mole fractions set."""
    backend, _, name = mixture.rpartition("::")
    state = coolprop().AbstractState(backend or "HEOS", re.sub(r"\[[^\]]*\]", "", name))
    if fractions := re.findall(r"\[([^\]]*)\]", name):
        state.set_mole_fractions(list(map(float, fractions)))
    return state


def mixing_rules(name: str) -> str:
    """Returns a cache key that changes when the user's program changes CoolProp's mixing rules.

    The key is the mixture's pressure at one fixed state. It is "" for a pure fluid. It is also ""
    while CoolProp is not imported, since the rules cannot have been changed then.
    """
    if not is_mixture(name) or "CoolProp" not in sys.modules:
        return ""
    return repr(props_si("P", "T|gas", 400, "Dmolar", 2000, name))


def _coolprop_list(parameter: str) -> list[str]:
    return str(coolprop().get_global_param_string(parameter)).split(",")


def _base_name(name: str) -> str:
    """Returns a name without its backend and concentration: "INCOMP::MEG-30%" gives "MEG"."""
    return re.split(r"[-\[ ]", name.rpartition("::")[2])[0]


def is_solution(name: str) -> bool:
    """Whether `name` is one of CoolProp's incompressible solutions, which need a concentration."""
    if not name.startswith("INCOMP::"):
        return False
    return _base_name(name) in _coolprop_list("incompressible_list_solution")


def _normalise_fractions(key: str, name: str) -> str:
    """Checks the mole fractions in a mixture's name, and returns it with them scaled to sum to 1.

    CoolProp does not normalise them, and a sum of 0.94 can double the Prandtl number.
    """
    fractions = re.findall(r"\[([^\]]*)\]", name)
    try:
        total = math.fsum(map(float, fractions))
    except ValueError:
        total = math.nan
    if len(fractions) != name.count("&") + 1 or math.isnan(total):
        raise InputError(
            f"{key} is {short_repr(name)}; give each part of a mixture its mole fraction, as in "
            '"Nitrogen[0.79]&Oxygen[0.21]"'
        )
    if abs(total - 1) > _SUM_TOLERANCE or min(map(float, fractions)) < 0:
        raise InputError(
            f"{key} is {short_repr(name)}, whose mole fractions sum to {total:g}; they must be 0 "
            "or more, and sum to 1"
        )
    return re.sub(r"\[([^\]]*)\]", lambda found: f"[{float(found[1]) / total!r}]", name)


def _suggest_incompressible(name: str) -> str | None:
    """Returns the INCOMP liquid or solution that `name` probably means, or None.

    For example, "glycol 40%" gives "INCOMP::MEG-40%". The default concentration is 30%.
    """
    bare = name.rpartition("::")[2]
    bare = re.sub(r"(?<=[A-Za-z])(?=[\d.]+ ?%)", "-", _EVERYDAY_NAMES.get(normalise(bare), bare))
    solute, concentration = re.split(r"(?=[-\[ ][\d.]|\Z)", bare, maxsplit=1)
    for solution, solutes in _SOLUTES.items():
        if normalise(solute) in solutes:
            bare = solution + concentration
    base = _base_name(bare)
    for kind in ("pure", "solution"):
        for known in _coolprop_list(f"incompressible_list_{kind}"):
            if known.lower() == base.lower():
                concentration = bare[len(base) :].replace(" ", "-", 1).replace(" ", "") or "-30%"
                if percent := re.fullmatch(r"[-\[]([1-9][\d.]*)\]?", concentration):
                    concentration = f"-{percent[1]}%"
                return f"INCOMP::{known}{concentration if kind == 'solution' else ''}"
    return None


def _suggest_name(name: str) -> str | None:
    """Returns a name to suggest for one that CoolProp does not know or would misread, or None."""
    if normalise(name) == "steam":
        return "Water"
    if name == "INCOMP::Air":  # it would be rated as a liquid
        return "Air"
    if f"{name}.mix" in _coolprop_list("predefined_mixtures"):
        return f"{name}.mix"
    return _suggest_incompressible(name)


def checked_name(key: str, name: str) -> str:
    """Returns the name to pass to CoolProp, or raises if `name` is not a usable fluid.

    `key` is the key of the case that holds the name, for error messages.
    """
    usable = _normalise_fractions(key, name) if "&" in name else name
    # CoolProp accepts a pure liquid with a concentration, and a solution without one. Both are
    # mistakes, and so is INCOMP::Air, which would be rated as a liquid.
    misleading = name.startswith("INCOMP::") and (
        name == "INCOMP::Air" or is_solution(name) == (name == f"INCOMP::{_base_name(name)}")
    )
    if not misleading and not math.isnan(props_si("Tmax", usable)):
        return usable
    if "&" in name or name.startswith("REFPROP::"):
        reason = failure_reason("D", "T", 300, "P", 1e5, usable)
        raise InputError(
            f"{key} is {short_repr(name)}, which CoolProp refuses: {reason}. Leave out a part that "
            "it lacks, name a solution such as INCOMP::MEG-30%, or give a table of properties"
        )
    if (meant := _suggest_name(name)) not in (None, name):
        raise InputError(f"unknown {key} {short_repr(name)}. Did you mean '{meant}'?")
    if name.startswith("INCOMP::"):
        liquids = (
            *_coolprop_list("incompressible_list_pure"),
            *_coolprop_list("incompressible_list_solution"),
        )
        raise unknown_name(key, name, sorted(f"INCOMP::{x}" for x in liquids))
    raise unknown_name(key, name, sorted(coolprop().FluidsList()))
