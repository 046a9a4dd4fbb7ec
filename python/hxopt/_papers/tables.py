"""A paper's tables, with our values beside those that it prints."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from hxopt._papers.designs import INFEASIBLE, Published
from hxopt._papers.experiments import Experiments
from hxopt._papers.runs import SEEDS, Run
from hxopt._public_case import Case, compiled
from hxopt._render.document import Table, heading
from hxopt._results.proof import claim
from hxopt._units.display import number
from hxopt._units.reading import conversion, split_heading

_SCORES = (">feasible", ">best", ">median", ">printed")


def _in_unit(case: Case, values: Mapping[str, float], name: str, unit: str) -> str:
    if name not in values:
        return ""
    own = compiled(case).measure(name).unit
    return number(conversion(unit or own, own).from_si(values[name]))


def _ours(entry: Published, name: str) -> str:
    """Our value of a printed quantity, in the printed unit."""
    return _in_unit(entry.case, entry.rating, name, entry.printed[name].unit)


def _best(done: Run) -> str:
    return number(done.leader.objective, 6) + ("" if done.leader.feasible else ", infeasible")


def _scores(done: Run) -> list[str]:
    facts = done.facts()
    median = number(facts["median"], 6) if math.isfinite(facts["median"]) else "none"
    return [f"{facts['feasible']}/{SEEDS}", _best(done), median, facts["printed"] or ""]


def _designs_table(title: str, entries: list[Published]) -> Table:
    rows = []
    for entry in entries:
        goal = compiled(entry.case).goal()
        cells = [entry.table, entry.column, entry.case.name, entry.printed[goal].digits]
        rows.append([*cells, _ours(entry, goal), entry.verdict])
        remarks = [
            *(entry.breaks if entry.verdict == INFEASIBLE else []),
            *([f"impossible: {claim(entry.proof)}"] if entry.proof and entry.impossible else []),
            *(f"computed with {key} = {value}" for key, value in entry.convention.items()),
            *filter(None, [entry.note]),
        ]
        rows += [["", "", "", "", "", f"  {remark}"] for remark in remarks]
    return Table(title, ["table", "design", "case", ">printed", ">ours", "verdict"], rows)


def _runs_table(done: Experiments) -> Table:
    rows = [
        [
            " ".join(filter(None, [run.case.name, run.settings.get("with")])),
            f"{type(run.rule).__name__}, {run.rule.population} x {run.settings['generations']}",
            "feasibility first" if run.penalty is None else f"R = {run.penalty:g}",
            *_scores(run),
            number(run.optimum, 6),
        ]
        for run in done.runs.values()
    ]
    title = f"{done.title}: its algorithm, over {SEEDS} seeds. {done.paper['settings']}"
    return Table(title, ["case", "run", "ranking", *_SCORES, ">default solver"], rows)


def _study_table(title: str, runs: list[Run]) -> Table:
    """Beside each run, the printed outputs of its design and then ours."""
    settings = runs[0].settings
    outputs: dict[str, str] = settings.get("outputs", {})
    rows = []
    for i, run in enumerate(runs):
        row = [f"{run.settings[settings['vary']]:g}", *_scores(run)]
        for label, printed in outputs.items():
            ours = _in_unit(run.case, run.leader.values, *split_heading(label))
            row.append(" / ".join([*printed.split()[i : i + 1], ours]))
        rows.append(row)
    hint = ". Outputs are printed / ours" if outputs else ""
    columns = [settings["vary"], *_SCORES, *(f">{label}" for label in outputs)]
    return Table(f"{title}: {settings['name']}, on {settings['case']}{hint}", columns, rows)


def _printed_rows(entries: list[Published]) -> dict[str, str]:
    """As a paper's file has them, from designs that were read already."""
    columns = [x.design | x.printed for x in entries]
    units = {name: x.unit for column in columns for name, x in column.items()}
    return {
        heading(name, unit): " ".join(x[name].digits if name in x else "-" for x in columns)
        for name, unit in units.items()
    }


def _beside_table(done: Experiments, settings: Mapping[str, Any]) -> Table:
    entries = [done.design(name) for name in settings["designs"]]
    runs = [done.runs[name] for name in settings["runs"]]
    rows = []
    for label, digits in (settings.get("printed") or _printed_rows(entries)).items():
        name, unit = split_heading(label)
        row = [label]
        for entry, printed in zip(entries, digits.split(), strict=True):
            row += [printed.strip("-"), _in_unit(entry.case, entry.rating, name, unit)]
        rows.append([*row, *(_in_unit(x.case, x.leader.values, name, unit) for x in runs)])
    columns = [name for entry in entries for name in (f">{entry.column}", ">rated")]
    columns += [f">our {x.label} {x.settings.get('with', '')}".strip() for x in runs]
    return Table(f"{done.title}, {settings['name']}", ["", *columns], rows)


def _times_table(done: Experiments, settings: Mapping[str, Any]) -> Table:
    rows = []
    for run in map(done.runs.__getitem__, settings["runs"]):
        facts, printed = run.facts(), run.settings
        row = [run.case.name, run.label, _best(run), facts["printed"] or ""]
        row += [number(facts["seconds"], 2), printed.get("seconds", "")]
        rows.append([*row, f"{facts['iterations_to_converge']:g}", printed.get("converged", "")])
    ours = ("best", "seconds per run", "iterations to converge")
    columns = ["case", "run", *(name for x in ours for name in (f">{x}", ">printed"))]
    return Table(f"{done.title}, {settings['name']}", columns, rows)


def paper_tables(done: Experiments, *, details: bool) -> Iterator[Table]:
    yield _designs_table(f"{done.title}: published designs", done.designs)
    for entry in done.designs if details else []:
        rows = [[n, p.digits, _ours(entry, n), p.unit] for n, p in entry.printed.items()]
        title = f"{done.title}, {entry.table}, {entry.column}"
        yield Table(title, ["output", ">printed", ">ours", "unit"], rows)
    yield _runs_table(done)
    yield from (_study_table(done.title, runs) for runs in done.studies.values())
    yield from (_beside_table(done, x) for x in done.paper.get("beside", []))
    yield from (_times_table(done, x) for x in done.paper.get("times", []))
