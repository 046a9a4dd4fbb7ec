"""Matches the column headings of a table to the keys of a case.

It also warns of headings that look like misspelt keys, and recognises the output columns of a table
that hxopt has rated before, so that they are not read as inputs.
"""

import contextlib
import difflib
import functools
import itertools
import re
from collections.abc import Collection, Mapping

from hxopt._case.schema import SIDES
from hxopt._io.keys import read_key
from hxopt._problem.derivatives import split_derivative
from hxopt._problem.limits import LIMIT_SIDES
from hxopt._public_case import Case, compiled
from hxopt._tables.source import Columns, Vocabulary
from hxopt._units.measure import Measure
from hxopt._units.reading import converts, split_heading
from hxopt._util.errors import InputError, short_repr, warn
from hxopt._util.names import normalise

#: The columns that follow the outputs in a rated table.
STATUS_COLUMNS = ("feasible", "remark")
#: The prefix for an output's heading if the table already has a column of that name.
RATED_PREFIX = "rated_"
#: A rated table may end in an empty column whose heading is this text and the name of the first
#: output. It is added only if the other headings do not show where the user's columns end.
FIRST_OUTPUT_MARKER = "outputs start at "

#: The words with which plant logs head the usual columns. For each input, a heading must have a
#: word of the first set, and may have words of the second.
_STREAM_WORDS = {
    "mass_flow": ({"flow", "flowrate", "massflow", "m", "mdot"}, {"mass", "rate", "in", "inlet"}),
    "inlet_temperature": ({"t", "tin", "temp", "temperature"}, {"in", "inlet"}),
    "inlet_pressure": ({"p", "pin", "press", "pressure"}, {"in", "inlet"}),
}


def normalise_heading(name: str) -> str:
    """Normalises a name for comparison with headings: "Hot.Mass Flow" becomes "hot_mass_flow"."""
    return normalise(name).replace(".", "_")


class Headings(Vocabulary):
    """Tells the table reader which headings name the inputs, options and limits of a case."""

    subject = "an input, such as hot.mass_flow or economics.area_price"

    def __init__(
        self, case: Case, given: Collection[str] = (), unknown: Collection[str] = ()
    ) -> None:
        """`given` and `unknown` are for a table whose rows are solved for unknown inputs.

        Columns may then hold targets for the `given` outputs, and those of `unknown` inputs are
        ignored.
        """
        self._case, self._schema = case, compiled(case).spec.schema
        self._given, self._unknown = given, unknown
        inputs = self._schema.inputs
        limits = (f"limits.{name}.{side}" for name in case.outputs for side in LIMIT_SIDES)
        # The key for each normalised heading, so that "hot mass flow" will do for hot.mass_flow.
        self._keys = {
            normalise_heading(x): x
            for x in (*inputs, *self._schema.material_name_keys, *self._schema.option_keys, *limits)
        }
        self._keys |= {f"design_{name}": name for name in inputs if "." not in name}
        self._keys |= {normalise_heading(name): name for name in given}
        self._keys = {heading: key for heading, key in self._keys.items() if key not in unknown}
        self._cached_key = functools.lru_cache(maxsize=4096)(self._find_key)

    def key(self, heading: str) -> str | None:
        return self._cached_key(heading)

    def _find_key(self, heading: str) -> str | None:
        if len(heading) > 200 or not re.search("[A-Za-z]", heading):
            return None
        name = split_heading(heading)[0]
        if found := self._keys.get(normalise_heading(name)) or self._keys.get(
            normalise_heading(self._schema.canonical_key(name))
        ):
            return found
        if normalise(name).endswith((".min", ".max", "imize")):  # minimize or maximize
            with contextlib.suppress(InputError):
                return read_key(self._case, name)[0]
        return None

    def measure(self, key: str) -> Measure | None:
        if key in self._given:
            return compiled(self._case).measure(key)
        return read_key(self._case, key)[1]

    def is_count(self, key: str) -> bool:
        """Whether `key` is an input that must be a whole number."""
        entry = self._schema.inputs.get(key)
        return entry is not None and entry.domain.whole and key not in self._given

    def is_unit(self, text: str) -> bool:
        """Whether `text` seems to be meant as a unit, even a misspelt or unsuitable one."""
        units = {"kg", *(spec.unit for spec in self._schema.inputs.values())}
        return bool(text) and ("/" in text or any(converts(text, unit) for unit in units))

    def earlier_outputs(self, headings: list[str]) -> set[int]:
        """Returns the indices of the columns that hxopt wrote when it rated this table before.

        Some outputs have the name of an input, as tube_count does. They were computed from the
        inputs of that earlier rating, so they must not be read as inputs.
        """
        written_names = [split_heading(heading)[0] for heading in headings]
        names = [re.sub(f"^({RATED_PREFIX})+", "", name) for name in written_names]
        earlier: set[int] = set()
        # The outputs of each earlier rating end at a pair of status columns.
        for end in (
            i for i, pair in enumerate(itertools.pairwise(names)) if pair == STATUS_COLUMNS
        ):
            after = end + len(STATUS_COLUMNS)
            marker = "".join(written_names[after : after + 1])
            if (
                marker.startswith(FIRST_OUTPUT_MARKER)
                and (first := marker.removeprefix(FIRST_OUTPUT_MARKER)) in written_names
            ):
                earlier.update(range(written_names.index(first), after + 1))
            else:
                earlier.update(range(self._likely_first_output(headings, names, end), after))
        return earlier

    def _likely_first_output(self, headings: list[str], names: list[str], end: int) -> int:
        """Guesses the index at which the run of output columns before the column `end` starts."""
        start = end
        while start and self._is_output(name := names[start - 1]) and name not in names[start:end]:
            start -= 1
        while start < end and self.key(headings[start]):  # leading inputs are taken as the user's
            start += 1
        return start

    def _is_output(self, name: str) -> bool:
        """Whether a rating could have written the column `name`, as an output or a derivative."""
        case = self._case
        return name not in case.variables and (name in case.outputs or bool(split_derivative(name)))

    def _warn_of_earlier_outputs(self, headings: list[str], columns: Columns) -> None:
        """Warns of columns that could be either inputs or the outputs of an earlier rating."""
        if not (earlier := self.earlier_outputs(headings)):
            return
        taken = {index for index, _ in columns.values()}
        if unread := [headings[i] for i in sorted(earlier - taken) if self.key(headings[i])]:
            more = f" and {len(unread) - 1} more like it" if len(unread) > 1 else ""
            warn(
                f"column {short_repr(unread[0])}{more} came from an earlier rating, and so is not "
                "read; to give such a column as an input, move it in front of the outputs"
            )
        if any(heading.startswith(FIRST_OUTPUT_MARKER) for heading in headings):
            return
        spec = compiled(self._case).spec
        for key, (index, _) in columns.items():
            # If the case does not give this input, an earlier rating may have computed it.
            derived = spec.input_range(key) is None and key not in self._given
            if (
                derived
                and index < max(earlier)
                and self._is_output(split_heading(headings[index])[0])
            ):
                warn(
                    f"column {short_repr(headings[index])} is read as an input; if it came from an "
                    "earlier rating, delete it"
                )

    def columns(self, headings: list[str]) -> Columns:
        columns: Columns = {}
        earlier = self.earlier_outputs(headings)
        for index, heading in enumerate(headings):
            name, unit = split_heading(heading)
            if index in earlier and name not in self._given:
                continue
            if (key := self.key(heading)) is None:
                if name.lower().startswith(("limits.", "model.")):
                    read_key(self._case, name)  # a misspelt key, and no column of the user's own
                continue
            if (key := self._schema.key_for_unit(key, unit)) in columns:
                raise InputError(f"two columns give {key}; keep one")
            columns[key] = index, unit
        return columns

    def warn_of_near_misses(
        self, headings: list[str], columns: Columns, known: Collection[str]
    ) -> None:
        """Warns of each unread column whose heading resembles an input or a limit.

        A misspelt column would otherwise be ignored silently, and the case's value used. `known`
        names columns that are expected to be unread, and cause no warning.
        """
        self._warn_of_earlier_outputs(headings, columns)
        known = {*map(normalise_heading, (*known, *self._unknown))}
        given = {*columns, *self._unknown} & self._schema.inputs.keys()
        given |= {other for name in given for other in self._schema.alternatives(name)}
        absent = {
            normalise_heading(name): name for name in self._schema.inputs if name not in given
        }
        limits = {
            normalise_heading(x.output): key
            for x in compiled(self._case).stated_limits
            if (key := f"limits.{x.output}.{x.side}") not in columns
        }
        taken = {index for index, _ in columns.values()} | self.earlier_outputs(headings)
        for index, heading in enumerate(headings):
            name = normalise_heading(split_heading(heading)[0])
            if index in taken or name in known:
                continue
            if meant := limits.get(name) or _likely_input(name, absent):
                warn(f"column {short_repr(heading)} is not read. Did you mean '{meant}'?")


def _likely_input(name: str, inputs: Mapping[str, str]) -> str | None:
    """Returns the input that the heading `name` probably stands for, or None.

    `name` and the keys of `inputs` must have been normalised by `normalise_heading`.
    """
    words = set(name.split("_"))
    candidates = (
        *difflib.get_close_matches(name, inputs, n=1, cutoff=0.85),
        *(x for x in inputs if x in name),
        *(x for x, key in inputs.items() if key.endswith(f".{name}")),  # without its table
        *(
            f"{side}_{key}"
            for key, (needed, optional) in _STREAM_WORDS.items()
            for side in SIDES
            if side in words and words & needed and words <= {side, "side", *needed, *optional}
        ),
    )
    return next((inputs[x] for x in candidates if x in inputs), None)
