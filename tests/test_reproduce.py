import json

import pytest

from hxopt._papers import designs as _designs
from hxopt._papers.catalogue import PAPERS, read_paper
from support import ROOT


@pytest.fixture(scope="module")
def designs():
    return {
        (name, entry.table, entry.column, entry.case.name): entry
        for name in PAPERS
        for entry in _designs.published_designs(read_paper(name))
    }


def find(designs, *key):
    (entry,) = (entry for name, entry in designs.items() if name[:3] == key)
    return entry


@pytest.mark.parametrize("table", ["Table 6", "Table 8"])
def test_hadidis_tables_are_matched(designs, table):
    entry = find(designs, "hadidi", table, "BBO")
    assert len(entry.printed) > 20
    for name, printed in entry.printed.items():
        assert entry.rating[name] == pytest.approx(printed.value, 2e-3, printed.rounding), name


@pytest.mark.parametrize(
    ("key", "cost", "breaks"),
    [
        (("hadidi", "Table 8", "BBO"), 923.59, ["stack_height is 1.563 m"]),
        (("hadidi", "Table 12", "area price 45"), 579.35, ["stack_height is 1.563 m"]),
        (("farzin", "Table 5", "GOA"), 823.25, ["duty is 1047.9 kW", "stack_height is 1.5659 m"]),
        (("tharakeshwar", "Table 2", "BA"), 50499, ["duty is 2766.1 kW"]),
    ],
)
def test_the_records_are_infeasible(designs, key, cost, breaks):
    entry = find(designs, *key)
    assert (entry.printed[entry.case.objective].value, entry.verdict) == (cost, "infeasible")
    assert all(any(line.startswith(start) for line in entry.violations) for start in breaks)


def test_the_other_verdicts(designs):
    assert find(designs, "yousefi", "Table 5", "ICA").verdict == _designs.FEASIBLE
    assert find(designs, "hadidi", "Table 4", "BBO").verdict == _designs.ROUNDED
    assert find(designs, "yousefi", "Table 4", "ICA").verdict == _designs.UNRATED
    assert "not a whole number" in find(designs, "farzin", "Table 7", "GOA").violations[0]


def test_the_page_has_todays_verdicts(designs):
    page = (ROOT / "docs" / "papers.md").read_text(encoding="utf-8")
    for (name, table, column, case), entry in designs.items():
        printed = entry.printed[entry.case.objective].digits
        start = f"| {name.title()}, {table}, {column} | `{case}` | {printed} |"
        (line,) = (line for line in page.splitlines() if line.startswith(start))
        assert f"| {entry.verdict}" in line
        assert ("†" in line) == entry.impossible


def test_the_command(cli, tmp_path):
    papers = json.loads(cli("reproduce", "--json", "--report", tmp_path / "x.html").out)["papers"]
    page = (tmp_path / "x.html").read_text(encoding="utf-8")
    for title, figures in {"Yousefi 2012": range(7, 10), "Hadidi 2015": range(4, 20)}.items():
        assert all(f'alt="{title}, Fig. {number}:' in page for number in figures)
    assert all(f"Hadidi 2015, Table {number}:" in page for number in (5, 7, 8, 9, 12, 13))
    # The designs that a penalised search passes on its way do not count.
    by_penalty = papers["yousefi"]["studies"]["Penalty parameter (Table 6)"]
    assert [run["feasible"] for run in by_penalty if run["penalty"] <= 1000] == [0] * 6
    assert list(papers) == list(PAPERS)
    assert [len(runs) for runs in papers["yousefi"]["studies"].values()] == [6, 8]
    for run in (run for paper in papers.values() for run in paper["runs"]):
        ordered = [x for x in (run["optimum"], run["best"], run["median"]) if x is not None]
        assert ordered == sorted(ordered, reverse=run["case"] == "recuperator-effectiveness")
    assert "5459.55" in cli("reproduce", "Tharakeshwar 2016", "--details").out
    assert "Did you mean 'hadidi'" in cli("reproduce", "hadid").err


def test_values_beyond_the_bound_are_impossible(designs):
    assert find(designs, "farzin", "Table 5", "GOA").impossible
    assert find(designs, "tharakeshwar", "Table 2", "BA").impossible
    assert not find(designs, "yousefi", "Table 5", "ICA").impossible
    assert all(entry.proof.proved for entry in designs.values())
