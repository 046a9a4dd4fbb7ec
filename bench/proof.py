"""Times `hx.prove` on each built-in case, and against the global solver SCIP on one."""

import numpy as np

import hxopt as hx

from .peers import with_scip
from .timing import HEADLINES, figure, race, table

GAP, TIME_LIMIT = 1e-4, 120


def run():
    rows = []
    for name in hx.cases():
        case = hx.load(name)
        proof = hx.prove(case, GAP)
        assert proof.proved
        seconds = race({name: lambda case=case: hx.prove(case, GAP, threads=1)}, 3)[name]
        rows.append([f"`{name}`", f"{proof.bound:.7g}", f"{proof.boxes:,}", figure(seconds)])
        if name == "plate-fin-cost":
            ours, best = seconds, proof.result
    np.testing.assert_allclose(with_scip.cost_near(best.design.values()), best.objective, 1e-4)
    theirs, bound = with_scip.prove(GAP, TIME_LIMIT, best.objective)
    left = 1 - bound / best.objective
    HEADLINES["A proof, against SCIP"] = theirs / ours
    ending = (
        f"closes the gap in {figure(theirs)} s: hxopt is"
        if left < 1.001 * GAP
        else f"has a gap of {left:.2%} left at its time limit of {TIME_LIMIT} s: hxopt is over"
    )
    return f"""## Proofs

`hx.prove` to a gap of {GAP:g} on one core, including the search for the best design.

{table(["Case", "Bound", "Boxes", "Seconds"], rows)}

SCIP gets `plate-fin-cost` in logarithms, with the duty as a limit on NTU, and is told the optimum.
It {ending} {figure(theirs / ours)} times as fast.
"""
