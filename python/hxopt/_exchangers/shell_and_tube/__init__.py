"""Holds the template, sketch, data sheet and advice for shell-and-tube exchangers."""

from pathlib import Path

from hxopt._exchangers.presentation import DataSheetParts, Presentation
from hxopt._exchangers.shell_and_tube.shells_needed import advise_on_shells
from hxopt._exchangers.shell_and_tube.sketch import draw_shell
from hxopt._exchangers.shell_and_tube.tema_sheet import TemaSheet
from hxopt._exchangers.shell_and_tube.temperatures import temperature_charts

PRESENTATION = Presentation(
    template=Path(__file__).with_name("template.toml"),
    sketch=draw_shell,
    data_sheet=lambda rated: DataSheetParts(
        form_blocks=TemaSheet(rated).form_blocks(), leading_charts=temperature_charts(rated)
    ),
    advice=advise_on_shells,
)
