"""Converts the cells of a table to values in SI for the keys of a case."""

from collections.abc import Iterable

import numpy as np

from hxopt._io.tables.headings import Headings
from hxopt._tables.numbers import parse_column, plain_number
from hxopt._tables.reader import Piece, Reader
from hxopt._units.reading import Conversion
from hxopt._util.arrays import Array
from hxopt._util.errors import InputError, error_prefix, short_repr


class InputReader:
    """Reads the input columns of one table, with its decimal mark and its headings' units."""

    def __init__(self, reader: Reader, headings: Headings) -> None:
        self._reader = reader
        #: The measure of each key that has a column, or None if its values are words.
        self.measures = {key: headings.measure(key) for key in reader.columns}
        self._counts = set(filter(headings.is_count, reader.columns))
        self._conversions: dict[str, Conversion] = {}
        for key, (index, unit) in reader.columns.items():
            if unit and (measure := self.measures[key]):
                with error_prefix(f"column {short_repr(reader.headings[index])}"):
                    self._conversions[key] = measure.conversion(unit)

    def value(self, key: str, row: list[str]) -> float | str:
        """Reads and checks one cell. Returns a number in SI, an option's index, or a word.

        A unit in the cell takes precedence over the unit in the heading.
        """
        index, unit = self._reader.columns[key]
        if not (cell := row[index].strip()):
            raise InputError(f"{key} is empty; give it a value")
        if (measure := self.measures[key]) is None:
            return cell
        if measure.labels:  # an option
            return measure.read(key, cell).value
        with error_prefix(key):
            text = plain_number(row[index], self._reader.decimal)
        value, bare = measure.read(key, text)  # `bare`: the cell has no unit
        if bare and unit:
            value = measure.read(key, f"{text} {unit}").value
        elif bare:
            measure.check_plausible(key, value)
        if key in self._counts and not value.is_integer():
            raise InputError(f"{key} is {cell}; it must be a whole number")
        return value

    def read(self, piece: Piece, keys: Iterable[str]) -> dict[str, Array]:
        """Returns the columns of `keys` as arrays in SI.

        `piece` is a block of the table's rows. Each column is parsed at once if possible, and only
        suspect cells go through the slower `value`. A bad cell becomes NaN, and its error is added
        to ``piece.row_errors``.
        """
        columns = {}
        for key in keys:
            index, measure = self._reader.columns[key][0], self.measures[key]
            values = parse_column([row[index] for row in piece.rows], self._reader.decimal)
            if values is None or measure is None or measure.labels:
                values, suspect = np.zeros(len(piece.rows)), np.ones(len(piece.rows), dtype=bool)
            elif key in self._conversions:
                with np.errstate(over="ignore"):
                    values = self._conversions[key].to_si(values)
                suspect = ~np.isfinite(values)
            else:
                suspect = ~(
                    (values >= measure.low) & (values <= measure.high) & np.isfinite(values)
                )
            if key in self._counts:
                suspect |= values != np.floor(values)
            for row in np.flatnonzero(suspect).tolist():
                try:
                    values[row] = self.value(key, piece.rows[row])
                except InputError as error:
                    values[row] = np.nan
                    piece.row_errors.setdefault(row, str(error))
            columns[key] = values
        return columns
