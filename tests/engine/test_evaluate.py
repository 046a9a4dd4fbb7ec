import tracemalloc

import numpy as np
import pytest

import hxopt as hx
from hxopt import _core
from hxopt._public_case import compiled
from jobs import fluid
from reference import plate_fin
from support import PRELIMINARY, inputs_of, named, sample

pytestmark = pytest.mark.filterwarnings("ignore:.*correlation")

GOOD = np.array(list(PRELIMINARY.values()))


def excesses(case, X):
    r = plate_fin.literature(inputs_of(case, named(case, X)))
    ranges = {
        "duty": (1069.8e3, np.inf),
        "hot_pressure_drop": (-np.inf, 9500),
        "cold_pressure_drop": (-np.inf, 8000),
        "stack_height": (-np.inf, 1.5),
        "hot_pressure_drop_ratio": (-np.inf, 1),
        "cold_pressure_drop_ratio": (-np.inf, 1),
        "hot_reynolds": (120, 1e4),
        "cold_reynolds": (120, 1e4),
        "alpha": (0.134, 0.997),
        "delta": (0.012, 0.048),
        "gamma": (0.041, 0.121),
    }
    rows = [1 - r[name] / low for name, (low, _) in ranges.items() if low > 0]
    rows += [r[name] / high - 1 for name, (_, high) in ranges.items() if high < np.inf]
    return r, np.where(np.array(rows) > 1e-9, rows, 0)


def test_violation_and_penalty_match_numpy(isa):
    case = hx.load("plate-fin-cost")
    X = sample(case, 20_000)
    r, excess = excesses(case, X)
    e = case.evaluate(X, penalty=100)
    np.testing.assert_allclose(e.objective, r["annual_cost"], rtol=1e-11)
    np.testing.assert_allclose(e.violation, excess.sum(axis=0), rtol=1e-11, atol=1e-13)
    np.testing.assert_allclose(e.penalized, r["annual_cost"] + 100 * (excess**2).sum(0), rtol=1e-11)
    assert 0 < (e.violation == 0).sum() == (excess.sum(axis=0) == 0).sum()


def test_a_maximised_objective_keeps_its_sign_and_a_penalty_lowers_it():
    case = hx.load("recuperator-effectiveness")
    X = sample(case, 200)
    X[0] = np.nan
    e = case.evaluate(X, penalty=1)
    assert e.objective[0] == e.penalized[0] == -np.inf
    assert (e.objective[1:] == case.rate(named(case, X[1:]))["effectiveness"]).all()
    assert (e.penalized <= e.objective).all()


@pytest.mark.parametrize(("excess", "feasible"), [(0, True), (0.99e-9, True), (1.01e-9, False)])
def test_limits_hold_to_a_billionth(cost, excess, feasible):
    stack = cost.rate(PRELIMINARY)["stack_height"]
    case = cost.replace({"limits.stack_height.max": stack / (1 + excess)})
    assert (case.evaluate([GOOD]).violation[0] == 0) == feasible
    assert all(margin.met for margin in case.margins(PRELIMINARY)) == feasible


IMPOSSIBLE = [
    *((column, value, None) for column in range(7) for value in (np.nan, np.inf, -np.inf, 0, -1)),
    (3, 2e-3, "thinner than their pitch"),
    (2, 1e-4, "thinner than they are high"),
    (6, 0.5, "1 or more"),
    (0, 1e307, "too extreme"),
]


@pytest.mark.parametrize(("column", "value", "cause"), IMPOSSIBLE)
def test_an_impossible_row_leaves_the_others_untouched(isa, column, value, cause):
    case = hx.load("plate-fin-cost")
    X = np.tile(GOOD, (20, 1))
    clean = case.evaluate(X)
    X[13, column] = value
    e = case.evaluate(X)
    assert e.violation[13] == e.objective[13] == np.inf
    others = np.arange(20) != 13
    assert (e.objective[others] == clean.objective[others]).all()
    assert (e.violation[others] == 0).all()
    with pytest.raises(hx.InputError, match=f"row 13: .*{cause or case.variables[column]}"):
        case.rate(named(case, X))


def test_a_drop_above_the_inlet_pressure_still_ranks():
    case = hx.load("plate-fin-entropy", {"limits": {}})
    X = np.tile(GOOD, (3, 1))
    X[:, 6] = 24, 20, 16
    with pytest.warns(hx.ModelWarning, match="the pressure that the inlet has to give"):
        rating = case.rate(named(case, X))
    assert (rating["hot_pressure_drop"] > 160e3).all()
    assert (rating["cold_reynolds"] < 1e4).all()
    e = case.evaluate(X)
    assert np.isfinite(e.objective).all()
    assert 0 < e.violation[0] < e.violation[1] < e.violation[2] < np.inf


def misaligned(X):
    copy = np.frombuffer(bytearray(X.nbytes + 1), offset=1).reshape(X.shape)
    copy[:] = X
    return copy


@pytest.mark.parametrize(
    "rearranged",
    [
        np.asfortranarray,
        lambda X: X[::-1].copy()[::-1],
        lambda X: X[:, ::-1].copy()[:, ::-1],
        lambda X: np.repeat(X, 2, axis=1)[:, ::2],
        lambda X: np.hstack([X, X])[:, :7],
        lambda X: X.astype(">f8"),
        lambda X: X.tolist(),
        misaligned,
    ],
)
def test_any_layout_gives_the_same_bits(isa, rearranged):
    case = hx.load("plate-fin-cost")
    X = sample(case, 333)
    assert (case.evaluate(rearranged(X)).objective == case.evaluate(X).objective).all()


@pytest.mark.parametrize("order", "CF")
def test_input_is_not_copied(cost, order):
    X = np.asarray(sample(cost, 100_000), order=order)
    cost.evaluate(X[:1])
    tracemalloc.start()
    cost.evaluate(X)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 2 * 8 * len(X) + 10_000


def test_a_rows_bits_do_not_depend_on_its_position(isa):
    case = hx.load("plate-fin-entropy")
    X = sample(case, 300)
    whole = case.evaluate(X)
    for start, count in [(i % 9, i) for i in range(140)]:
        part = case.evaluate(X[start : start + count])
        assert (part.objective == whole.objective[start : start + count]).all()
        assert (part.violation == whole.violation[start : start + count]).all()


def test_an_outputs_bits_do_not_depend_on_what_else_is_computed(cost):
    design = named(cost, sample(cost, 100))
    for name, values in cost.rate(design).items():
        assert (cost.rate(design, outputs=[name])[name] == values).all()


def test_only_what_is_needed_is_computed_and_logarithms_are_shared(cost):
    def count(output, what):
        program = (
            compiled(cost)
            .sheet(cost.variables)
            .scoring_program(_core.Goal(output, False, []), None)
        )
        return program.logarithms if what == "log" else program.exponentials

    assert count("area", "log") == count("area", "exp") == 0
    # alpha, delta, gamma and Re once each, and the bracket.
    assert (count("hot_j", "log"), count("hot_j", "exp")) == (5, 2)
    # Beyond those: the other Re, three more brackets, NTU and the area.
    assert (
        compiled(cost)
        .sheet(cost.variables)
        .scoring_program(compiled(cost).core_goal, None)
        .logarithms
        == 11
    )


@pytest.mark.parametrize(
    ("X", "message"),
    [
        (np.ones(7), r"shape \(7,\); it must be \(n, 7\)"),
        (np.ones((3, 6)), r"shape \(3, 6\).*hot_length"),
        (np.ones((3, 7), complex), "real numbers"),
        ([["1"] * 7], "real numbers"),
        ([[1] * 7, [1]], "real numbers"),
    ],
)
def test_a_wrong_population_is_refused(cost, X, message):
    with pytest.raises(hx.InputError, match=message):
        cost.evaluate(X)


@pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")
@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"tube_count": {"min": 20, "max": 3000}}, "tube_count is impossible"),
        ({"model.rear_head": "u-tube"}, "U-tubes need an even number"),
        ({"hot": fluid("Water", 20, 150, 10), "cold": fluid("Water", 9, 20, 1)}, "would boil"),
    ],
)
def test_a_row_is_impossible_just_where_rate_refuses_it(changes, cause):
    case = hx.load("bell-delaware-water", changes)
    X, refusals = sample(case, 150), []
    for row, violation in zip(X, case.evaluate(X).violation, strict=True):
        try:
            case.rate(dict(zip(case.variables, row.tolist(), strict=True)))
        except hx.InputError as error:
            refusals.append(str(error))
            assert violation == np.inf
        else:
            assert violation < np.inf
    assert cause in "".join(refusals)
    assert len(refusals) < len(X)
