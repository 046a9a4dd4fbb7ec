"""What 0.1.0 stored opens with its own numbers, though its model has been corrected since."""

import json
import pickle
import shutil
import sys
from pathlib import Path

import pytest

import hxopt as hx
from hxopt._fluids.coolprop import tabulate
from jobs import water_cooler
from support import ROOT

STORED = Path(__file__).parent / "stored"


@pytest.mark.parametrize("has_coolprop", [True, False])
@pytest.mark.parametrize("name", ["gas-cooler", "saturated"])
def test_a_result_opens_whole(name, has_coolprop, tmp_path, monkeypatch):
    if not has_coolprop:
        monkeypatch.setitem(sys.modules, "CoolProp.CoolProp", None)
        monkeypatch.setattr("hxopt._case.build.tabulate", tabulate.__wrapped__)
    path = STORED / f"result-1-{name}.json"
    result = pickle.loads(pickle.dumps(hx.load_result(path)))
    assert result.to_dict() == json.loads(path.read_text()) | {"phases": {}}
    assert "feasible" in str(result)
    result.save(tmp_path / "sheet.html")
    assert "hot_outlet_temperature" in (tmp_path / "sheet.html").read_text()


def test_its_case_is_rated_by_todays_model():
    result = hx.load_result(STORED / "result-1-gas-cooler.json")
    assert result.rating["duty"] == pytest.approx(135.1e3, rel=1e-3)
    with pytest.warns(hx.ModelWarning, match="length_ratio"):
        assert result.case.rate()["duty"] == pytest.approx(224.9e3, rel=5e-3)


@pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")
def test_a_case_that_is_now_refused_says_why_and_can_be_mended(cli, tmp_path):
    path = STORED / "result-1-saturated.json"
    case = hx.load_result(path).case
    for use in (case.rate, lambda: hx.optimize(case), lambda: case.export(tmp_path / "model")):
        with pytest.raises(hx.InputError, match=r"Give hot\.phase"):
            use()
    assert case.replace({"hot.phase": "liquid"}).rate()["duty"] > 5e5
    assert cli("rate", path).status == 2
    assert cli("rate", path, "--set", "hot.phase=liquid").status == 0


def test_a_study_folder_resumes_and_says_that_its_numbers_are_old(tmp_path):
    folder = shutil.copytree(ROOT / "tests/studies/stored/sweep-1-detailed", tmp_path / "study")
    stored = json.loads((folder / "tasks.jsonl").read_text())["outcome"]["values"]
    with pytest.warns(hx.ModelWarning, match="started by hxopt 0.1.0"):
        study = hx.sweep(water_cooler(1.5e6), {"economics.area_price": [200]}, out=folder)
    assert study.rows[0]["objective"] == stored["objective"]


def test_a_case_is_written_in_the_earliest_format_that_holds_it(cost):
    assert cost.to_dict()["format_version"] == 1
    case = hx.load(STORED / "case-2.toml")
    assert case.to_dict()["format_version"] == 2
    assert case.to_dict()["model"]["wall_conduction"] == "ignored"
    assert case.rate()["duty"] == pytest.approx(60732.6, rel=1e-6)
