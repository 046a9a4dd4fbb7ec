"""Units as data sheets spell them. The factors are those of NIST SP 811, not pint's."""

import itertools

import pytest

import hxopt as hx
from hxopt._units import everyday
from hxopt._units.measure import Measure
from hxopt._units.reading import read_with_pint

LB, FT, INCH, BTU, KCAL = 0.45359237, 0.3048, 0.0254, 1055.056, 4184
PSI, GALLON, HOUR, RANKINE = 6894.757, 3.785412e-3, 3600, 1 / 1.8
SCF = FT**3 * 273.15 / 288.7056  # in normal cubic metres

# For each SI unit, the worth of 1 of each group of spellings.
SPELLINGS = {
    "kg/s": {
        "kg/s|Kg/s|KG/S|kg/sec|kg s-1|kg per s": 1,
        "kg/h|kg/hr|Kg/Hr|KG/HR|kgs/hr|kg·h⁻¹": 1 / HOUR,
        "t/h|T/h|T/H|mt/h|MT/hr|te/h|tonne/h|tonnes/hr|metric tons/h|Mg/h": 1000 / HOUR,
        "lb/h|lb/hr|lbs/hr|lbm/hr|LB/HR|pph": LB / HOUR,
        "klb/h|kpph": 1000 * LB / HOUR,
        "g/s": 1e-3,
        "t/d": 1000 / 86400,
        "lb/min": LB / 60,
    },
    "m^3/s": {
        "m3/h|m³/h|M3/H|m3/hr|m^3/h|cmh|cu m/h|Nm3/h|Nm³/hr|NCMH": 1 / HOUR,
        "L/min|l/min|LPM|ltr/min|Nl/min|slpm": 1e-3 / 60,
        "L/s|l/s|dm3/s": 1e-3,
        "gpm|GPM|USgpm|gal/min": GALLON / 60,
        "igpm": 4.54609e-3 / 60,
        "cfm|CFM|ACFM|ft3/min|cu ft/min|cu. ft/min": FT**3 / 60,
        "bbl/d|BPD|barrels/day": 42 * GALLON / 86400,
        "SCFM|scfm|scf/min": SCF / 60,
        "MMSCFD": 1e6 * SCF / 86400,
        "Sm3/h|SCMH": 273.15 / 288.15 / HOUR,
    },
    "Pa": {
        "kPa|KPA|kpa|kN/m2|kPa(a)|kPaa": 1e3,
        "MPa|Mpa|MPA|N/mm2": 1e6,
        "bar|Bar|bara|bar(a)|bar a|bar abs|bar (abs)|bard": 1e5,
        "mbar|hPa": 100,
        "psi|PSI|psia|psid|lb/in2|lbf/in²|lb/sq in": PSI,
        "kg/cm2|kg/cm²|kgf/cm2|Kg/cm2(a)|ata": 98066.5,
        "mmH2O|mm H2O|mmH₂O|mmWC|mm w.c.|mm WG|mmAq|mm of water": 9.80665,
        'inH2O|in H2O|in wg|in. w.g.|inWC|iwg|"H2O|" WC|inches of water': 249.0889,
        "ftH2O|ft WG|feet of water": 2989.067,
        "mH2O|mWC|mWS": 9806.65,
        "mmHg|mm Hg|torr": 133.3224,
        "inHg|in. Hg": 3386.389,
    },
    "W": {
        "kW|KW|kw|kJ/s": 1e3,
        "MW|Mw": 1e6,
        "Btu/h|BTU/hr|Btuh|BTU/HR": BTU / HOUR,
        "MMBtu/h|MMBTU/hr|mmBtu/hr|MMBtuh": 1e6 * BTU / HOUR,
        "kcal/h|Kcal/hr": KCAL / HOUR,
        "Gcal/h|MMkcal/h": 1e6 * KCAL / HOUR,
        "TR|RT|USRT|tons": 3516.853,
    },
    "m^2*K/W": {
        "m2K/W|m2-K/W|m2.K/W|m²·K/W|m2 C/W|m²°C/W|(m2-K)/W|m2-°C/W": 1,
        "m2K/kW": 1e-3,
        "hr-ft2-F/Btu|h ft2 F/Btu|ft2.h.°F/Btu|hr·ft²·°F/BTU": HOUR * FT**2 * RANKINE / BTU,
        "m2-h-C/kcal|m2.h.°C/kcal": HOUR / KCAL,
    },
    "Pa*s": {
        "cP|cp|CP|cPoise|cps|centipoise|mPas|mPa.s|mPa·s|mPa-s|mN s/m2|mNs/m2": 1e-3,
        "Pa.s|Pas|kg/m-s|kg/m/s|Ns/m2": 1,
        "lb/ft-hr|lb/(ft h)": LB / FT / HOUR,
        "µPa s|uPa.s": 1e-6,
    },
    "m^2/s": {"cSt|cst|CST|mm2/s|centistokes": 1e-6, "ft2/s": FT**2},
    "kg/m^3": {"kg/m3|KG/M3": 1, "g/cm3|g/cc|kg/L|kg/dm3|g/mL": 1e3, "lb/ft3|lb/cu ft": LB / FT**3},
    "J/(kg*K)": {
        "kJ/kg-K|kJ/kg.°C|kJ/kgK|kJ/kg/K|KJ/KG K|J/g-K": 1e3,
        "Btu/lb-F|BTU/lb°F|Btu/lbm-R": BTU / LB / RANKINE,
        "kcal/kg-C|kcal/kg°C": KCAL,
    },
    "W/(m*K)": {
        "W/m-K|W/m.K|W/mK|W/m°C": 1,
        "mW/m-K": 1e-3,
        "Btu/hr-ft-F": BTU / HOUR / FT / RANKINE,
    },
    "delta_degC": {"K|degC|°C|C|Deg C|deg. C": 1, "degF|°F|Deg F": RANKINE},
    "m": {'in|in.|inch|inches|"': INCH, "ft|feet|'": FT, "mm|MM": 1e-3},
    "m^2": {"sq ft|sqft|sq. ft.|ft²": FT**2},
}
EACH = [
    (spelling, unit, worth)
    for unit, groups in SPELLINGS.items()
    for group, worth in groups.items()
    for spelling in group.split("|")
]
PRESSURE = Measure("Pa", is_absolute_pressure=True)


def test_there_are_enough_spellings():
    assert len(EACH) > 200


@pytest.mark.parametrize(("spelling", "unit", "worth"), EACH)
def test_a_spelling_is_read_rightly(spelling, unit, worth):
    assert Measure(unit).read("key", f"2.5 {spelling}").value == pytest.approx(2.5 * worth, 2e-6)


@pytest.mark.parametrize(
    ("text", "measure", "value"),
    [
        *((f"3 {x}", PRESSURE, 401325) for x in ("barg", "bar(g)", "bar g", "BarG", "bar gauge")),
        ("30 psig", PRESSURE, 30 * PSI + 101325),
        ("-20 kPag", PRESSURE, 81325),
        ("2 kg/cm2 g", PRESSURE, 2 * 98066.5 + 101325),
        ("10 in wg", PRESSURE, 2490.889 + 101325),
        ("0.5 barg", Measure("Pa"), 5e4),  # a drop is a difference, whatever it is measured from
        *((f"25 {x}", Measure("K"), 298.15) for x in ("Deg C", "DEG C", "oC", "degrees C", "ºC")),
        *((x, Measure("m"), 15.25 * INCH) for x in ("15 1/4 in", "15-1/4 in", '15¼"', "15 ¼ in")),
        *((x, Measure("m"), 1.651e-3) for x in ("16 BWG", "16BWG", "BWG 16", "16 bwg")),
        ("10 BWG", Measure("m"), 3.4036e-3),
        ("24 BWG", Measure("m"), 0.5588e-3),
    ],
)
def test_quantities_that_need_more_than_a_factor(text, measure, value):
    assert measure.read("key", text).value == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "measure", "value", "other"),
    [
        ("3.6 ton/h", Measure("kg/s"), 2 * LB, "write t for 1000 kg"),
        ("3.6 tons/hr", Measure("kg/s"), 2 * LB, "write t for 1000 kg"),
        ("3.6 TPH", Measure("kg/s"), 1, "short_ton for 2000 lb"),
        ("3.6 Mlb/h", Measure("kg/s"), 1000 * LB, "klb for a thousand"),
        ("3 mW", Measure("W"), 3e-3, "MW for megawatts"),
        ("2000 mmH2O", PRESSURE, 19613.3, "absolute pressure; write wg"),
    ],
)
def test_an_ambiguous_unit_is_read_with_a_warning(text, measure, value, other):
    with pytest.warns(hx.ModelWarning, match=f"is ambiguous: .*{other}"):
        assert measure.read("key", text).value == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "measure", "message"),
    [
        ("1 MBH", Measure("W"), "a thousand or a million"),
        ("1 Mkcal/h", Measure("W"), "a thousand or a million"),
        ("1 MSCFD", Measure("m^3/s"), "a thousand or a million"),
        ("1 mlb/h", Measure("kg/s"), "would be the millipound"),
        ("1 Mt/h", Measure("kg/s"), "would be the megametric ton"),
        ("1 kg/ms", Measure("Pa*s"), "measures something else"),
        ("1 pm", Measure("m"), "would be the picometer"),
        ("1 Mbar", Measure("Pa"), "would be the megabar"),
        ("1.5 mPa", Measure("Pa"), "Did you mean MPa"),
        ("1.5 MPa.s", Measure("Pa*s"), "Did you mean mPa"),
        ("300 mK", Measure("K"), "would be the millikelvin"),
        ("5 psid", PRESSURE, "is a difference"),
    ],
)
def test_a_reading_that_no_engineer_means_is_refused(text, measure, message):
    with pytest.raises(hx.InputError, match=message):
        measure.read("key", text)


def test_the_table_of_everyday_units_says_what_pint_does():
    for (unit, si_unit), (scale, offset) in everyday.CONVERSIONS.items():
        theirs, doubt = read_with_pint(unit, si_unit)
        assert (scale, offset) == pytest.approx(theirs, rel=1e-14), unit
        assert not doubt, unit


def test_the_table_rules_out_only_what_pint_refuses():
    units, si_units = (sorted(set(names)) for names in zip(*everyday.CONVERSIONS, strict=True))
    for unit, si_unit in itertools.product(units, si_units):
        if everyday.measures_something_else(unit, si_unit):
            with pytest.raises(hx.InputError):
                read_with_pint(unit, si_unit)


@pytest.mark.parametrize(
    ("given", "value"),
    [
        ("25 EUR/pc", 25),
        ("25 CHF/tube", 25),
        ("3.6 kmol/h", 1),
        ("0.5 /Nm3", 0.5),
        ("3 hp", 2237.0996),
        ("2 KG/H", 1 / 1800),
    ],
)
def test_a_parameter_is_read_as_an_engineer_means_it(least_cost, given, value):
    case = least_cost.replace({"parameters.x": given, "outputs.y": "x"})
    assert case.rate(outputs=["y"])["y"] == pytest.approx(value)


@pytest.mark.parametrize("given", ["12 ct/kWh", "12 c/kWh", "12 p/kWh", "3 /u", "2 /Sm3"])
def test_a_symbol_that_pint_would_misread_is_refused(least_cost, given):
    with pytest.raises(hx.InputError, match=r"parameters\.x"):
        least_cost.replace({"parameters.x": given})
