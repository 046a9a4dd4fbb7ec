import json
import re
from pathlib import Path

import numpy as np
import pytest

import hxopt as hx
from hxopt._exchangers.registry import template
from support import PRELIMINARY

STORED = Path(__file__).parent / "stored"
TEXT = template("plate-fin").replace("180 degC", "180 °C").replace("m^2 K/W", "m²·K/W")


@pytest.fixture
def load(tmp_path):
    def run(content):
        path = tmp_path / "case.toml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return hx.load(path)

    return run


@pytest.mark.parametrize("exchanger", ["plate-fin", "shell-and-tube"])
def test_a_new_case_runs_as_it_stands(cli, tmp_path, exchanger):
    path = tmp_path / "mine.toml"
    assert cli("new", exchanger, path).status == 0
    assert path.read_text() == cli("new", exchanger).out
    done = cli("optimize", path, "--units", "us")
    assert (done.status, done.err, "Btu/h" in done.out) == (0, "", True)
    assert "exists" in cli("new", exchanger, path).err


@pytest.mark.filterwarnings("ignore:a file is not in UTF-8")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
def test_a_case_as_people_save_it(load, encoding):
    messy = (
        TEXT.replace("[hot]", "[ Hot ]").replace("mass_flow", '"Mass flow"').replace("\n", "\r\n")
    )
    assert load(messy.encode(encoding)) == load(TEXT)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"1.2 kg/s"\n', "1.2 kg/s\n", "in quotes"),
        ('"1.2 kg/s"\n', "1,2\n", "decimal point"),
        ('"1.2 kg/s"\n', '"1,2 kg/s"\n', "decimal point"),
        ('"1.2 kg/s"\n', "\u201c1.2 kg/s\u201d\n", "straight quotes"),
        ('"1.2 kg/s"\n', "[" * 5000 + "\n", "nested too deeply"),
        (
            '"20 degC"',
            "25",
            'cold.inlet_temperature is 25, and a bare number is in K. Did you mean "25 degC"',
        ),
        ('"20 degC"', "0", 'Did you mean "0 degC"'),
        ('{ min = "2 mm", max = "10 mm" }', "6", 'Did you mean "6 mm"'),
        ('"0.1 /kWh"', "0.1", '"0.1 /kWh"'),
        ('"5000 h"', "5000", '"5000 h"'),
        ('"105 kPa"', "105", '"105 kPa"'),
    ],
)
def test_a_slip_gets_a_message_that_names_it(load, old, new, message):
    with pytest.raises(hx.InputError, match=re.escape(message)):
        load(TEXT.replace(old, new))


def test_an_unusual_value_with_its_unit_is_taken_and_kept(cost):
    case = cost.replace(
        {"cold.inlet_temperature": "77 K", "limits.hot_outlet_temperature.max": "150 K"}
    )
    assert hx.Case(case.to_dict()) == case
    assert (
        cost.replace({"cold.inlet_temperature": "0 degC"}).to_dict()["cold"]["inlet_temperature"]
        == 273.15
    )


def assert_same_result(a, b):
    assert a.to_dict() == b.to_dict()
    assert (a.margins, str(a)) == (b.margins, str(b))
    np.testing.assert_array_equal(a.history, b.history)


@pytest.mark.filterwarnings("ignore:cross_passes")
@pytest.mark.parametrize("name", ["recuperator-effectiveness", "shell-tube-water"])
def test_a_result_loads_again(tmp_path, name):
    result = hx.optimize(hx.load(name, {"description": "</script> é"}), seed=2**100)
    result.save(tmp_path / "result.json")
    loaded = hx.load_result(tmp_path / "result.json")
    assert_same_result(loaded, result)
    assert loaded.case == result.case == hx.load(tmp_path / "result.json")


def test_a_result_of_a_problem_loads_again(tmp_path):
    problem = hx.Problem(
        lambda X: np.where(X[:, 0] > 0.9, X.sum(axis=1), np.nan),
        {"x": (0, 1), "n": (1, 4), "size": {"choices": [1.5, 2]}},
        integers=["n"],
        maximize=True,
    )
    result = hx.optimize(problem, hx.DE(), evaluations=500, seed=1)
    assert result.history["objective"][0] == -np.inf
    result.save(tmp_path / "result.json")
    assert_same_result(hx.load_result(tmp_path / "result.json"), result)


def test_a_saved_result_is_rated_at_its_design(cli, tmp_path):
    cli("optimize", "plate-fin-cost", "--out", tmp_path / "best.json")
    assert "927.34" in cli("rate", tmp_path / "best.json").out
    assert "no folder" in cli("optimize", "plate-fin-cost", "--out", tmp_path / "no" / "x").err


def test_a_damaged_result_is_refused_by_name(cost, tmp_path):
    document = hx.optimize(cost.replace(PRELIMINARY)).to_dict()
    derived = {"hxopt_version", "feasible", "verdict", "warnings", "limits", "unpolished"}
    for key in document.keys() - derived:
        (tmp_path / "bad.json").write_text(json.dumps(document | {key: [None]}))
        with pytest.raises(hx.InputError, match=key):
            hx.load_result(tmp_path / "bad.json")
    (tmp_path / "bad.json").write_text(json.dumps(document | {"format_version": 2}))
    with pytest.raises(hx.InputError, match="Upgrade hxopt"):
        hx.load_result(tmp_path / "bad.json")


@pytest.mark.filterwarnings("ignore:baffle_spacing_ratio")
def test_version_1_of_each_format_opens():
    """The samples in stored/ are never rewritten. A new version gets new ones beside them."""
    case, result = hx.load(STORED / "case-1.toml"), hx.load_result(STORED / "result-1.json")
    assert case == result.case
    assert case.rate(result.design, outputs=list(result.rating)) == pytest.approx(
        result.rating, 1e-9
    )
    assert (result.seed, result.feasible, result.history["evaluations"][0]) == (1, True, 1)
    assert hx.load_result(STORED / "proof-1.json").objective == pytest.approx(927.3377, 1e-4)
    assert hx.load(STORED / "proof-1.json").objective == "annual_cost"
