"""Lists the five papers that hxopt reproduces, and reads the TOML file of each from this folder.

A paper's file has these sections:

- ``[[table]]`` is a printed table, with a design in each column. Each quantity is a string of the
  printed numbers, with "-" for a blank. If the paper computed a column differently from the
  built-in case, ``convention`` holds the changes to the case that match the paper.
- ``[run.NAME]`` is a run of an algorithm on a case, with the results that the paper prints.
  Its ``with`` is a label that tells it from other runs on the same case.
- ``[study.NAME]`` is a series of runs in which one setting varies.
- ``[[beside]]``, ``[[times]]`` and ``[[figure]]`` are the paper's side-by-side tables, timing
  tables and figures. Each names the runs and the designs that it shows.
"""

import tomllib
from pathlib import Path
from typing import Any

from hxopt._util.names import match_name, normalise

#: The first author of each paper, and the algorithm that the paper uses.
PAPERS = {
    "yousefi": "ica",
    "hadidi": "bbo",
    "farzin": "goa",
    "mahmoodi": "pso",
    "tharakeshwar": "bat",
}


def paper_name(given: str) -> str:
    """Returns the key in `PAPERS` for a first author, with or without the year, or an algorithm."""
    by_algorithm = {algorithm: name for name, algorithm in PAPERS.items()}
    word = normalise(given).split("_")[0].rstrip("0123456789")
    return by_algorithm.get(word) or match_name(
        "paper", word if word in PAPERS else given, list(PAPERS)
    )


def read_paper(name: str) -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8"))
