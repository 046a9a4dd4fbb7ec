"""Defines the command `reproduce`, which checks five published optimisation studies."""

from pathlib import Path

import click

from hxopt._papers.catalogue import PAPERS, paper_name
from hxopt._papers.experiments import Experiments
from hxopt._papers.report import report as report_on
from hxopt._papers.tables import paper_tables
from hxopt._render.html import html_page
from hxopt._util.files import write_text
from hxopt.cli import _app, _options
from hxopt.cli._terminal import print_json, show_tables


@click.command()
@click.argument("paper", required=False, help=f"{', '.join(PAPERS)}. By default all five.")
@click.option(
    "--details", is_flag=True, help="Compare every printed value, not the objective alone."
)
@_options.report
@_options.as_json
def reproduce(paper: str | None, details: bool, report: Path | None, as_json: bool) -> None:
    """Check the designs that the papers print, and run their experiments.

    The report has their figures too.
    """
    _app.check_report(report)
    papers = {}
    for name in list(PAPERS) if paper is None else [paper_name(paper)]:
        papers[name] = Experiments(name)
        if not as_json:
            show_tables(list(paper_tables(papers[name], details=details)))
    if as_json:
        print_json("reproduction", {"papers": {n: x.to_dict() for n, x in papers.items()}})
    if report is not None:
        write_text(report, html_page(report_on(papers.values(), details=details)))
