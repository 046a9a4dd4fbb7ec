"""Defines the hooks through which an exchanger adds to reports and messages."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hxopt._case.model import CompiledModel
from hxopt._case.spec import Spec
from hxopt._problem.limits import Margin
from hxopt._render.charts import Chart
from hxopt._render.document import Form
from hxopt._units.display import System

SKETCH_LABEL = "A dimensioned sketch"


@dataclass(frozen=True)
class RatedDesign:
    """One design with its rating, from which a sketch or a data sheet is made."""

    model: CompiledModel
    #: The value of each searched variable.
    design: Mapping[str, Any]
    #: Every input that the model read, and every output, in SI.
    values: Mapping[str, float]
    #: The units in which to show them.
    system: System

    @property
    def options(self) -> dict[str, str]:
        """The value of each option, searched or not."""
        return self.model.spec.options_of(self.design)

    def text(self, name: str, value: float | None = None) -> str:
        """Formats an input or an output with its unit. `value` defaults to ``values[name]``."""
        shown = self.values[name] if value is None else value
        return self.model.measure(name).text(shown, self.system)

    def label(self, name: str, value: float | None = None) -> str:
        """Returns the label of a dimension in a sketch: `name`, with its `text` below it."""
        return f"{name}\n{self.text(name, value)}"


@dataclass(frozen=True)
class DataSheetParts:
    """What an exchanger adds to the tables and charts that every data sheet has."""

    #: Forms that open the data sheet.
    form_blocks: Sequence[Form] = ()
    #: Charts that go after the sketch and before the tables.
    leading_charts: Sequence[Chart] = ()
    #: Charts that go after the tables.
    further_charts: Sequence[Chart] = ()


@dataclass(frozen=True)
class Presentation:
    """The hooks of one exchanger. All of them are optional."""

    #: The commented case that ``hxopt new`` writes.
    template: Path | None = None
    #: Draws a design with its dimensions.
    sketch: Callable[[RatedDesign], Chart] | None = None
    data_sheet: Callable[[RatedDesign], DataSheetParts] = lambda _: DataSheetParts()
    #: Returns lines of advice on a limit that no design meets. Its arguments are the case, the
    #: margin of that limit, and the rating of the design that came nearest.
    advice: Callable[[Spec, Margin, Mapping[str, float]], list[str]] = lambda *_: []
