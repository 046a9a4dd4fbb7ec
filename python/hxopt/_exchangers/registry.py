"""The presentation of each exchanger. One that is not listed gets the plain data sheet."""

from collections.abc import Mapping
from dataclasses import replace

from hxopt._case.model import CompiledModel
from hxopt._exchangers import plate_fin, shell_and_tube
from hxopt._exchangers.presentation import Presentation
from hxopt._problem.limits import Margin
from hxopt._util.names import match

PRESENTATIONS = {
    "plate-fin": plate_fin.PRESENTATION,
    "shell-and-tube": shell_and_tube.PRESENTATION,
}


def presentation_of(model: CompiledModel) -> Presentation:
    return PRESENTATIONS.get(model.spec.schema.name, Presentation())


def template(exchanger: str) -> str:
    """The text of a commented case to start from."""
    paths = {name: x.template for name, x in PRESENTATIONS.items() if x.template}
    return paths[match("exchanger", exchanger, list(paths))].read_text(encoding="utf-8")


def exchanger_advice(
    model: CompiledModel, margin: Margin, rating: Mapping[str, float]
) -> list[str]:
    """The exchanger's advice on a broken limit, at the operating point that the limit is for."""
    point, output = model.spec.schema.split(margin.output)
    prefix = f"{point}."
    at_point = {k.removeprefix(prefix): x for k, x in rating.items() if k.startswith(prefix)}
    advise = presentation_of(model).advice
    return advise(model.spec.at(point), replace(margin, output=output), {**rating, **at_point})
