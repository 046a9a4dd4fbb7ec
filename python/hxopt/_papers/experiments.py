"""Rates one paper's designs, runs its experiments, and holds the results."""

from typing import Any

from hxopt._papers.catalogue import read_paper
from hxopt._papers.designs import PublishedDesign, published_designs
from hxopt._papers.runs import run, study


class Experiments:
    """Our results for the paper `name`. The constructor does all the ratings and runs."""

    def __init__(self, name: str) -> None:
        self.paper = read_paper(name)
        self.title: str = self.paper["title"]
        self.designs = list(published_designs(self.paper))
        self.runs = {key: run(settings) for key, settings in self.paper["run"].items()}
        self.studies = {key: study(x) for key, x in self.paper.get("study", {}).items()}

    def design(self, name: str) -> PublishedDesign:
        """Returns the published design that is named by table and column, as in "Table 4: BBO"."""
        return next(x for x in self.designs if f"{x.table}: {x.column}" == name)

    def to_dict(self) -> dict[str, Any]:
        """Returns the verdicts on the designs, and the statistics of the runs, as plain data."""
        designs = [
            {
                "table": entry.table,
                "column": entry.column,
                "case": entry.case.name,
                "objective": entry.case.objective,
                "convention": entry.convention,
                "design": entry.values,
                "printed": {name: printed.value for name, printed in entry.printed.items()},
                "ours": {name: entry.rating.get(name) for name in entry.printed},
                "verdict": entry.verdict,
                "breaks": entry.violations,
                "bound": entry.proof.bound if entry.proof else None,
                "impossible": entry.impossible,
                "note": entry.note,
            }
            for entry in self.designs
        ]
        studies = {
            series[0].settings["name"]: [each.statistics() for each in series]
            for series in self.studies.values()
        }
        runs = [each.statistics() for each in self.runs.values()]
        return {"title": self.title, "designs": designs, "runs": runs, "studies": studies}
