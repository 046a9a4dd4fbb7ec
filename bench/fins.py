"""The errors of the built-in fins against measured tables, such as those of Kays and London.

    python -m bench.fins GEOMETRY.csv FACTORS.csv

Both files may start with lines of comments, which begin with #. GEOMETRY has a row for each
surface, with lengths in inches:

    surface, family (strip, plain or wavy; others are skipped), b_in (from plate to plate),
    fins_per_in, t_in, dh_in; l_in for a strip, l_over_dh for a plain fin, and wavelength_in and
    two_a_in for a wavy one. A search among the surfaces needs beta_per_ft and fin_area_ratio too.

FACTORS has the columns surface, re, j and f, for air. As in Kays and London, a name that ends in
(D) or (T) is a double or a triple sandwich, and one that ends in T has triangular passages, which
no built-in fin has.
"""

import argparse
import csv
import itertools
import time
import warnings

import numpy as np

import hxopt as hx
from hxopt._public_case import compiled

from .timing import figure, table

INCH = 0.0254
FINS = {"strip": "offset-strip", "plain": "plain", "wavy": "wavy"}
FIN_KEYS = ("fin_height", "fin_thickness", "fin_frequency", "strip_length")
AIR = {"specific_heat": 1007, "density": 1.1, "viscosity": 2e-5, "prandtl": 0.7}


def read(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(line for line in file if not line.startswith("#")))


def dimensions(row):
    """Returns the design of one layer of a surface's fin, in SI.

    The splitter plates of a double or triple sandwich are taken to be as thick as the fin.
    """

    def inches(key):
        return float(row[key]) * INCH

    layers = {"(D)": 2, "(T)": 3}.get(row["surface"][-3:], 1)
    t = inches("t_in")
    design = {"fin_height": (inches("b_in") - (layers - 1) * t) / layers, "fin_thickness": t}
    design |= {"fin_frequency": float(row["fins_per_in"]) / INCH, "hot_length": 0.2}
    if row["family"] == "strip":
        return design | {"strip_length": inches("l_in")}
    if row["family"] == "wavy":
        return design | {"wave_length": inches("wavelength_in"), "wave_height": inches("two_a_in")}
    s, h = 1 / design["fin_frequency"] - t, design["fin_height"] - t
    return design | {"hot_length": float(row["l_over_dh"]) * 2 * s * h / (s + h)}


def predicted(row, reynolds):
    """Returns hxopt's j and f at the mass fluxes of these measured Reynolds numbers.

    The ranges of the correlations are ignored.
    """
    stream = AIR | {"mass_flow": 1, "inlet_pressure": 1e5}
    case = hx.Case(
        exchanger="plate-fin",
        model={"fin": FINS[row["family"]]},
        hot=stream | {"inlet_temperature": 350},
        cold=stream | {"inlet_temperature": 300},
        design=dimensions(row) | {"cold_length": 0.5, "hot_layers": 50},
    )
    rate = compiled(case).rate_leniently
    flux = reynolds * AIR["viscosity"] / (float(row["dh_in"]) * INCH)
    rated = rate({"hot.mass_flow": flux * rate({})["hot_flow_area"]})
    return {"j": rated["hot_j"], "f": rated["hot_f"]}


def errors(surfaces, points):
    """Returns the relative error of the prediction for each measurement, for "j" and for "f"."""
    found = {"j": [], "f": []}
    for row in surfaces:
        own = [point for point in points if point["surface"] == row["surface"]]
        ours = predicted(row, np.array([float(point["re"]) for point in own]))
        for key, values in ours.items():
            found[key] += [
                x / float(p[key]) - 1 for x, p in zip(values, own, strict=True) if p[key]
            ]
    return {key: np.array(values) for key, values in found.items()}


def rectangular(geometry, families):
    """Returns the surfaces of these families whose passages are not triangular."""
    return [x for x in geometry if x["family"] in families and not x["surface"].endswith("T")]


def error_table(geometry, points):
    rows = []
    for family, fin in FINS.items():
        if surfaces := rectangular(geometry, [family]):
            rows.append([f"`{fin}`", len(surfaces)])
            for x in errors(surfaces, points).values():
                rows[-1] += [f"{np.sqrt(np.mean(x**2)):.1%}", f"{x.min():+.0%} to {x.max():+.0%}"]
    return table(["Fin", "Surfaces", "j, RMS", "j, extremes", "f, RMS", "f, extremes"], rows)


def search_row(name, surfaces, factors):
    """Returns a table row that checks one search among `surfaces` against solving every pair."""
    given = {
        row["surface"]: {
            "fin_height": f"{row['b_in']} in",
            "fin_thickness": f"{row['t_in']} in",
            "hydraulic_diameter": f"{row['dh_in']} in",
            "area_density": f"{row['beta_per_ft']} ft2/ft3",
            "fin_area_ratio": row["fin_area_ratio"],
            "file": factors,
        }
        for row in surfaces
    }
    changes = {"model.level": "detailed", "material.name": "stainless-steel", "surfaces": given}
    changes |= {"model.fin": list(given), "model.cold_fin": list(given)}
    changes |= dict.fromkeys(FIN_KEYS) | {"limits.duty.min": "950 kW"}
    case = hx.load("plate-fin-cost", changes)
    start = time.perf_counter()
    result = hx.optimize(case, seed=0)
    solved = time.perf_counter()
    proof = hx.prove(case, start=result.design, threads=1)
    seconds = solved - start, time.perf_counter() - solved

    tables, best = case.to_dict(), np.inf
    for hot, cold in itertools.product(given, repeat=2):
        pair = {"surfaces": {x: tables["surfaces"][x] for x in (hot, cold)}}
        pair["model"] = tables["model"] | {"fin": hot, "cold_fin": cold}
        alone = hx.optimize(hx.Case(tables | pair), seed=0)
        best = min(best, alone.objective if alone.feasible else np.inf)
    costs = f"{result.objective:.4f}", f"{best:.4f}"
    return [name, len(given) ** 2, *costs, *map(figure, seconds), "yes" if proof.proved else "no"]


def main():
    parser = argparse.ArgumentParser(
        "python -m bench.fins", description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("geometry")
    parser.add_argument("factors")
    parser.add_argument("--search", action="store_true", help="also time a search among them")
    given = parser.parse_args()
    geometry = read(given.geometry)
    warnings.simplefilter("ignore", hx.ModelWarning)
    print(error_table(geometry, read(given.factors)))
    if given.search:
        groups = {"Plain": ["plain"], "Plain, strip, wavy and louvred": [*FINS, "louvred"]}
        rows = [search_row(x, rectangular(geometry, groups[x]), given.factors) for x in groups]
        headings = [
            "Surfaces",
            "Pairs",
            "Cost",
            "Best pair alone",
            "Solver, s",
            "Proof, s",
            "Proved",
        ]
        print("\n" + table(headings, rows))


if __name__ == "__main__":
    main()
