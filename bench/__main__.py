"""Runs the comparisons. With no names it runs all, and rewrites docs/performance.md."""

import argparse
import contextlib
import importlib
import os
import platform
import re
from pathlib import Path

from hxopt import _core

SECTIONS = ("evaluate", "models", "point", "algorithms", "pareto", "proof")
PAGE = Path(__file__).parent.parent / "docs" / "performance.md"


def hardware():
    cpu = platform.processor() or platform.machine()
    with contextlib.suppress(OSError, IndexError):
        cpu = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    return (
        f"{cpu}, {os.cpu_count()} CPUs, {platform.system()}, Python {platform.python_version()}, "
        f"hxopt's {_core.isa()} kernels"
    )


def introduction():
    return f"""# Performance

`pip install ".[bench]" && python -m bench` measures everything here and writes this page.
`python -m bench NAME` prints one section ({", ".join(SECTIONS)}).

Each peer's output is checked against hxopt's before it is timed, and its compile time is left out.
Rivals run in turn, in one process, and the best of several rounds counts. Trust the ratios more
than the times.

Measured on: {hardware()}.
"""


def main():
    parser = argparse.ArgumentParser("python -m bench", description=__doc__)
    parser.add_argument("names", nargs="*", help=", ".join(SECTIONS))
    names = parser.parse_args().names
    if unknown := set(names) - set(SECTIONS):
        parser.error(f"unknown section {unknown.pop()}; allowed: {', '.join(SECTIONS)}")
    parts = [introduction()]
    for name in names or SECTIONS:
        parts.append(importlib.import_module(f"bench.{name}").run())
        print(parts[-1], flush=True)
    if not names:
        PAGE.write_text("\n".join(parts), encoding="utf-8")


if __name__ == "__main__":
    main()
