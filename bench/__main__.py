"""Runs the comparisons. With no names it runs all, and rewrites docs/performance.md."""

import argparse
import importlib
import warnings

import hxopt as hx

from .timing import DOCS, HEADLINES, RATES, figure, hardware, peer_versions, table

SECTIONS = (
    "evaluate",
    "models",
    "derivatives",
    "own_problem",
    "point",
    "algorithms",
    "suite",
    "solver",
    "sweep",
    "pareto",
    "proof",
    "stock_shells",
    "reliability",
    "start_up",
)


def introduction():
    """Returns the top of the page. Call it after the sections, which record its figures."""
    rows = [[measure, figure(ratio)] for measure, ratio in HEADLINES.items()]
    rates = [[what, figure(float(f"{rate:.3g}"))] for what, rate in RATES.items()]
    return f"""# Performance

{table(["On `plate-fin-cost` and one core", "Per second"], rates)}

{table(["On `plate-fin-cost` and one core, unless stated otherwise", "Speed-up"], rows)}

`pip install ".[bench]" && python -m bench` measures every figure here and writes this page, on
Linux. `python -m bench NAME` prints one section, and `--help` lists them.

Each peer's output is checked against hxopt's before it is timed, and its compile time is left out.
The tools are timed in alternation, in one process, and the best of several rounds is reported.
Trust the ratios more than the times.

Measured on: {hardware()}.
The peers: {peer_versions()}.
"""


def main():
    parser = argparse.ArgumentParser("python -m bench", description=__doc__)
    parser.add_argument("names", nargs="*", help=", ".join(SECTIONS))
    names = parser.parse_args().names
    if unknown := set(names) - set(SECTIONS):
        parser.error(f"unknown section {unknown.pop()}; allowed: {', '.join(SECTIONS)}")
    warnings.simplefilter("ignore", hx.ModelWarning)  # random designs leave the models' ranges
    parts = []
    for name in names or SECTIONS:
        parts.append(importlib.import_module(f"bench.{name}").run())
        print(parts[-1], flush=True)
    if not names:
        (DOCS / "performance.md").write_text("\n".join([introduction(), *parts]), encoding="utf-8")


if __name__ == "__main__":
    main()
