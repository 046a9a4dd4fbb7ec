"""Defines the commands that run studies: `compare`, `sweep`, `pareto` and `sensitivity`."""

import contextlib
import functools
import sys
from collections.abc import Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

import click

from hxopt._io.suites import read_suite, suite, suite_names
from hxopt._public_case import Case, compiled
from hxopt._render.workbook import require_openpyxl
from hxopt._solvers.driver import DEFAULT_EVALUATIONS
from hxopt._studies.cluster import connect
from hxopt._studies.compare.run import compare as run_comparison
from hxopt._studies.pareto.run import pareto as run_pareto
from hxopt._studies.runner import Runner
from hxopt._studies.sensitivity.run import sensitivity as run_sensitivity
from hxopt._studies.study import Findings, findings_of
from hxopt._studies.sweep.run import run_sweep
from hxopt._studies.sweep.scenarios import Scenarios
from hxopt._units.display import read_system
from hxopt._util.errors import InputError
from hxopt._util.files import atomic_write
from hxopt.cli import _app, _options
from hxopt.cli._grid import check_grid_size, read_grid
from hxopt.cli._terminal import complain, show_document

_fixed_seed = click.option("--seed", default=0, help="The seed of each search.")
_runner_options = _options.combine(
    click.option("--out", type=Path, help="Store finished work in this folder, and resume it."),
    click.option(
        "--workers", type=int, help="Local threads or processes. By default, as are worth it."
    ),
    click.option(
        "--scheduler", metavar="ADDRESS", help="Run on the Dask cluster of this scheduler."
    ),
)
_common_options = _options.combine(
    _options.report,
    _options.settings,
    _options.units,
    _options.as_json,
    click.option("--csv", "as_csv", is_flag=True, help="Print the table as CSV, in SI."),
    click.option("--xlsx", type=Path, help="Also write the table to this workbook."),
)


class _Output:
    """The output options of a study. They are checked before it runs, so a typo loses no work.

    `input_files` are the files that the study reads, which no output may replace.
    """

    def __init__(
        self,
        units: str,
        as_json: bool,
        as_csv: bool,
        xlsx: Path | None,
        report: Path | None,
        *input_files: str | Path | None,
    ) -> None:
        if as_json and as_csv:
            raise InputError("--json and --csv are both given; give one")
        self.system, self.as_json, self.as_csv = read_system(units), as_json, as_csv
        self.report, self.xlsx = _app.check_report(report, *input_files), xlsx
        if xlsx is not None:
            require_openpyxl()
            _app.check_out(xlsx, report, *input_files, text=False)

    def show(self, findings: Findings) -> None:
        """Writes the files that were asked for, and prints the findings even if writing fails."""
        try:
            if self.xlsx is not None:
                findings.write_workbook(self.xlsx)
            if self.report is not None:
                with atomic_write(self.report) as file:
                    findings.write_html(file, self.system)
        finally:
            if self.as_json or self.as_csv:
                (findings.write_json if self.as_json else findings.write_csv)(sys.stdout)
            else:
                show_document(findings.document(self.system))


def _cluster(address: str | None) -> contextlib.AbstractContextManager[Executor | None]:
    """Returns a context that gives the Dask cluster at `address`, or None without an address."""
    if address is None:
        return contextlib.nullcontext()
    return connect(address, functools.partial(complain, "note"))


def _open_cases(names: Sequence[str], settings: Sequence[str]) -> list[Case] | dict[str, Case]:
    """Opens the named cases, expanding a suite's name into its cases.

    A single suite without --set is returned as a suite, so that it keeps its known optima.
    """
    if len(names) == 1 and names[0] in suite_names() and not settings:
        return suite(names[0])
    sources = (
        source
        for name in names
        for source in (
            [f"{name}/{x}" for x in read_suite(name)["problems"]]
            if name in suite_names()
            else [name]
        )
    )
    return [_app.open_case(source, settings) for source in sources]


@click.command()
@click.argument(
    "cases",
    nargs=-1,
    required=True,
    metavar="CASE...",
    help="Files, built-in names, or a suite such as exchangers-1.",
)
@click.option(
    "--algorithm",
    multiple=True,
    metavar="NAME",
    help="As for optimize; repeat it, or list plain names: pso,de. FILE.py:FUNCTION is an outside "
    "optimiser. By default the ten other than lshade and randomsearch.",
)
@click.option("--seeds", default=30, help="How many runs of each algorithm on each case.")
@click.option("--evaluations", default=DEFAULT_EVALUATIONS, help="The budget of a run.")
@click.option(
    "--tolerance", default=0.01, help="A success comes within this fraction of the optimum."
)
@click.option("--target", metavar="VALUE", help="Or reaches this objective.")
@_options.penalty
@_options.polish
@click.option("--traces", type=Path, help="Write each run's progress as CSV, for IOHanalyzer.")
@_runner_options
@_common_options
def compare(
    cases: Sequence[str],
    algorithm: Sequence[str],
    seeds: int,
    evaluations: int,
    tolerance: float,
    target: str | None,
    penalty: float | None,
    polish: bool,
    traces: Path | None,
    out: Path | None,
    workers: int | None,
    scheduler: str | None,
    report: Path | None,
    settings: Sequence[str],
    units: str,
    as_json: bool,
    as_csv: bool,
    xlsx: Path | None,
) -> None:
    """Compare algorithms at equal budgets, over many seeds."""
    output = _Output(units, as_json, as_csv, xlsx, report, *cases)
    _app.check_out(traces, report, xlsx, *cases)
    loaded = _open_cases(cases, settings)
    # With a colon, commas separate one algorithm's parameters. Otherwise they separate algorithms.
    names = [name for text in algorithm for name in ([text] if ":" in text else text.split(","))]
    with _cluster(scheduler) as executor:
        study = run_comparison(
            loaded,
            list(map(_app.read_algorithm_or_function, names)) or None,
            seeds=seeds,
            evaluations=evaluations,
            tolerance=tolerance,
            target=target and _app.read_value(target),
            penalty=penalty,
            polish=polish,
            traces=traces,
            executor=executor,
            workers=workers,
            out=out,
        )
    output.show(findings_of(study))


@click.command()
@_options.case
@_options.table("A CSV file or a workbook with a scenario in each row.")
@click.option(
    "--vary",
    multiple=True,
    metavar="KEY=VALUES",
    help="A,B,C or LOW..HIGH:COUNT. Repeat it for a grid.",
)
@_options.algorithm
@_options.evaluations
@_fixed_seed
@_runner_options
@_options.table_format
@_common_options
def sweep(
    case: str,
    table: Path | None,
    vary: Sequence[str],
    algorithm: str,
    evaluations: int | None,
    seed: int,
    out: Path | None,
    workers: int | None,
    scheduler: str | None,
    decimal: str | None,
    encoding: str | None,
    report: Path | None,
    settings: Sequence[str],
    units: str,
    as_json: bool,
    as_csv: bool,
    xlsx: Path | None,
) -> None:
    """Optimise again for each scenario of a grid or a table."""
    output = _Output(units, as_json, as_csv, xlsx, report, case, table)
    check_grid_size(vary)
    scenarios = Scenarios(_app.open_case(case, settings))
    if table is not None:
        scenarios.add_table(table, _app.read_decimal(decimal), encoding)
    scenarios.add_grid(read_grid(scenarios.case, "--vary", vary))
    rule = _app.read_algorithm(algorithm)
    with _cluster(scheduler) as executor:
        findings = run_sweep(
            scenarios, rule, evaluations, seed, Runner(executor, workers, out, progress=None)
        )
    output.show(findings)
    if findings.errors:
        raise InputError(f"{findings.errors:,} of the scenarios have bad input; 'remark' says what")


@click.command()
@_options.case
@click.argument(
    "first", default="area", help="An output, or min:OUTPUT or max:OUTPUT. By default the area."
)
@click.argument("second", required=False, help="By default the case's objective.")
@click.option("--points", default=20, help="How many designs.")
@_options.algorithm
@_options.evaluations
@_fixed_seed
@_common_options
def pareto(
    case: str,
    first: str,
    second: str | None,
    points: int,
    algorithm: str,
    evaluations: int | None,
    seed: int,
    report: Path | None,
    settings: Sequence[str],
    units: str,
    as_json: bool,
    as_csv: bool,
    xlsx: Path | None,
) -> None:
    """Trace the trade-off between two outputs."""
    output = _Output(units, as_json, as_csv, xlsx, report, case)
    loaded = _app.open_case(case, settings)
    study = run_pareto(
        loaded,
        first,
        second or compiled(loaded).goal(),
        points=points,
        algorithm=_app.read_algorithm(algorithm),
        evaluations=evaluations,
        seed=seed,
    )
    output.show(findings_of(study))
    if not study.rows:
        sys.exit(_app.INFEASIBLE)


@click.command()
@_options.case
@_options.names("--outputs", "By default the objective, and those with a limit.", "A,B|all")
@click.option(
    "--over",
    multiple=True,
    metavar="KEY[=VALUES]",
    help="Map over this input; give it once or twice.",
)
@click.option(
    "--scatter",
    multiple=True,
    metavar="KEY=SD",
    help='Find how likely each limit is to hold, as with correlations="15 %".',
)
@click.option("--samples", default=100_000, help="Of that scatter.")
@click.option("--seed", default=0, help="Of those samples.")
@_common_options
def sensitivity(
    case: str,
    outputs: list[str] | None,
    over: Sequence[str],
    scatter: Sequence[str],
    samples: int,
    seed: int,
    report: Path | None,
    settings: Sequence[str],
    units: str,
    as_json: bool,
    as_csv: bool,
    xlsx: Path | None,
) -> None:
    """Show how the outputs respond to each input, at the optimum or at a saved result's design."""
    output = _Output(units, as_json, as_csv, xlsx, report, case)
    loaded, design = _app.open_case_and_design(case, settings)
    check_grid_size(over)
    axes: dict[str, Any] = {}
    for text in over:
        axes |= (
            read_grid(loaded, "--over", [text]) if "=" in text else dict.fromkeys(text.split(","))
        )
    wanted = "all" if outputs == ["all"] else outputs
    spreads = _app.read_settings("--scatter", scatter) or None
    study = run_sensitivity(
        loaded, design, outputs=wanted, over=axes, scatter=spreads, samples=samples, seed=seed
    )
    output.show(findings_of(study))
