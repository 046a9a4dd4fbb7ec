"""Shell-and-tube exchangers in stock sizes, against a rating of every design."""

import math
import tomllib

import numpy as np
import pytest
from bench.stock_shells import SERVICES, enumerated

import hxopt as hx
from hxopt._exchangers.registry import template
from hxopt._public_case import compiled


@pytest.mark.parametrize("name", SERVICES)
def test_the_solver_and_the_proof_agree_with_enumeration(name):
    case = hx.load(name)
    assert math.prod(variable.size for variable in compiled(case).space.variables) >= 10_000_000
    best = enumerated(case)
    for result in hx.optimize_many(case, seeds=range(5)):
        assert (result.feasible, result.stopped_by) == (True, "converged")
        assert result.objective == pytest.approx(best, 1e-12)
    poor = dict(zip(case.variables, case.bounds[:, 1], strict=True))
    proof = hx.prove(case, start=poor)
    assert proof.proved
    assert proof.bound <= best <= proof.result.objective <= best * (1 + 1e-4)


def test_the_template_gives_what_a_shop_could_build():
    """Any warning would fail this test."""
    case = hx.Case(tomllib.loads(template("shell-and-tube")))
    result = hx.optimize(case)
    assert (result.feasible, result.warnings) == (True, ())
    rating = case.replace(result.design | {"model.rules": "warn"}).rate()
    eighths = np.array(
        [result.design[x] for x in ("shell_diameter", "tube_diameter", "tube_length")]
    )
    np.testing.assert_allclose(eighths / 0.003175, (eighths / 0.003175).round())
    assert rating["baffle_count"] == result.design["baffle_count"] >= 3
    assert hx.prove(case).bound == pytest.approx(result.objective, 2e-4)
