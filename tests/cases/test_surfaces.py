"""Surfaces that are given by their measured j and f."""

import csv
import io
import itertools
import pickle
import zipfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import PchipInterpolator

import hxopt as hx
from cores import NO_FIN, detailed, made_up_surface, with_surfaces
from hxopt._public_case import compiled
from hxopt.adapters import to_numba
from reference import plate_fin
from support import PRELIMINARY, named, real_fluids, sample

CORE = {"hot_length": 0.5, "cold_length": 0.5, "hot_layers": 30}
#: As Kays and London name theirs, and worse.
NAMES = ["11.1", "1/8-15.2", "Vendor's <B> & Co", "3", "=wavy é"]
SIZES = {key: x for key, x in made_up_surface(0).items() if not isinstance(x, list)}
ROWS = {"reynolds": [300, 1000, 3000, 9000], "j": [0.02, 0.01, 0.006, 0.004]}
ROWS["f"] = [0.09, 0.04, 0.025, 0.02]
quiet = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")


def with_surface(surface, *changes):
    return detailed(NO_FIN, CORE, {"surfaces.x": surface, "model.fin": "x"}, *changes)


def at_reynolds(case, Re):
    """With that Reynolds number on the hot side, and the middle of the table on the cold."""
    surface = case.to_dict()["surfaces"]["x"]
    middle = np.sqrt(surface["reynolds"][0] * surface["reynolds"][-1])
    known = compiled(case).rate_leniently({"hot.mass_flow": 1, "cold.mass_flow": 1})
    flows = np.divide(Re, known["hot_reynolds"]), middle / known["cold_reynolds"]
    return case.rate(dict(zip(("hot.mass_flow", "cold.mass_flow"), flows, strict=True)))


@quiet
@given(st.integers(0, 2**32))
def test_it_is_pchip_in_logarithms(seed):
    surface = made_up_surface(seed)
    Re = np.append(surface["reynolds"], np.geomspace(*np.take(surface["reynolds"], [0, -1]), 200))
    rating = at_reynolds(with_surface(surface), Re)
    for key in ("j", "f"):
        curve = PchipInterpolator(np.log(surface["reynolds"]), np.log(surface[key]))
        np.testing.assert_allclose(rating[f"hot_{key}"], np.exp(curve(np.log(Re))), rtol=1e-11)


@pytest.mark.parametrize(("Re", "row"), [(299, "first"), (9001, "last")])
def test_a_flow_beyond_the_data_is_refused(Re, row):
    with pytest.raises(hx.InputError, match=f"the {row} row of surfaces.x"):
        at_reynolds(with_surface(SIZES | ROWS), Re)


@quiet
def test_so_is_a_real_fluid_that_leaves_them_at_one_end():
    case = with_surface(SIZES | ROWS, real_fluids("Air"))
    rating = case.rate()
    mean, least = rating["hot_reynolds"], rating["hot_reynolds_least"]
    assert least < 0.9 * mean < mean < rating["hot_reynolds_most"]
    narrower = {"surfaces.x.reynolds": [0.95 * mean, 3000, 6000, 9000], "cold.mass_flow": 2.5}
    with pytest.raises(hx.InputError, match="hot_reynolds_least"):
        case.replace(narrower).rate()


@quiet
@pytest.mark.parametrize(
    ("metal", "more", "outputs"),
    [
        (
            "aluminium",
            {},
            ["duty", "hot_pressure_drop", "cold_pressure_drop", "mass", "area", "ua"],
        ),
        ("stainless-steel", {"strip_length": 3.18e-3}, ["duty", "ua", "hot_fin_efficiency"]),
    ],
)
def test_a_table_from_manglik_and_bergles_rates_as_the_built_in_fin(metal, more, outputs):
    built_in = detailed(PRELIMINARY, {"material.name": metal})
    fin, Re = built_in.rate(), np.geomspace(120, 1e4, 15)
    shape = fin["alpha"], fin["delta"], fin["gamma"]
    surface = more | {key: PRELIMINARY[key] for key in ("fin_height", "fin_thickness")}
    surface |= {
        "hydraulic_diameter": fin["hydraulic_diameter"],
        "area_density": fin["hot_area"] / (167 * 0.09 * 2.49e-3),
        "fin_area_ratio": (1 - fin["hot_surface_efficiency"]) / (1 - fin["hot_fin_efficiency"]),
        "reynolds": Re,
        "j": plate_fin.colburn(Re, *shape),
        "f": plate_fin.fanning(Re, *shape),
    }
    table = built_in.replace(NO_FIN | {"surfaces.x": surface, "model.fin": "x"})
    flows = {f"{side}.mass_flow": np.geomspace(0.4, 9, 50) for side in ("hot", "cold")}
    ours, theirs = table.rate(flows), built_in.rate(flows)
    for name in outputs:
        np.testing.assert_allclose(ours[name], theirs[name], rtol=2e-3, err_msg=name)


@pytest.fixture(scope="module")
def best():
    return hx.optimize(detailed(with_surfaces(NAMES)), seed=0)


@quiet
def test_a_search_finds_the_best_pair_and_is_proved(best):
    pairs = itertools.product(NAMES, repeat=2)
    alone = [
        hx.optimize(best.case.replace({"model.fin": a, "model.cold_fin": b})) for a, b in pairs
    ]
    feasible = sorted((x for x in alone if x.feasible), key=lambda x: x.objective)
    assert best.objective == pytest.approx(feasible[0].objective, 1e-7)
    worst = feasible[-1]
    start = worst.design | {
        f"model.{x}": worst.case.to_dict()["model"][x] for x in ("fin", "cold_fin")
    }
    proof = hx.prove(best.case, start=start, seconds=None)
    assert proof.proved
    assert best.objective * (1 - 2e-4) < proof.bound <= best.objective


@quiet
def test_two_hundred_surfaces_can_be_offered():
    names = [f"s{i}" for i in range(200)]
    case = detailed(with_surfaces(names), CORE, {"model.cold_fin": None})
    X = np.arange(4, 204)[:, np.newaxis]
    last = case.replace({"model.fin": "s199"}).evaluate(np.empty((1, 0)))
    assert case.evaluate(X).objective[-1] == pytest.approx(last.objective[0])
    assert np.isinf(case.evaluate([[3], [4.5], [204]]).violation).all()


@quiet
def test_whatever_leaves_the_process_carries_the_tables(best, tmp_path):
    case = best.case
    assert hx.Case(case.to_dict()) == case == pickle.loads(pickle.dumps(case))
    assert list(case.to_dict()["surfaces"]) == NAMES
    best.save(tmp_path / "best.json")
    saved = hx.load_result(tmp_path / "best.json")
    assert saved.case.rate(saved.design)["annual_cost"] == best.objective

    X = sample(case, 400)
    X = X[case.evaluate(X).violation < 0.3]
    Y = np.empty((len(X), 1))
    to_numba(case, case.variables, ["duty"])(X, Y)
    rated = np.isfinite(Y[:, 0])
    np.testing.assert_array_equal(Y[rated, 0], case.rate(named(case, X[rated]))["duty"])
    assert rated.sum() > 5

    case.replace(best.design).export(tmp_path / "x.fmu")
    with zipfile.ZipFile(tmp_path / "x.fmu") as fmu:
        assert f"surface {NAMES[2]}\n".encode() in fmu.read("resources/model.txt")
    rows = hx.sweep(case, {"model.fin": NAMES}, algorithm=hx.DE(), evaluations=300, workers=2).rows
    assert [row["model.fin"] for row in rows] == NAMES


@quiet
def test_names_stay_text_in_commands_tables_and_reports(best, cli, tmp_path):
    best.save(saved := tmp_path / "best.json")
    flow = {"hot.mass_flow": 12, "cold.mass_flow": 12}  # within the data of every surface
    flows = [f"--set={key}={value}" for key, value in flow.items()]
    (table := tmp_path / "t.csv").write_text("model.fin\n11.1\n3\n", encoding="utf-8")
    rated = csv.DictReader(io.StringIO(cli("rate", saved, table, "--outputs=mass", *flows).out))
    for row, name in zip(rated, ["11.1", "3"], strict=True):
        mass = best.case.rate(best.design | flow | {"model.fin": name}, outputs="mass")["mass"]
        assert float(row["mass [kg]"]) == pytest.approx(mass)
    assert cli("rate", saved, "--set", "model.fin=11.1", "--json", *flows).status == 0
    chosen = best.case.replace({"model.fin": NAMES[2]})
    hx.optimize(chosen, seed=0).save(tmp_path / "x.html")
    assert "<B>" not in (tmp_path / "x.html").read_text(encoding="utf-8")


@quiet
def test_a_stored_result_opens_and_rates_as_it_did():
    result = hx.load_result(Path(__file__).parent / "stored" / "result-1-surfaces.json")
    assert result.case.rate(result.design)["annual_cost"] == pytest.approx(result.objective, 1e-12)


@quiet
@pytest.mark.parametrize(
    "text",
    [
        "reynolds,j,f\n300,0.02,0.09\n1000,0.01,0.04\n3000,0.006,0.025\n9000,0.004,0.02\n",
        "Rig 2\n\nf;Re;J\n0,02;9000;0,004\n0,025;3000;0,006\n"
        "0,04;1000;0,01\n0,09;300;0,02\n0,1;200;\n",
        "surface,Re,j,f\ny,1,1,1\nx,300,.02,.09\nx,1e3,.01,.04\nx,3e3,.006,.025\nx,9e3,.004,.02",
    ],
)
def test_a_file_lies_beside_its_case(text, tmp_path):
    (tmp_path / "rig.csv").write_text(text, encoding="utf-8")
    source = Path(hx.__file__).parent / "_case" / "built_in" / "plate-fin-cost.toml"
    sizes = "".join(f"{key} = {str(value).lower()}\n" for key, value in SIZES.items())
    toml = f'{source.read_text(encoding="utf-8")}\n[surfaces.x]\nfile = "rig.csv"\n{sizes}'
    (tmp_path / "case.toml").write_text(toml, encoding="utf-8")
    assert hx.load(tmp_path / "case.toml").to_dict()["surfaces"] == {"x": SIZES | ROWS}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"reynolds": [300, 3000, 1000, 9000]}, "reynolds in row 3 is 1000, after 3000 in row 2"),
        ({"reynolds": [300, 300, 3000, 9000]}, "reynolds in row 2 is 300, after 300"),
        ({"j": [0.02, 0.01, 0.006]}, "j has no value in row 4"),
        ({"reynolds": [300], "j": [0.02], "f": [0.09]}, "only row 1 has reynolds, j, f"),
        ({"f": [0.09, -0.04, 0.025, 0.02]}, "f in row 2 is -0.04; it must be above 0"),
        ({"f": [0.09, float("nan"), 0.025, 0.02]}, "f in row 2 is nan; give it a number"),
        ({"j": [0.02, "high", 0.006, 0.004]}, "j in row 2 is 'high'"),
        ({"j": 0.02}, "it must be a list"),
        ({"f": None}, "f is missing"),
        ({"file": "x.csv"}, "file and reynolds are both given"),
        ({"area_density": None}, "surfaces.x.area_density is missing"),
        ({"area_density": "5000 m2/m3"}, "open to the flow, and must be below 1"),
        ({"fin_area_ratio": 75}, "must be below 1"),
        ({"fin_height": 6}, 'Did you mean "6 mm"'),
        ({"fin_thickness": "6 mm"}, "less than half of fin_height"),
        ({"continuous": "yes"}, "must be true or false"),
        ({"hydraulic_diam": 1}, "Did you mean 'hydraulic_diameter'"),
        ({"1": {"j": []}}, r'\[surfaces."x.1"\]'),
    ],
)
def test_a_bad_table(changes, message):
    with pytest.raises(hx.InputError, match=message):
        with_surface(SIZES | ROWS | changes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "re,j,f\n300,0.02,0.09\n900,0.01,0.04\n500,0.01,0.03\n999,1,1",
            "line 4 is 500, after 900",
        ),
        ("re,j,f\n300,0.02,0.09\n900,-0.01,0.04\n", "j in line 3 is '-0.01'"),
        ("re,j,f\n300,0.02,0.09\n", "only line 2 has"),
        ("re,j,f\n", "no row has"),
        ("re,j\n300,0.02\n", "no column gives f"),
        ("a,b\n1,2\n", "no line is a header that names reynolds, j and f"),
        ("surface,re,j,f\ny,300,0.02,0.09\n", "unknown surface 'x'"),
    ],
)
def test_a_bad_file(text, message, tmp_path):
    (path := tmp_path / "rig.csv").write_text(text, encoding="utf-8")
    with pytest.raises(hx.InputError, match=f"surfaces.x: .*rig.csv: .*{message}"):
        with_surface(SIZES | {"file": path})


def test_bad_names():
    for name, message in {"Plain": "has already", "a\nb": "printable", "": "1 to 60"}.items():
        with pytest.raises(hx.InputError, match=message):
            detailed({"surfaces": {name: SIZES | ROWS}})
    with pytest.raises(hx.InputError, match="shell-and-tube has no use for them"):
        hx.load("shell-tube-water", {"surfaces.x": SIZES | ROWS})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"j": ROWS["f"], "f": ROWS["j"]}, "Are they swapped"),
        ({"area_density": SIZES["area_density"] * 0.3048}, "Check their units"),
        ({"continuous": None, "area_density": SIZES["area_density"] * 0.7}, "give it continuous"),
    ],
)
def test_doubtful_tables_bring_a_warning(changes, message):
    case = with_surface(SIZES | ROWS | changes, {"material.conductivity": 2000})
    with pytest.warns(hx.ModelWarning) as caught:
        case.rate()
    assert any(message in str(warning.message) for warning in caught)
