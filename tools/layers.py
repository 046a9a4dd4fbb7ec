"""Checks that each folder of the core includes only earlier layers, and that none is crowded.

import-linter checks the layers of the Python package. docs/architecture.md describes both.
"""

import re
import sys
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]

#: The layers, lowest first. Folders on one row do not include each other. A * matches any folder
#: name, and each match counts as a separate folder.
LAYERS = [
    ["util", "include"],
    ["ir"],
    ["backend/vector", "backend/c", "backend"],
    ["model"],
    ["physics/common"],
    ["physics/fluids"],
    ["physics/correlations"],
    ["physics/arrangements"],
    ["physics/rating"],
    ["physics/exchangers/*"],
    ["physics/exchangers"],
    ["nlp"],
    ["global"],
    ["search"],
    ["solver"],
    ["api"],
]
MOST_FILES = 25


def layer_of(folder: Path) -> tuple[int, Path] | None:
    """Returns the row in `LAYERS` and the listed folder that contains `folder`, or None.

    If several listed folders contain it, the deepest counts.
    """
    for candidate in (folder, *folder.parents):
        for row, patterns in enumerate(LAYERS):
            if any(
                len(Path(x).parts) == len(candidate.parts) and candidate.match(x) for x in patterns
            ):
                return row, candidate
    return None


def wrong_includes(core: Path) -> list[str]:
    """Returns a message for each include that breaks the order, and each file in no layer."""
    problems = []
    for path in sorted(core.rglob("*.[ch]pp")):
        name = path.relative_to(core)
        if name.parts[0] in ("tests", "include"):
            continue
        if (own := layer_of(name.parent)) is None:
            problems.append(f"{name} is in no layer; add its folder to tools/layers.py")
            continue
        for included in re.findall(r'^\s*#\s*include "(.+)"', path.read_text("utf-8"), re.M):
            other = layer_of(Path(included).parent)
            if other is None or (other != own and other[0] >= own[0]):
                problems.append(f"{name} includes {included}, which is not in a layer before it")
    return problems


def crowded_folders(root: Path) -> list[str]:
    """Returns a message for each folder with more than `MOST_FILES` source files."""
    sources = (
        path
        for top in ("cpp", "src", "python", "tests", "bench")
        for path in (root / top).rglob("*")
        if path.suffix in (".py", ".pyi", ".c", ".h", ".cpp", ".hpp")
    )
    counts = Counter(path.parent.relative_to(root) for path in sources)
    return [
        f"{folder} has {count} source files; split it, since the most is {MOST_FILES}"
        for folder, count in sorted(counts.items())
        if count > MOST_FILES
    ]


if __name__ == "__main__":
    sys.exit("\n".join([*wrong_includes(ROOT / "cpp"), *crowded_folders(ROOT)]) or 0)
