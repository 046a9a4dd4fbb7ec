"""Builds the page that `hxopt reproduce --report` writes."""

from collections.abc import Iterable

from hxopt._papers.experiments import Experiments
from hxopt._papers.figures import paper_charts
from hxopt._papers.runs import SEEDS
from hxopt._papers.tables import paper_tables
from hxopt._render.document import Document, Note

_NOTES = (
    "Rated means a printed design, put through hxopt's model under the paper's own convention.",
    f"Each algorithm runs in its literal form for {SEEDS} seeds. A band spans those runs.",
    "A run with a penalty is reported by the point that it converged to.",
)


def report(papers: Iterable[Experiments], *, details: bool) -> Document:
    """Returns a document with a section of tables and charts for each paper."""
    parts = [
        Document(
            experiments.title,
            tables=list(paper_tables(experiments, details=details)),
            charts=paper_charts(experiments),
            leading_chart_count=0,
        )
        for experiments in papers
    ]
    return Document("The papers' experiments", notes=list(map(Note, _NOTES)), parts=parts)
