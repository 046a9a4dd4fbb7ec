"""Builds the tables that set our values beside those that a paper prints."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from hxopt._papers.designs import INFEASIBLE, PublishedDesign
from hxopt._papers.experiments import Experiments
from hxopt._papers.runs import SEEDS, Run
from hxopt._public_case import Case, compiled
from hxopt._render.document import Table, heading
from hxopt._results.proof import bound_statement
from hxopt._units.display import number
from hxopt._units.reading import conversion, split_heading

#: A leading ">" in a heading aligns its column right.
_SCORE_HEADINGS = (">feasible", ">best", ">median", ">printed")


def _in_unit(case: Case, values: Mapping[str, float], name: str, unit: str) -> str:
    """Formats the SI value `values[name]` in `unit`. Returns "" if there is no such value."""
    if name not in values:
        return ""
    si_unit = compiled(case).measure(name).unit
    return number(conversion(unit or si_unit, si_unit).from_si(values[name]))


def _rated_cell(entry: PublishedDesign, name: str) -> str:
    """Our value of a printed quantity, in the printed unit."""
    return _in_unit(entry.case, entry.rating, name, entry.printed[name].unit)


def _best_cell(run: Run) -> str:
    """Formats the objective of a run's best seed, and says if it is infeasible."""
    return number(run.best_result.objective, digits=6) + (
        "" if run.best_result.feasible else ", infeasible"
    )


def _score_cells(run: Run) -> list[str]:
    """Returns a run's cells under `_SCORE_HEADINGS`."""
    statistics = run.statistics()
    median = (
        number(statistics["median"], digits=6) if math.isfinite(statistics["median"]) else "none"
    )
    return [
        f"{statistics['feasible']}/{SEEDS}",
        _best_cell(run),
        median,
        statistics["printed"] or "",
    ]


def _designs_table(title: str, entries: list[PublishedDesign]) -> Table:
    """Lists each published design with its printed and rated objective, and our verdict."""
    rows = []
    for entry in entries:
        goal = compiled(entry.case).goal()
        cells = [entry.table, entry.column, entry.case.name, entry.printed[goal].digits]
        rows.append([*cells, _rated_cell(entry, goal), entry.verdict])
        remarks = [
            *(entry.violations if entry.verdict == INFEASIBLE else []),
            *(
                [f"impossible: {bound_statement(entry.proof)}"]
                if entry.proof and entry.impossible
                else []
            ),
            *(f"computed with {key} = {value}" for key, value in entry.convention.items()),
            *filter(None, [entry.note]),
        ]
        rows += [["", "", "", "", "", f"  {remark}"] for remark in remarks]
    return Table(title, ["table", "design", "case", ">printed", ">ours", "verdict"], rows)


def _runs_table(experiments: Experiments) -> Table:
    """Lists the results of the paper's algorithm beside the optimum of the default solver."""
    rows = [
        [
            " ".join(filter(None, [run.case.name, run.settings.get("with")])),
            f"{type(run.rule).__name__}, {run.rule.population} x {run.settings['generations']}",
            "feasibility first" if run.penalty is None else f"R = {run.penalty:g}",
            *_score_cells(run),
            number(run.optimum, digits=6),
        ]
        for run in experiments.runs.values()
    ]
    title = (
        f"{experiments.title}: its algorithm, over {SEEDS} seeds. {experiments.paper['settings']}"
    )
    return Table(title, ["case", "run", "ranking", *_SCORE_HEADINGS, ">default solver"], rows)


def _study_table(title: str, runs: list[Run]) -> Table:
    """Lists a study's runs, one for each value of its setting, with outputs as printed / ours."""
    settings = runs[0].settings
    outputs: dict[str, str] = settings.get("outputs", {})
    rows = []
    for i, run in enumerate(runs):
        row = [f"{run.settings[settings['vary']]:g}", *_score_cells(run)]
        for label, printed in outputs.items():
            ours = _in_unit(run.case, run.best_result.values, *split_heading(label))
            row.append(" / ".join([*printed.split()[i : i + 1], ours]))
        rows.append(row)
    hint = ". Outputs are printed / ours" if outputs else ""
    columns = [settings["vary"], *_SCORE_HEADINGS, *(f">{label}" for label in outputs)]
    return Table(f"{title}: {settings['name']}, on {settings['case']}{hint}", columns, rows)


def _printed_rows(entries: list[PublishedDesign]) -> dict[str, str]:
    """Turns designs back into rows as a paper's TOML file has them: a heading and its numbers."""
    columns = [x.design | x.printed for x in entries]
    units = {name: x.unit for column in columns for name, x in column.items()}
    return {
        heading(name, unit): " ".join(x[name].digits if name in x else "-" for x in columns)
        for name, unit in units.items()
    }


def _beside_table(experiments: Experiments, settings: Mapping[str, Any]) -> Table:
    """Builds a ``[[beside]]`` table: designs as printed and as rated, then our runs' best."""
    entries = [experiments.design(name) for name in settings["designs"]]
    runs = [experiments.runs[name] for name in settings["runs"]]
    rows = []
    for label, digits in (settings.get("printed") or _printed_rows(entries)).items():
        name, unit = split_heading(label)
        row = [label]
        for entry, printed in zip(entries, digits.split(), strict=True):
            row += [printed.strip("-"), _in_unit(entry.case, entry.rating, name, unit)]
        rows.append([*row, *(_in_unit(x.case, x.best_result.values, name, unit) for x in runs)])
    columns = [name for entry in entries for name in (f">{entry.column}", ">rated")]
    columns += [f">our {x.label} {x.settings.get('with', '')}".strip() for x in runs]
    return Table(f"{experiments.title}, {settings['name']}", ["", *columns], rows)


def _times_table(experiments: Experiments, settings: Mapping[str, Any]) -> Table:
    """Builds a ``[[times]]`` table: our results and timings beside the printed ones."""
    rows = []
    for run in map(experiments.runs.__getitem__, settings["runs"]):
        statistics, printed = run.statistics(), run.settings
        row = [run.case.name, run.label, _best_cell(run), statistics["printed"] or ""]
        row += [number(statistics["seconds"], digits=2), printed.get("seconds", "")]
        rows.append(
            [*row, f"{statistics['iterations_to_converge']:g}", printed.get("converged", "")]
        )
    ours = ("best", "seconds per run", "iterations to converge")
    columns = ["case", "run", *(name for x in ours for name in (f">{x}", ">printed"))]
    return Table(f"{experiments.title}, {settings['name']}", columns, rows)


def paper_tables(experiments: Experiments, *, details: bool) -> Iterator[Table]:
    """Yields all the tables for one paper. `details` adds a table of outputs for each design."""
    yield _designs_table(f"{experiments.title}: published designs", experiments.designs)
    for entry in experiments.designs if details else []:
        rows = [[n, p.digits, _rated_cell(entry, n), p.unit] for n, p in entry.printed.items()]
        title = f"{experiments.title}, {entry.table}, {entry.column}"
        yield Table(title, ["output", ">printed", ">ours", "unit"], rows)
    yield _runs_table(experiments)
    yield from (_study_table(experiments.title, runs) for runs in experiments.studies.values())
    yield from (_beside_table(experiments, x) for x in experiments.paper.get("beside", []))
    yield from (_times_table(experiments, x) for x in experiments.paper.get("times", []))
