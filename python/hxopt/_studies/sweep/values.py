"""Defines `Values`, a read-only mapping over one row of a table of numbers."""

from collections.abc import Iterator, Mapping

from hxopt._util.arrays import Array


class Values(Mapping[str, float]):
    """A row of numbers that is read by column name. `places` maps each name to its index.

    It is far quicker to make than a dict, since all the rows of a table share one `places`.
    """

    __slots__ = ("places", "row")

    def __init__(self, places: dict[str, int], row: Array) -> None:
        self.places, self.row = places, row

    def __getitem__(self, name: str) -> float:
        value: float = self.row.item(self.places[name])
        return value

    def __iter__(self) -> Iterator[str]:
        return iter(self.places)

    def __len__(self) -> int:
        return len(self.places)
