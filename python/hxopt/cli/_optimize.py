from pathlib import Path
from typing import Annotated

import typer

from .. import _json, _optimize, _summary
from .._case import Case
from .._datasheet import datasheet
from .._display import System, read_system
from .._files import write_text
from .._result import Result
from . import _app
from ._terminal import say, show_tables


def show_heading(case: Case) -> None:
    say(": ".join(filter(None, (case.name, case.description))))


def exit_for(result: Result, stopped_by: str) -> None:
    if stopped_by == "interrupt":
        raise typer.Exit(_app.INTERRUPTED)
    if not result.feasible:
        raise typer.Exit(_app.INFEASIBLE)


def show_result(result: Result, system: System) -> None:
    say(
        "\n".join(_summary.verdict(result, system)), "bold green" if result.feasible else "bold red"
    )
    show_tables(_summary.result_tables(result, system))
    say(f"\n{_summary.provenance(result)}", "dim")


def optimize(
    case: _app.CaseName,
    algorithm: _app.AlgorithmName = "default",
    evaluations: _app.Evaluations = None,
    seed: _app.Seed = None,
    polish: Annotated[bool, typer.Option("--polish", help="End with the local search.")] = False,
    penalty: Annotated[
        float | None, typer.Option(help="Rank by the static penalty with this R.")
    ] = None,
    target: Annotated[
        str | None, typer.Option(metavar="VALUE", help="Stop at this objective.")
    ] = None,
    stall: Annotated[
        int | None, typer.Option(help="Stop after this many evaluations without gain.")
    ] = None,
    seconds: Annotated[float | None, typer.Option(help="Stop after this long.")] = None,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", help="Save the result as JSON.")
    ] = None,
    report: _app.Report = None,
    settings: _app.Settings = None,
    units: _app.Units = "si",
    as_json: _app.AsJson = False,
) -> None:
    """Find the best feasible design."""
    system = read_system(units)
    loaded = _app.open_case(case, settings)
    _app.check_out(out, case)
    _app.check_report(report, case, out)
    result = _optimize.optimize(
        loaded,
        _app.read_algorithm(algorithm),
        seed=seed,
        evaluations=evaluations,
        polish=polish or None,
        penalty=penalty,
        target=target and _app.read_value(target),
        stall=stall,
        seconds=seconds,
    )
    try:  # neither a full disk nor a closed pipe may cost the other its result
        if out is not None:
            result.save(out)
        if report is not None:
            write_text(report, datasheet(result, system))
    finally:
        if as_json:
            print(_json.dumps(result.to_dict()))
        else:
            show_heading(loaded)
            show_result(result, system)
    exit_for(result, result.stopped_by)
