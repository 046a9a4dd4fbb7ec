import re

import fmpy
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hxopt as hx
from generated import CASES, Generated, assert_matches_the_rating, compile_c
from hxopt._export import c_text
from support import named, sample

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")


@pytest.mark.parametrize("name", CASES)
def test_every_output_matches_the_rating(name, tmp_path):
    assert_matches_the_rating(CASES[name](), tmp_path)


def test_derivatives_and_the_violation(cost, tmp_path):
    slopes = ["d(annual_cost)/d(fin_height)", "d(duty)/d(hot.mass_flow)"]
    cost.export(tmp_path / "model.c", inputs=[], outputs=[*slopes, "violation"])
    X = sample(cost, 300)
    statuses, outputs = Generated(tmp_path / "model.c").rate(X, 3)
    rated = statuses <= 0
    rating = cost.rate(named(cost, X[rated]), outputs=slopes)
    expected = [*rating.values(), cost.evaluate(X[rated]).violation]
    np.testing.assert_allclose(outputs[rated].T, expected, rtol=1e-10, equal_nan=False)
    assert rated.sum() > 200


def test_statuses_and_their_messages(least_cost, tmp_path):
    least_cost.export(tmp_path / "model.c", inputs="hot.mass_flow")
    model = Generated(tmp_path / "model.c")
    statuses, outputs = model.rate([[1.66], [0.3], [-1], [np.nan]], 5)
    assert np.sign(statuses).tolist() == [0, -1, 1, 1]
    assert np.isfinite(outputs[:2]).all()
    assert np.isnan(outputs[2:]).all()
    assert "hot_reynolds is below 120" in model.message(statuses[1])
    assert model.message(statuses[2]) == "hot.mass_flow must be finite and 0 or more"
    assert model.message(0) == ""


def test_a_point_keeps_the_volume_flow_that_it_inherits(least_cost, tmp_path):
    points = {"thin": {"cold": {"density": 0.7}}, "own": {"cold": {"mass_flow": 1.5}}}
    case = least_cost.replace({"cold.volume_flow": 2, "points": points})
    wanted = ["duty", "thin.duty", "own.duty"]
    case.export(tmp_path / "model.c", outputs=wanted)
    model = Generated(tmp_path / "model.c")
    expected = list(case.rate(outputs=wanted).values())
    assert model.rate([model.defaults(4)], 3)[1][0] == pytest.approx(expected, 1e-11)
    case.export(tmp_path / "x.fmu")
    run = fmpy.simulate_fmu(tmp_path / "x.fmu", output=wanted)
    assert [run[name][-1] for name in wanted] == pytest.approx(expected, 1e-11)


def test_an_input_with_no_value_has_no_default(tmp_path):
    case = hx.load("bell-delaware-methanol")
    with pytest.warns(hx.ModelWarning, match=r"no value for hot\.wall_viscosity"):
        case.export(tmp_path / "model.c", inputs=["hot.wall_viscosity"])
    assert np.isnan(Generated(tmp_path / "model.c").defaults(len(case.variables) + 1)).all()


def test_a_users_text_stays_text(least_cost, tmp_path):
    text = '*/ #error no /* "??/\n\\\n#error no\r\0 é\u202e ??) */* /'
    outputs = {"double": "duty", "v1": "2 * duty", "exp2": "3 * duty"}
    case = least_cost.replace({"name": text, "description": text, "outputs": outputs})
    case.export(tmp_path / "model.c")
    source = (tmp_path / "model.c").read_text(encoding="ascii")
    assert re.findall(r"^#include.*", source, re.M) == ["#include <math.h>"]
    _, rated = Generated(tmp_path / "model.c").rate([[1.66, 1173.15, 2, 473.15]], 8)
    assert rated[0, 5:] == pytest.approx(rated[0, 0] * np.array([1, 2, 3]))


@given(st.text(st.sampled_from('*/?\\"\n\r\0 a1é\u2028')))
def test_comments_and_strings_hold_any_text(text):
    inside = c_text.comment(text)[2:-2]
    assert not re.search(r"\*/|/\*|\?\?|\\|[^ -~]", inside)
    literal = c_text.string(text)
    assert re.fullmatch(r'"([^"\\?\n]|\\[0-7]{3})*"', literal)
    read = literal[1:-1].encode().decode("unicode_escape").encode("latin-1").decode()
    assert read == text.replace("\0", " ")


def test_the_command_and_several_models_in_one_program(cli, tmp_path):
    wanted = "--outputs", "area, d(duty)/d(hot.mass_flow)", "--inputs", "hot.mass_flow"
    for name, file in [("plate-fin-cost", "2 Cooler.c"), ("shell-tube-water", "heater.C")]:
        done = cli("export", name, "--out", tmp_path / file, *wanted)
        assert (done.status, done.err) == (0, "")
    (both := tmp_path / "both.c").write_text(
        '#include "2 Cooler.c"\n#include "heater.C"\n'
        "int size = MODEL_2_COOLER_IN_FIN_HEIGHT + HEATER_OUT_D_DUTY_D_HOT_MASS_FLOW;\n"
    )
    compile_c("cc", "-fsyntax-only", both)


@pytest.mark.parametrize(
    ("file", "options", "message"),
    [
        ("x.c", {"outputs": ["dutty"]}, "dutty.*duty"),
        ("x.c", {"inputs": ["hot.flow_rate"]}, "hot.flow_rate"),
        ("x.c", {"inputs": ["model.level"]}, "model.level takes a name, and only a numeric"),
        ("x.c", {"inputs": ["hot.fluid"]}, "hot.fluid takes a name"),
        ("x.c", {"inputs": ["limits.duty.min"]}, "limits.duty.min is a limit"),
        ("x.c", {"inputs": []}, "inputs is empty"),
        ("x.c", {"outputs": []}, "outputs is empty"),
        ("x.c", {"outputs": 3}, "must be a list of names"),
        ("x.txt", {"outputs": ["duty"]}, r"outputs is for a file whose name ends in \.c"),
        ("x.c", {"platforms": ["win64"]}, r"ends in \.fmu"),
    ],
)
def test_bad_input(least_cost, tmp_path, file, options, message):
    with pytest.raises(hx.InputError, match=message):
        least_cost.export(tmp_path / file, **options)
    assert not list(tmp_path.iterdir())


def test_an_input_that_no_output_depends_on(least_cost, tmp_path):
    inputs = ["hot.mass_flow", "economics.area_price"]
    with pytest.warns(hx.ModelWarning, match=r"depends on economics\.area_price;"):
        least_cost.export(tmp_path / "x.c", inputs=inputs, outputs=["duty"])
    least_cost.export(tmp_path / "x.c", inputs=inputs, outputs=["annual_cost"])


def test_a_name_that_promises_another_kind_of_file(cli, tmp_path):
    best = tmp_path / "best.json"
    cli("optimize", "plate-fin-cost", "--out", best)
    done = cli("export", best, "--out", tmp_path / "x.cpp")
    assert (done.status, "not code" in done.err) == (0, True)
    done = cli("fmu", best, "--out", tmp_path / "y.c")
    assert (done.status, "y.c is an FMU" in done.err) == (0, True)
