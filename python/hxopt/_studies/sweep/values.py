"""Defines `RowView`, a read-only mapping over one row of a table of numbers."""

from collections.abc import Iterator, Mapping

from hxopt._util.arrays import Array


class RowView(Mapping[str, float]):
    """A row of numbers that is read by column name. `column_indices` maps each name to its index.

    It is far quicker to make than a dict, since all the rows of a table share one `column_indices`.
    """

    __slots__ = ("column_indices", "row")

    def __init__(self, column_indices: dict[str, int], row: Array) -> None:
        self.column_indices, self.row = column_indices, row

    def __getitem__(self, name: str) -> float:
        value: float = self.row.item(self.column_indices[name])
        return value

    def __iter__(self) -> Iterator[str]:
        return iter(self.column_indices)

    def __len__(self) -> int:
        return len(self.column_indices)
