"""Looks up the `Presentation` of an exchanger by its name.

An exchanger that is not listed here gets the generic data sheet, with no sketch or template.
"""

from collections.abc import Mapping
from dataclasses import replace

from hxopt._case.model import CompiledModel
from hxopt._exchangers import plate_fin, shell_and_tube
from hxopt._exchangers.presentation import Presentation
from hxopt._problem.limits import Margin
from hxopt._util.names import match_name

PRESENTATIONS = {
    "plate-fin": plate_fin.PRESENTATION,
    "shell-and-tube": shell_and_tube.PRESENTATION,
}


def presentation_of(model: CompiledModel) -> Presentation:
    return PRESENTATIONS.get(model.spec.schema.name, Presentation())


def template(exchanger: str) -> str:
    """Returns the text of the commented case file that ``hxopt new`` writes for an exchanger."""
    paths = {name: x.template for name, x in PRESENTATIONS.items() if x.template}
    return paths[match_name("exchanger", exchanger, list(paths))].read_text(encoding="utf-8")


def exchanger_advice(
    model: CompiledModel, margin: Margin, rating: Mapping[str, float]
) -> list[str]:
    """Returns the exchanger's advice on a broken limit.

    If the limit belongs to an operating point, the advice uses that point's inputs and outputs.
    """
    point, output = model.spec.schema.split(margin.output)
    prefix = f"{point}."
    at_point = {k.removeprefix(prefix): x for k, x in rating.items() if k.startswith(prefix)}
    advise = presentation_of(model).advice
    return advise(
        model.spec.at_point(point), replace(margin, output=output), {**rating, **at_point}
    )
