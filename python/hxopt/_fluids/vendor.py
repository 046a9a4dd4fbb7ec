"""Reads a fluid's properties from a table in the case, such as ``[hot.properties]``.

The table lists them at a few temperatures, as a vendor's data sheet does. It is checked, and then
interpolated into a `FluidTable`.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeAlias, cast

import numpy as np

from hxopt import _core
from hxopt._fluids.plausible import MIN_METAL_CONDUCTIVITY
from hxopt._fluids.table import KNOTS, FluidTable
from hxopt._units.measure import Measure, quantity
from hxopt._util.arrays import Array
from hxopt._util.errors import InputError, check_count, short_repr, unknown_name

#: Maps each column's key to its values in SI, by rising temperature. A constant has one value.
Properties: TypeAlias = Mapping[str, tuple[float, ...]]
#: Gives the measure of an input, from a name such as "hot.density".
InputMeasure: TypeAlias = Callable[[str], Measure]

_MAX_ROWS = 10_000
_COLUMNS = ("temperature", "specific_heat", "density", "viscosity", "conductivity")
_KINEMATIC = "kinematic_viscosity"
_MIN_WALTHER_VISCOSITY = 2e-6  # m2/s; below this, Walther's equation needs further terms
_MIN_OIL_VISCOSITY = 1e-5  # m2/s; a liquid that is more viscous than this is taken for an oil
_MAX_DENSITY_IN_GRAMS = 3  # a density below this may be that of a liquid in g/cm3
_MAX_DENSITY_RATIO = 8  # from one row to the next; CO2 near its critical point stays below it


def _measures(input_measure: InputMeasure, side: str) -> dict[str, Measure]:
    """Returns the measure of each column, taken from the stream's input for the same quantity."""
    inputs = {key: key for key in (*_COLUMNS, _KINEMATIC)} | {"temperature": "inlet_temperature"}
    measures = {key: input_measure(f"{side}.{name}") for key, name in inputs.items()}
    # A viscosity above 20 with no unit was probably meant in cP, and is refused.
    return measures | {"viscosity": replace(measures["viscosity"], high=20, likelier_units=("cP",))}


def _read_column(key: str, given: object, measure: Measure) -> tuple[float, ...]:
    """Returns a column in SI. `given` is a list of values, or one value for a constant."""
    read = measure.read_positive
    if not isinstance(given, list | tuple) and not np.ndim(np.array(given, dtype=object)):
        return (read(key, given),)
    items: list[object] = list(cast(Iterable[object], given))
    check_count(f"the number of values in {key}", len(items), low=1, high=_MAX_ROWS)
    return tuple(read(f"row {row} of {key}", item) for row, item in enumerate(items, 1))


def read_properties(input_measure: InputMeasure, side: str, given: object) -> Properties:
    """Checks the table of properties of one side, and returns it in SI, sorted by temperature."""
    path, measures = f"{side}.properties", _measures(input_measure, side)
    if not isinstance(given, Mapping):
        raise InputError(f"{path} is {short_repr(given)}; it must be a table, [{path}]")
    if "prandtl" in given:
        raise InputError(f"{path} has prandtl; a table takes conductivity in its place")
    for key in given:
        if key not in measures:
            raise unknown_name("key", f"{path}.{key}", (f"{path}.{name}" for name in measures))
    if "viscosity" in given and _KINEMATIC in given:
        raise InputError(f"{path} has both viscosity and {_KINEMATIC}; give one")
    for key in _COLUMNS:
        if key not in given and (key != "viscosity" or _KINEMATIC not in given):
            raise InputError(f"{path}.{key} is missing; the table needs {', '.join(_COLUMNS)}")
    columns = {key: _read_column(f"{path}.{key}", x, measures[key]) for key, x in given.items()}

    rows = len(temperatures := columns["temperature"])
    if rows < 2 or (np.diff(sorted(temperatures)) < 1e-3).any():
        raise InputError(
            f"{path}.temperature is {short_repr(given['temperature'])}; it must list at least two "
            "temperatures, and none twice"
        )
    for key, values in columns.items():
        if len(values) not in (1, rows):
            raise InputError(
                f"{path}.{key} has {len(values)} values; it must have one for each of the {rows} "
                "temperatures, or one for all"
            )
    order = np.argsort(temperatures)
    return {key: x if len(x) == 1 else tuple(x[i] for i in order) for key, x in columns.items()}


def properties_for_case_file(
    input_measure: InputMeasure, side: str, properties: Properties
) -> dict[str, Any]:
    """Returns `properties` in the form for a case file, which `read_properties` reads back."""
    measures = _measures(input_measure, side)
    lists = {
        key: list(map(measures[key].for_case_file, values)) for key, values in properties.items()
    }
    return {key: values if len(values) > 1 else values[0] for key, values in lists.items()}


def _viscosity(T: Array, given_T: Array, kinematic: Array, density: Array, liquid: bool) -> Array:
    """Returns the dynamic viscosity at the temperatures `T`.

    `kinematic` and `density` are the values at `given_T`. Between those temperatures the viscosity
    follows the usual law for an oil, another liquid or a gas.
    """
    if liquid and kinematic.min() >= _MIN_WALTHER_VISCOSITY:
        # Walther: log log(nu / cSt + 0.7) is linear in log T, as on ASTM's chart for oils.
        line = np.interp(np.log(T), np.log(given_T), np.log(np.log(1e6 * kinematic + 0.7)))
        return 1e-6 * (np.exp(np.exp(line)) - 0.7) * np.interp(T, given_T, density)
    # Andrade: log mu is linear in 1 / T. For a gas it is linear in log T.
    scale = (lambda x: -1 / x) if liquid else np.log
    return np.asarray(np.exp(np.interp(scale(T), scale(given_T), np.log(kinematic * density))))


def _check_one_phase(side: str, T: Array, density: Array) -> None:
    """Raises if the density jumps between two rows as it does on boiling.

    The test uses density times temperature, which is about constant for a gas, and changes little
    for a liquid.
    """
    change = abs(np.diff(np.log(density * T)))
    if change.max() > np.log(_MAX_DENSITY_RATIO):
        i = int(change.argmax())
        raise InputError(
            f"{side}.properties.density goes from {density[i]:g} kg/m^3 at {quantity(T[i], 'K')} "
            f"to {density[i + 1]:g} at {quantity(T[i + 1], 'K')}; the rows must all be of one "
            "phase, since hxopt cannot rate condensing or boiling"
        )


def _liquid_warning(side: str, T: Array, cp: Array, kinematic: Array) -> str:
    """Returns a warning if the properties are unlike those of any ordinary liquid, or else ""."""
    path = f"[{side}.properties]"
    if (kinematic[1:] > 1.1 * kinematic[:-1]).any():
        return f"in {path} the viscosity rises with the temperature, but a liquid's falls"
    if np.ptp(T) > 20 and kinematic.min() > max(_MIN_OIL_VISCOSITY, 5 * np.ptp(kinematic)):
        return f"in {path} the viscosity hardly varies, but an oil's halves in about 15 K"
    if (abs(np.diff(np.log(cp))) > np.log(3)).any():
        return f"in {path} the specific heat changes over threefold from one row to the next"
    return ""


def _gas_warning(side: str, density: Array, kinematic: Array) -> str:
    """Returns a warning if the gas seems to be a liquid with its density in g/cm3, or else ""."""
    if density.max() < _MAX_DENSITY_IN_GRAMS and kinematic[-1] < 0.9 * kinematic[0]:
        return (
            f"in [{side}.properties] the density is {density[0]:g} kg/m3, as for a gas, but the "
            f'viscosity falls as a liquid\'s does. Did you mean "{density[0]:g} g/cm3"?'
        )
    return ""


def interpolate_properties(side: str, properties: Properties, stated_phase: str) -> FluidTable:
    """Interpolates a case's table of properties onto the fine grid that the core needs.

    If `stated_phase` is "inferred", the mean density decides between liquid and gas.
    """
    given_T = np.array(properties["temperature"])
    given = {key: np.broadcast_to(values, given_T.shape) for key, values in properties.items()}
    _check_one_phase(side, given_T, given["density"])
    liquid = stated_phase == "liquid"
    if stated_phase == "inferred":
        liquid = bool(given["density"].mean() >= _core.MIN_LIQUID_DENSITY)
    grid = np.geomspace(given_T[0], given_T[-1], KNOTS)
    # Leave out grid points within 1e-6 K of a given temperature.
    is_new = np.diff(np.searchsorted(given_T, [grid - 1e-6, grid + 1e-6]), axis=0)[0] == 0
    T = np.union1d(given_T, grid[is_new])
    cp, density, conductivity = (
        np.interp(T, given_T, given[key]) for key in ("specific_heat", "density", "conductivity")
    )
    if not liquid:  # the volume of a gas is linear in T
        density = 1 / np.interp(T, given_T, 1 / given["density"])
    kinematic = given[_KINEMATIC] if _KINEMATIC in given else given["viscosity"] / given["density"]
    viscosity = _viscosity(T, given_T, kinematic, given["density"], liquid)
    enthalpy = np.append(0, np.cumsum((cp[1:] + cp[:-1]) / 2 * np.diff(T)))
    why_coldest, why_hottest = (
        f"the end of [{side}.properties], {quantity(end, 'K')}" for end in given_T[[0, -1]]
    )
    if (least := given["conductivity"].min()) > MIN_METAL_CONDUCTIVITY:
        caution = (
            f"in [{side}.properties] the conductivity is {least:g} W/(m K), as for a liquid metal, "
            f'which the correlations do not cover. Did you mean "{least:g} mW/(m K)"?'
        )
    elif liquid:
        caution = _liquid_warning(side, given_T, given["specific_heat"], kinematic)
    else:
        caution = _gas_warning(side, given["density"], kinematic)
    return FluidTable(
        liquid,
        why_coldest,
        why_hottest,
        T,
        enthalpy,
        cp,
        density,
        viscosity,
        conductivity,
        caution=caution,
    )
