"""The answers of CoolProp's that are wrong, and how they are caught."""

import numpy as np
import pytest

import hxopt as hx
from hxopt._fluids.saturation import saturation
from jobs import fluid, shell, warnings_of, water

CoolProp = pytest.importorskip("CoolProp.CoolProp")
pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")

LEAN_GAS = "Methane[0.92]&Ethane[0.06]&Propane[0.02]"
RICH_GAS = "Methane[0.85]&Ethane[0.07]&Propane[0.05]&n-Butane[0.03]"


def cooler(hot, cold, shell_side="cold"):
    return shell(hot, cold, shell_side, tube_thickness="14 BWG", baffle_spacing=0.3).replace(
        {"model.method": "bell-delaware"}
    )


@pytest.mark.parametrize(
    ("name", "bar", "bubble", "dew"),
    [
        (LEAN_GAS, 100, np.nan, np.nan),  # a flash gives 1206 K, above the top of the envelope
        (LEAN_GAS, 55, 204.2, 221.4),  # a flash gives 205.3 K
        (RICH_GAS, 80, 229.1, 272.0),  # a flash gives 229.6 K
        ("Nitrogen[0.79]&Oxygen[0.21]", 100, np.nan, np.nan),  # far above air's critical pressure
        ("Nitrogen[0.79]&Oxygen[0.21]", 1.01325, 78.9, 81.7),  # air's, from handbooks
        ("R410A.mix", 20, 305.4, 305.5),
    ],
)
def test_a_mixture_has_two_phases_within_its_envelope_only(name, bar, bubble, dew):
    np.testing.assert_allclose(saturation(name, bar * 1e5), (bubble, dew), atol=0.15)


def test_a_false_dew_point_does_not_refuse_a_gas():
    case = cooler(fluid(LEAN_GAS, 1, 90, 100), fluid("Water", 10, 25, 4))
    assert case.rate()["duty"] == pytest.approx(176e3, rel=0.01)  # 172 at 90 bar and 184 at 120
    synthesis_gas = fluid("Hydrogen[0.75]&Nitrogen[0.25]", 1, 127, 100)
    assert cooler(synthesis_gas, water(10, 25)).phases["hot"] == "gas"


def test_a_dew_point_that_the_flash_misses_is_found():
    case = cooler(fluid(RICH_GAS, 1, 47, 80), fluid("INCOMP::MEG-50%", 15, -23, 3))
    with pytest.raises(hx.InputError, match=r"dew point .* -1\.\d+ °C: it would condense"):
        case.rate()


def test_a_lack_of_viscosity_is_not_taken_for_freezing():
    with pytest.raises(hx.InputError, match=r"lacks the viscosity .* a table of properties"):
        cooler(water(40, 40), fluid(LEAN_GAS, 3, -160, 80))
    with pytest.raises(hx.InputError, match="it may freeze"):
        cooler(water(40, 40), fluid("INCOMP::MEG-30%", 3, -30, 3))


def test_changed_mixing_rules_give_a_new_table():
    def density():
        stream = fluid("Methane[0.5]&Nitrogen[0.5]", 1, 60, 20)
        return cooler(stream, water(10, 20)).rate()["hot_density"]

    pair, before = ("74-82-8", "7727-37-9", "gammaT"), density()
    usual = float(CoolProp.get_mixture_binary_pair_data(*pair))
    CoolProp.set_mixture_binary_pair_data(*pair, 1.3 * usual)
    try:
        assert density() > 1.005 * before
    finally:
        CoolProp.set_mixture_binary_pair_data(*pair, usual)
    assert density() == before


def test_the_industrial_formulation_of_water_agrees_with_the_scientific_one():
    duties = [
        cooler(fluid(name, 5, 150, 10), fluid(name, 5, 10, 10)).rate()["duty"]
        for name in ("Water", "IF97::Water")
    ]
    assert duties[1] == pytest.approx(duties[0], rel=2e-3)


@pytest.mark.parametrize(
    ("hot", "cold", "message"),
    [
        (fluid("INCOMP::HFE", 8, 45, 3), water(6, 15), "conductivity of INCOMP::HFE is not plaus"),
        (fluid("INCOMP::HCB", 8, 99, 3), water(6, 15), "rises with the temperature"),
        (fluid("INCOMP::XLT", 8, 200, 1), water(60, 15), "boils, so that is not checked"),
        (fluid("INCOMP::ZS40", 8, 89, 0.5), water(6, 15), "water does so at 81.3"),
    ],
)
def test_doubtful_data_bring_a_warning(hot, cold, message):
    assert message in warnings_of(cooler(hot, cold))


@pytest.mark.parametrize(
    ("hot", "cold"),
    [
        (fluid("INCOMP::LiqNa", 8, 530, 3), fluid("INCOMP::NaK", 8, 320, 3)),
        (fluid("INCOMP::T66", 8, 200, 3), fluid("INCOMP::ZS40", 80, -20, 3)),
        (fluid("Water", 2, 500, 300), fluid("Ammonia", 80, -70, 20)),
        (fluid("CO2", 1, 80, 75), fluid("n-Pentane", 20, -20, 5)),
    ],
)
def test_sound_data_bring_none(hot, cold):
    warnings = warnings_of(cooler(hot, cold))
    assert "CoolProp" not in warnings
    assert "Did you mean" not in warnings


def test_a_liquid_without_a_vapour_pressure_boils_where_the_real_one_does():
    case = cooler(fluid("INCOMP::T66", 15, 147, 3), fluid("INCOMP::Hexane", 1, 27, 1.01325), "hot")
    with pytest.raises(hx.InputError, match=r"68\.7\d* °C: it would boil"):  # as in handbooks
        case.rate()
