"""What a release offered keeps working. The folders here are never rewritten."""

import ctypes
import dataclasses
import json
import pickle
from pathlib import Path

import numpy as np
import pytest

import hxopt as hx
import interface
from hxopt._io.keys import read_key

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.json"))
BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


@pytest.fixture(scope="module", params=RELEASES, ids=lambda path: path.name)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def then(release):
    return json.loads((release / "interface.json").read_text())


@pytest.fixture(scope="module")
def now():
    return json.loads(json.dumps(interface.describe()))


@pytest.fixture
def pickled(release):
    return pickle.loads((release / "objects.pickle").read_bytes())


def assert_takes_the_same_calls(name, then, now):
    by_position = [parameter for parameter in then if parameter[1] in BY_POSITION]
    assert now[: len(by_position)] == by_position, name
    assert [parameter for parameter in then if parameter not in now] == [], name
    added = [parameter for parameter in now if parameter not in then]
    assert all(default or kind.startswith("VAR") for _, kind, default in added), name


def test_every_function_and_class_takes_the_same_arguments(then, now):
    assert len(then["python"]["calls"]) > 50
    for name, parameters in then["python"]["calls"].items():
        assert_takes_the_same_calls(name, parameters, now["python"]["calls"][name])


def test_every_class_keeps_its_attributes_and_bases(then, now):
    for owner, members in then["python"]["attributes"].items():
        for name, parameters in members.items():
            current = now["python"]["attributes"][owner][name]
            assert (current is None) == (parameters is None), f"{owner}.{name}"
            assert_takes_the_same_calls(f"{owner}.{name}", parameters or [], current or [])
    for name, bases in then["python"]["bases"].items():
        assert set(bases) <= set(now["python"]["bases"][name]), name


def test_every_command_keeps_its_arguments_and_flags(then, now):
    for name, command in then["command line"].items():
        current, count = now["command line"][name], len(command["arguments"])
        assert current["arguments"][:count] == command["arguments"], name
        assert not any(required for _, required in current["arguments"][count:]), name
        assert command["flags"].items() <= current["flags"].items(), name


def test_every_input_and_output_keeps_its_name_and_unit(then, now):
    for kind in ("inputs", "outputs"):
        for owner, fields in then["models"][kind].items():
            current = now["models"][kind][owner]
            assert {name: current.get(name) for name in fields} == fields, owner
    assert then["models"]["variables"].items() <= now["models"]["variables"].items()


def test_the_c_api_keeps_its_declarations_and_symbols(then, now):
    for part, names in then["native"].items():
        assert set(names) - set(now["native"][part]) == set(), part
    library = ctypes.CDLL(hx.get_library())
    assert [name for name in then["native"]["symbols"] if not hasattr(library, name)] == []


def test_pickled_cases_and_results_open(pickled, cost):
    result, design = pickled["result"], list(pickled["result"].design.values())
    assert pickled["case"] == result.case == cost
    assert "annual_cost = 927.34 /year, feasible" in str(result)
    assert "Proved" in str(pickled["proof"])
    assert isinstance(pickled["margin"], hx.Margin)
    assert pickled["margin fields"].items() <= dataclasses.asdict(pickled["margin"]).items()
    assert pickled["evaluation"].objective == pytest.approx(result.objective)
    assert pickled["pygmo"].fitness(np.array(design))[0] == pytest.approx(result.objective)
    assert pickled["problem"].evaluate([[1, 2, 0]]).objective == 5
    assert pickled["problem result"].to_dict()["design"]["x0"] == 0


def test_a_pickled_search_carries_on(pickled, cost):
    for search, ends in zip(pickled["searches"], pickled["search ends"], strict=True):
        assert interface.finish(search, pickled["problem"]) == pytest.approx(ends, rel=1e-6)
    fresh = interface.half_finished(cost, hx.DE())
    ends = interface.finish(pickled["case search"], cost)
    assert ends == pytest.approx(interface.finish(fresh, cost), rel=1e-9)


def test_a_pickled_study_keeps_its_rows(pickled, tmp_path):
    for study, rows in zip(pickled["studies"], pickled["study rows"], strict=True):
        assert isinstance(study, hx.Study)
        assert study.rows == study.to_dict()["rows"]
        # A row may have gained columns.
        assert [{k: now[k] for k in old} for now, old in zip(study.rows, rows, strict=True)] == rows
        study.save(tmp_path / "report.html")
        assert str(study).splitlines()[0] in (tmp_path / "report.html").read_text()


def test_a_pickled_sweep_still_knows_how_to_read_its_keys(pickled, cost):
    price = "economics.area_price"
    assert pickled["studies"][0]._findings.scenarios.keys == dict([read_key(cost, price)])
