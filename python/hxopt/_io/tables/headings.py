"""Which of a case's keys the headings of a table name."""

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
from hxopt._util.errors import InputError, shown, warn
from hxopt._util.names import tidy

#: The columns that follow the outputs in a rated table.
VERDICT = ("feasible", "remark")
#: It goes in front of the name of an output that the table has a column for already.
RATED = "rated_"
#: It starts the heading of an empty last column, where the other headings do not show which columns
#: are the user's.
FIRST_OUTPUT = "outputs start at "

#: How plant logs head the usual columns: the words of which one is needed, and those that may come.
_STREAM_WORDS = {
    "mass_flow": ({"flow", "flowrate", "massflow", "m", "mdot"}, {"mass", "rate", "in", "inlet"}),
    "inlet_temperature": ({"t", "tin", "temp", "temperature"}, {"in", "inlet"}),
    "inlet_pressure": ({"p", "pin", "press", "pressure"}, {"in", "inlet"}),
}


def flat(name: str) -> str:
    return tidy(name).replace(".", "_")


class Headings(Vocabulary):
    subject = "an input, such as hot.mass_flow or economics.area_price"

    def __init__(
        self, case: Case, given: Collection[str] = (), unknown: Collection[str] = ()
    ) -> None:
        """The columns may also hold the `given` outputs, and do not hold the `unknown` inputs."""
        self._case, self._schema = case, compiled(case).spec.schema
        self._given, self._unknown = given, unknown
        inputs = self._schema.inputs
        limits = (f"limits.{name}.{side}" for name in case.outputs for side in LIMIT_SIDES)
        # "hot mass flow" will do for hot.mass_flow.
        self._keys = {
            flat(x): x
            for x in (*inputs, *self._schema.named_keys, *self._schema.option_keys, *limits)
        }
        self._keys |= {f"design_{name}": name for name in inputs if "." not in name}
        self._keys |= {flat(name): name for name in given}
        self._keys = {heading: key for heading, key in self._keys.items() if key not in unknown}
        self._remembered = functools.lru_cache(maxsize=4096)(self._key)

    def key(self, heading: str) -> str | None:
        return self._remembered(heading)

    def _key(self, heading: str) -> str | None:
        if len(heading) > 200 or not re.search("[A-Za-z]", heading):
            return None
        name = split_heading(heading)[0]
        if found := self._keys.get(flat(name)) or self._keys.get(
            flat(self._schema.plain_key(name))
        ):
            return found
        if tidy(name).endswith((".min", ".max", "imize")):
            with contextlib.suppress(InputError):
                return read_key(self._case, name)[0]
        return None

    def measure(self, key: str) -> Measure | None:
        if key in self._given:
            return compiled(self._case).measure(key)
        return read_key(self._case, key)[1]

    def is_count(self, key: str) -> bool:
        entry = self._schema.inputs.get(key)
        return entry is not None and entry.domain.whole and key not in self._given

    def is_unit(self, text: str) -> bool:
        """Whether it is meant as one, even if it is misspelt or of the wrong kind."""
        units = {"kg", *(spec.unit for spec in self._schema.inputs.values())}
        return bool(text) and ("/" in text or any(converts(text, unit) for unit in units))

    def earlier_outputs(self, headings: list[str]) -> set[int]:
        """The columns that hxopt wrote when it rated this table before. Some are named like inputs,
        as tube_count is, but they follow from the inputs of that time and must not be read.
        """
        given = [split_heading(heading)[0] for heading in headings]
        names = [re.sub(f"^({RATED})+", "", name) for name in given]
        earlier: set[int] = set()
        for end in (i for i, pair in enumerate(itertools.pairwise(names)) if pair == VERDICT):
            after = end + len(VERDICT)
            note = "".join(given[after : after + 1])
            if (
                note.startswith(FIRST_OUTPUT)
                and (first := note.removeprefix(FIRST_OUTPUT)) in given
            ):
                earlier.update(range(given.index(first), after + 1))
            else:
                earlier.update(range(self._likely_first_output(headings, names, end), after))
        return earlier

    def _likely_first_output(self, headings: list[str], names: list[str], end: int) -> int:
        """Of those that end before the column `end`."""
        start = end
        while start and self._is_output(name := names[start - 1]) and name not in names[start:end]:
            start -= 1
        while start < end and self.key(headings[start]):  # the last of the user's own columns
            start += 1
        return start

    def _is_output(self, name: str) -> bool:
        case = self._case
        return name not in case.variables and (name in case.outputs or bool(split_derivative(name)))

    def _warn_of_earlier_outputs(self, headings: list[str], columns: Columns) -> None:
        if not (earlier := self.earlier_outputs(headings)):
            return
        taken = {index for index, _ in columns.values()}
        if unread := [headings[i] for i in sorted(earlier - taken) if self.key(headings[i])]:
            more = f" and {len(unread) - 1} more like it" if len(unread) > 1 else ""
            warn(
                f"column {shown(unread[0])}{more} came from an earlier rating, and so is not read; "
                "to give such a column as an input, move it in front of the outputs"
            )
        if any(heading.startswith(FIRST_OUTPUT) for heading in headings):
            return
        spec = compiled(self._case).spec
        for key, (index, _) in columns.items():
            derived = spec.span(key) is None and key not in self._given
            if (
                derived
                and index < max(earlier)
                and self._is_output(split_heading(headings[index])[0])
            ):
                warn(
                    f"column {shown(headings[index])} is read as an input; if it came from an "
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
        """A misspelt column would be kept as the user's own, and the case's value used. The `known`
        names are those of columns that are expected not to be read.
        """
        self._warn_of_earlier_outputs(headings, columns)
        known = {*map(flat, (*known, *self._unknown))}
        given = {*columns, *self._unknown} & self._schema.inputs.keys()
        given |= {other for name in given for other in self._schema.other_ways(name)}
        absent = {flat(name): name for name in self._schema.inputs if name not in given}
        limits = {
            flat(x.output): key
            for x in compiled(self._case).stated_limits
            if (key := f"limits.{x.output}.{x.side}") not in columns
        }
        taken = {index for index, _ in columns.values()} | self.earlier_outputs(headings)
        for index, heading in enumerate(headings):
            name = flat(split_heading(heading)[0])
            if index in taken or name in known:
                continue
            if meant := limits.get(name) or _likely_input(name, absent):
                warn(f"column {shown(heading)} is not read. Did you mean '{meant}'?")


def _likely_input(name: str, inputs: Mapping[str, str]) -> str | None:
    """The input that a heading may stand for. `name` and the keys of `inputs` are `flat`."""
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
