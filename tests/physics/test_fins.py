"""The plain, wavy and louvred fins, and the choice between them."""

import itertools

import numpy as np
import pytest

import hxopt as hx
from cores import COUNTERFLOW, LOUVRED, PLAIN, SHALLOW, WAVY, detailed, span, with_surfaces
from reference import fins
from support import inputs_of, named, real_fluids, sample

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")
CORE = {"cold_length": 0.5, "hot_layers": 40, "hot.prandtl": 0.7}


def channel(width, height):
    return {"fin_thickness": 1e-4, "fin_frequency": 1 / (width + 1e-4), "fin_height": height + 1e-4}


QUARTER = channel(1e-3, 4e-3) | {"hot_length": 50 * 1.6e-3}
WAVES = channel(2e-3, 10e-3) | {"hot_length": 0.2, "wave_length": 9.5e-3, "wave_height": 2e-3}
LOUVRES = channel(1.3e-3, 8.05e-3) | {"hot_length": 0.02, "cold_fin_height": 1e-3}
LOUVRES |= {"louvre_pitch": 1.7e-3, "louvre_angle": "27°", "louvre_length": 6.4e-3}


@pytest.mark.parametrize(
    ("kind", "design", "Re", "j", "f", "digits"),
    [
        (PLAIN, QUARTER, 500, 0.01029834, 0.03686509, 8),
        (PLAIN, QUARTER, 3000, 0.00324559, 0.01095710, 8),
        (PLAIN, QUARTER, 1e4, 0.00327595, 0.00791558, 8),
        (WAVY, WAVES, 500, 0.02379507, 0.12977324, 8),
        (WAVY, WAVES, 3000, 0.00967576, 0.05061208, 8),
        (LOUVRED, LOUVRES, 500, 0.0218891, 0.080294, 6),
    ],
)
def test_worked_values(kind, design, Re, j, f, digits):
    case = detailed(kind, CORE, design, {"hot.mass_flow": 1})
    own = case.rate()["hot_louvre_reynolds" if kind is LOUVRED else "hot_reynolds"]
    rating = case.rate({"hot.mass_flow": Re / own})
    assert (rating["hot_j"], rating["hot_f"]) == pytest.approx((j, f), abs=0.5 * 10**-digits)


KINDS = {"plain": [PLAIN], "wavy": [WAVY], "louvred": [LOUVRED, SHALLOW]}


@pytest.mark.parametrize("name", KINDS)
def test_j_and_f_match_numpy_throughout_the_ranges(isa, name):
    case = detailed(*KINDS[name], {"limits": {}})
    X = sample(case, 200_000)
    design = named(case, X[case.evaluate(X).violation == 0])
    rating = case.rate(design)
    assert len(rating["duty"]) > 30
    theirs = getattr(fins, name)(
        inputs_of(case, design), rating["hot_reynolds"], rating["hot_prandtl"]
    )
    np.testing.assert_allclose([rating["hot_j"], rating["hot_f"]], theirs, rtol=1e-9)


def test_plain_channels_hold_the_area_and_the_metal_of_their_drawing():
    rating = detailed(PLAIN, CORE, QUARTER).rate()
    channels, length = 40 * 0.5 / 1.1e-3, 0.08
    assert rating["hot_area"] == pytest.approx(channels * 2 * 5e-3 * length)
    assert rating["hot_flow_area"] == pytest.approx(channels * 4e-6)
    void = (40 + 41) / 40 * channels * 4e-6 * length
    assert rating["mass"] == pytest.approx(7900 * (rating["volume"] - void))


def test_waves_add_area_and_metal():
    wavy, flat = (detailed(WAVY, CORE, WAVES, {"wave_height": x}).rate() for x in (2e-3, 1e-9))
    x = np.linspace(0, 9.5, 10_001)
    stretch = np.hypot(np.diff(x), np.diff(np.sin(2 * np.pi * x / 9.5))).sum() / 9.5
    assert wavy["hot_area"] / flat["hot_area"] == pytest.approx((2 + 10 * stretch) / 12)
    assert wavy["mass"] > flat["mass"]


@pytest.mark.parametrize("name", KINDS)
def test_wide_bounds_are_solved_and_proved(name):
    wide = {"fin_frequency": span(50, 3000), "fin_thickness": span(2e-5, 1e-3)}
    case = detailed(*KINDS[name], wide, {"fin_height": span(1e-3, 0.05)})
    result = hx.optimize(case, seed=0)
    proof = hx.prove(case, seconds=None)
    assert result.feasible
    assert proof.proved
    assert proof.bound <= result.objective <= proof.bound * (1 + 2e-4)


def test_each_row_has_its_own_kinds_of_fin():
    names = ["offset-strip", "plain", "wavy", "louvred", "a", "b"]
    choices = {"model.fin": names, "model.cold_fin": ["same", *names[1::2]]}
    sizes = WAVY | LOUVRED | {"strip_length": span(1e-3, 0.01)}
    case = detailed(sizes, {"surfaces": with_surfaces(["a", "b"])["surfaces"]}, choices)
    X = sample(case, 3000)
    scores = case.evaluate(X)
    for hot, cold in itertools.product(*(np.unique(X[:, i]) for i in (0, 1))):
        rows = (X[:, 0] == hot) & (X[:, 1] == cold)
        pair = names[int(hot)], ["same", *names][int(cold)]
        theirs = case.replace(dict(zip(choices, pair, strict=True))).evaluate(X[rows, 2:])
        assert np.isfinite(theirs.objective).sum() >= 10, pair
        np.testing.assert_allclose(scores.objective[rows], theirs.objective, rtol=1e-11)
        np.testing.assert_array_equal(scores.violation[rows] == 0, theirs.violation == 0)


def test_a_search_among_kinds_says_which_variables_were_idle():
    kinds = {"model.fin": ["plain", "wavy"]}
    case = detailed(WAVY, kinds)
    alone = [hx.optimize(detailed(kind), seed=0).objective for kind in (PLAIN, WAVY)]
    proof = hx.prove(case, seconds=None)
    assert proof.proved
    assert proof.result.objective == pytest.approx(min(alone), 1e-6)
    idle = [line.split()[0] for line in str(proof.result).splitlines() if "no effect" in line]
    assert idle == ["wave_length", "wave_height"]


EVERY_CORE = {
    **{name: (*changes,) for name, changes in KINDS.items()},
    "measured": (with_surfaces(["a"]),),
    "counterflow": (COUNTERFLOW,),
    "passes": ({"hot_passes": 2, "cold_passes": 4, "limits": {}, "limits.duty.min": "1 MW"},),
}


@pytest.mark.parametrize("fluids", [{}, real_fluids("Air")], ids=["stated", "real"])
@pytest.mark.parametrize("name", EVERY_CORE)
def test_derivatives_energy_and_zero_flow(name, fluids):
    design = hx.optimize(detailed(*EVERY_CORE[name]), seed=0).design
    case = detailed(*EVERY_CORE[name], fluids, design)
    if name == "measured":  # its optimum lies on the first row of its table
        case = case.replace({"hot_layers": design["hot_layers"] // 2})
    point = inputs_of(case, {})
    for by in ("hot.mass_flow", "hot_layers", "plate_thickness"):
        values = point[by] * (1 + np.array([-1e-6, 0, 1e-6]))
        for of in ("duty", "cold_pressure_drop"):
            y, slope = case.rate({by: values}, outputs=[of, f"d({of})/d({by})"]).values()
            difference = (y[2] - y[0]) / (values[2] - values[0])
            assert slope[1] == pytest.approx(difference, 1e-4, abs=1e-7 * y[1] / values[1])
    assert case.rate()["entropy_generation"] > 0
    flows = {f"{side}.mass_flow": point[f"{side}.mass_flow"] for side in ("hot", "cold")}
    for still in ({"hot.mass_flow": 0}, {"cold.mass_flow": 0}, dict.fromkeys(flows, 0)):
        rating = case.rate(flows | still)
        assert rating["duty"] == 0
        assert np.isfinite(list(rating.values())).all()


@pytest.mark.parametrize("name", EVERY_CORE)
def test_the_report_draws_the_fin_and_its_factors(name, tmp_path):
    result = hx.optimize(detailed(*EVERY_CORE[name]), seed=0)
    titles = " ".join(axes.get_title() for axes in hx.plots.sketch(result).axes)
    assert {"measured": "fin: a", "passes": "2 hot and 4 cold"}.get(name, name) in titles.lower()
    result.save(tmp_path / "sheet.html")
    assert "Fanning" in (tmp_path / "sheet.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"model.fin": "louvered"}, "Did you mean 'louvred'"),
        ({"model.fin": "wavy"}, "wave_length is missing"),
        (LOUVRED | {"louvre_angle": 27}, 'Did you mean "27 deg"'),
        (LOUVRED | {"louvre_angle": "27 %"}, "measures something else"),
        (PLAIN | {"model.level": "literature"}, "model.fin is 'plain', but the literature level"),
    ],
)
def test_bad_input(changes, message):
    with pytest.raises(hx.InputError, match=message):
        detailed(changes)


def test_the_turbulent_optimum_of_a_plain_fin_is_found_from_any_start():
    changes = {"model.level": "detailed", "model.fin": "plain", "strip_length": None}
    changes |= {"hot.mass_flow": 0.8618550721, "cold.mass_flow": 1.5709278068}
    case = hx.load("plate-fin-cost", changes | {"limits.duty.min": 473836.825, "minimize": "area"})
    for seed in (0, 3):  # the laminar one, 34.2147, lies nearer to the second's start
        assert hx.optimize(case, seed=seed).objective == pytest.approx(34.13649, 1e-6)
