"""Shadow prices, against optimising again with the limit moved."""

import json

import pytest

import hxopt as hx
from hxopt._public_case import compiled
from support import real_fluids

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("plate-fin-cost", {}),
        ("plate-fin-area", {}),
        ("plate-fin-mass", {"model.level": "detailed"}),
        ("plate-fin-cost", real_fluids("Air") | {"model.level": "detailed"}),
        ("plate-fin-cost", {"limits.duty.max": "1069.8 kW", "limits.area.max": 400}),
        ("recuperator-effectiveness", {}),
        ("shell-tube-methanol", {"limits.hot_pressure_drop.max": "8 kPa"}),
    ],
)
def test_a_price_is_the_slope_of_the_optimum(name, changes):
    case = hx.load(name, changes)
    result = hx.optimize(case, seed=0)
    held = case.replace({k: x for k, x in result.design.items() if isinstance(x, int)})
    priced = 0
    for output in {margin.output for margin in result.margins if not margin.reason}:
        margins = [x for x in result.margins if x.output == output and not x.reason]
        if not (price := sum(margin.shadow_price for margin in margins)):
            continue
        active = [margin for margin in margins if margin.active]
        step, written = 1e-6 * active[0].bound, compiled(case).measure(output).for_case_file
        moved = {f"limits.{output}.{x.side}": written(x.bound + step) for x in active}
        slope = (hx.optimize(held.replace(moved), seed=0).objective - result.objective) / step
        assert price == pytest.approx(slope, rel=3e-3), output
        priced += 1
    assert priced
    assert all(margin.shadow_price == 0 for margin in result.margins if not margin.active)


def test_prices_are_shown_in_the_limits_units_and_saved(cli, tmp_path):
    shown = cli("optimize", "plate-fin-cost", "--out", tmp_path / "result.json").out
    assert ["min", "duty", "1", "kW", "+4.551", "/year"] in map(str.split, shown.splitlines())
    stored = json.loads((tmp_path / "result.json").read_text())["limits"][0]["shadow_price"]
    assert stored == pytest.approx(4.551e-3, rel=1e-3)
    assert hx.load_result(tmp_path / "result.json").margins[0].shadow_price == stored


def test_only_a_local_optimum_has_prices(cost):
    rough = hx.optimize(cost, hx.PSO(), evaluations=2000, seed=1)
    impossible = hx.optimize(cost.replace({"limits.duty.min": "1250 kW"}))
    assert (rough.feasible, impossible.feasible) == (True, False)
    for result in (rough, impossible):
        assert {margin.shadow_price for margin in result.margins} == {None}
        assert "Shadow" not in str(result)
