"""Holds the template, sketch and data sheet charts for plate-fin exchangers."""

from pathlib import Path

from hxopt._exchangers.plate_fin.fin_factors import fin_factor_charts
from hxopt._exchangers.plate_fin.sketch import draw_core
from hxopt._exchangers.presentation import DataSheetParts, Presentation

PRESENTATION = Presentation(
    template=Path(__file__).with_name("template.toml"),
    sketch=draw_core,
    data_sheet=lambda rated: DataSheetParts(further_charts=fin_factor_charts(rated)),
)
