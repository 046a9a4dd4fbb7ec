"""What the solver shows of its work: the log, and the KKT residual."""

import json
import re

import numpy as np
import pytest
from scipy.optimize import nnls

import hxopt as hx

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")


def rows_of(log, columns):
    cells = (line.split() for line in log.splitlines())
    return np.array([x for x in cells if len(x) == columns and x[0].isdigit()], dtype=float)


def test_the_log_follows_each_descent_and_changes_nothing(cost, capsys):
    result = hx.optimize(cost, seed=1, log=True)
    out, log = capsys.readouterr()
    assert (out, result.to_dict()) == ("", hx.optimize(cost, seed=1).to_dict())
    descents, iterations, evaluations, objectives, violations, kkt, *_ = rows_of(log, 8).T
    assert log.count(" ends: ") == descents.max() == (iterations == 0).sum() > 1
    assert (np.diff(evaluations) >= 0).all()
    assert evaluations[-1] <= result.evaluations
    last = np.flatnonzero(descents == 1)[-1]
    assert kkt[last] < 1e-5 < 1e-2 < kkt[0]
    assert (violations[last], objectives[last]) == (0, pytest.approx(result.objective, rel=1e-3))
    assert "descent 1 ends: no step improves the objective any further" in log
    assert log.endswith(f"with a KKT residual of {result.kkt_residual:.2e}\n")


def test_the_log_of_a_population_lists_its_improvements_and_then_the_polish(capsys):
    case = hx.load("recuperator-effectiveness")
    result = hx.optimize(case, hx.PSO(), seed=1, evaluations=3000, polish=True, log=True)
    log = capsys.readouterr().err
    assert rows_of(log, 4)[-1, 2] == pytest.approx(result.unpolished, rel=1e-9)
    assert rows_of(log, 8)[:, 3].max() == pytest.approx(result.objective, rel=0.01)


def test_the_command_keeps_its_json_apart_from_the_log(cli):
    done = cli("optimize", "plate-fin-cost", "--log", "--json")
    assert json.loads(done.out)["kkt_residual"] < 1e-5
    assert re.match(r"descent +iteration +evaluations +objective", done.err)
    done = cli("optimize", "plate-fin-cost", "--log", "--set", "limits.duty.min=1250 kW")
    assert "no step brings it any nearer to meeting the limits" in done.err


def test_the_residual_is_small_just_where_nonnegative_multipliers_exist(cost):
    """Against least squares on finite differences, in the logarithms."""

    def stationarity(result):
        names = [name for name in cost.variables if name != "hot_layers"]
        margins = [x for x in result.margins if x.active]
        outputs = ["annual_cost", *(x.output for x in margins)]
        factors = np.exp(1e-7 * np.eye(len(names) + 1)[:, 1:])
        moved = {x: result.design[x] * factors[:, i] for i, x in enumerate(names)}
        logs = np.log([cost.rate(result.design | moved)[name] for name in outputs])
        gradient, *slopes = (logs[:, 1:] - logs[:, :1]) / 1e-7
        normals = [x.sign * slope for x, slope in zip(margins, slopes, strict=True)]
        for unit, name in zip(np.eye(len(names)), names, strict=True):
            ends = cost.to_dict()["design"][name]
            for side, sign in (("min", 1), ("max", -1)):
                normals += [sign * unit] * bool(np.isclose(result.design[name], ends[side], atol=0))
        return nnls(np.transpose([*normals, 0 * gradient]), gradient)[1]

    best = hx.optimize(cost, seed=0)
    poor = hx.optimize(cost, hx.RandomSearch(), seed=0, evaluations=2000)
    assert max(best.kkt_residual, stationarity(best)) < 1e-5
    assert min(poor.kkt_residual, stationarity(poor)) > 1e-2


def test_the_residual_is_saved_and_is_none_where_it_has_no_meaning(cost, least_cost, tmp_path):
    result = hx.optimize(cost)
    result.save(tmp_path / "best.json")
    assert hx.load_result(tmp_path / "best.json").kkt_residual == result.kkt_residual
    infeasible = cost.replace({"limits.duty.min": "1250 kW"})
    counted = least_cost.replace({"hot_layers": {"min": 60, "max": 80}})
    problem = hx.Problem(lambda X: X[:, 0] ** 2, [(-1, 1)])
    for case in (infeasible, counted, problem):
        assert hx.optimize(case).kkt_residual is None
