import csv
import io
import json
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hxopt as hx
from hxopt._render.csv import as_text
from hxopt._render.document import heading
from hxopt._tables import numbers
from support import PRELIMINARY, python

CLEAN = """\
note,hot_length,cold_length,fin_height [mm],fin_thickness [mm],fin_frequency,strip_length [mm],\
hot_layers,hot.inlet_temperature [°C]
Prélim,0.3,0.3,2.49,0.102,782,3.18,167,900
second,0.83,1,9.7,0.2,228.2,10,73,1200.5
"""
HEADER, FIRST, SECOND = CLEAN.splitlines()


@pytest.fixture
def rate(cli, tmp_path):
    def run(content, *options):
        path = tmp_path / "designs.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return cli("rate", "plate-fin-cost", path, *options)

    return run


def rows_of(text, delimiter=","):
    return list(csv.DictReader(io.StringIO(text), delimiter=delimiter))


def test_a_table_keeps_its_columns_and_gains_the_outputs(rate, cost):
    done = rate(CLEAN)
    first, _ = rows_of(done.out)
    assert (done.status, done.err) == (0, "")
    assert done.out.splitlines()[1].startswith(FIRST)
    assert (first["feasible"], first["remark"]) == ("true", "")
    for name, value in cost.rate(PRELIMINARY).items():
        assert float(first[heading(name, cost.outputs[name])]) == pytest.approx(value, 1e-13)


def european(text):
    return text.replace(",", ";").replace(".", ",").replace("hot,inlet", "hot.inlet")


SAVED_AS = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "decimal commas": european(CLEAN),
    "with a sep line": "sep=;\n" + european(CLEAN),
    "thousands": european(CLEAN).replace("1200,5", "1.200,5"),
    "quoted thousands": CLEAN.replace("1200.5", '"1,200.5"'),
    "spaces": CLEAN.replace(",", " , "),
    "capitals": CLEAN.upper(),
    "words": CLEAN.replace("_", " ")
    .replace("hot.", "hot ")
    .title()
    .replace("[", "(")
    .replace("]", ")"),
    "title and gaps": f"By fin_height, 2026\n\n{HEADER}\n,,,,\n{FIRST},,\n# later\n{SECOND}\n\n",
    "a row of units": CLEAN.replace(" [mm]", "").replace(" [°C]", "\n,m,m,mm,mm,1/m,mm,-,°C"),
    "units in cells": CLEAN.replace("0.3,0.3", "300 mm,30 cm"),
}


@pytest.mark.parametrize("content", SAVED_AS.values(), ids=SAVED_AS)
def test_a_table_as_people_save_it(rate, content):
    clean, done = (rate(text, "--json") for text in (CLEAN, content))
    assert done.status == 0, done.err
    for ours, expected in zip(*(json.loads(d.out)["rows"] for d in (done, clean)), strict=True):
        assert ours["rating"] == pytest.approx(expected["rating"], rel=1e-13)


def test_the_output_is_in_the_tables_dialect_and_can_be_in_us_units(rate):
    first, _ = rows_of(rate(european(CLEAN), "--units", "us", "--outputs", "mass").out, ";")
    assert first["mass [lb]"].startswith("142,491")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (FIRST.replace("2.49", ""), "fin_height is empty"),
        (FIRST.replace("2.49", "#N/A"), "fin_height is '#N/A'"),
        (FIRST.replace("2.49", "nan"), "fin_height is 'nan'"),
        (FIRST.replace("2.49", "-1"), "fin_height must be finite and above 0"),
        (FIRST.replace("2.49", "2,49"), "it has 10 cells, and the header 9"),
        (FIRST.replace("2.49", '"2,49"'), "has a comma, but the file has decimal points"),
        (FIRST.replace("782", '"1,000"'), "may mark decimals or thousands"),
        (FIRST.replace("0.102", "2"), "thinner than their pitch"),
        (FIRST.replace("0.3,0.3", "300,0.3"), 'Did you mean "300 mm"'),
        ("short,0.3", "cold_length is empty"),
    ],
)
def test_a_bad_row_is_reported_and_the_rest_are_rated(rate, row, message):
    done = rate(f"A title\n{HEADER}\n{FIRST}\n\n{row}\n{SECOND}\n")
    rows = rows_of(done.out)
    assert done.status == 2
    assert done.err.startswith("error: line 5: ")
    assert "line 1: skipped, being above the header" in done.err
    assert message in done.err
    assert message in rows[1]["remark"]
    assert [bool(row["duty [W]"]) for row in rows] == [True, False, True]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "it is empty"),
        (HEADER, "no rows"),
        (FIRST, "no line is a header"),
        (CLEAN.replace("hot_layers", "layers"), "searches hot_layers"),
        (CLEAN.replace("note", "Hot Length"), "two columns give hot_length"),
        (CLEAN.replace("[°C]", "[kg]"), "measures something else"),
        (b"PK\x03\x04...", "workbook"),
    ],
)
def test_a_table_that_cannot_be_read(rate, content, message):
    done = rate(content)
    assert done.status == 2
    assert message in done.err


def test_a_misspelt_column_and_a_range_are_pointed_out(rate):
    done = rate(CLEAN.replace("inlet_temperature", "inlet_temprature").replace(",10,", ",20,"))
    assert done.status == 0
    assert "Did you mean 'hot.inlet_temperature'" in done.err
    assert rows_of(done.out)[1]["remark"].startswith("delta is 16.7% below 0.012 (the range of")


@pytest.mark.parametrize("text", ["=1+1", "+cmd|x", "-2+3", "@SUM(A1)", "\t=1"])
def test_a_formula_stays_text(rate, text):
    out = rate(CLEAN.replace("second", f'"{text}"').replace("note", "=head")).out
    assert rows_of(out)[1]["'=head"] == "'" + text
    assert as_text("-1.5e3") == "-1.5e3"


def test_a_column_named_like_an_output_is_kept(rate):
    first, _ = rows_of(rate(CLEAN.replace("note", "duty [W]")).out)
    assert (first["duty [W]"], first["rated_duty [W]"][:7]) == ("Prélim", "1071310")


def test_a_table_can_replace_itself_and_a_failure_leaves_the_old_file(rate, tmp_path):
    path = tmp_path / "designs.csv"
    assert rate(CLEAN, "--out", path).status == 0
    assert len(rows_of(path.read_text(encoding="utf-8"))) == 2
    broken = CLEAN + f"{FIRST}\n" * 5000 + "x" * 2**21
    assert rate(broken, "--out", path).status == 2
    assert path.read_text(encoding="utf-8") == broken
    assert list(tmp_path.iterdir()) == [path]


@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(".,"))
def test_any_number_reads_back(value, mark):
    cell = repr(value).replace(".", mark)
    assert float(numbers.plain_number(cell, mark)) == numbers.parse_column([cell], mark)[0] == value


def test_a_point_in_a_semicolon_file_may_be_in_doubt():
    assert numbers.decimal_mark(["1.000", "2", "1.250"], ";") == ""
    with pytest.raises(hx.InputError, match="--decimal"):
        numbers.plain_number("1.000", "")


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_memory_does_not_grow_with_the_table(tmp_path):
    script = (
        "import atexit, sys; from hxopt.cli import main; "
        "atexit.register(lambda: print(open('/proc/self/status').read())); main(sys.argv[1:])"
    )

    def peak(rows):
        (tmp_path / "in.csv").write_text(HEADER + f"\n{FIRST}" * rows, encoding="utf-8")
        done = python(
            "-c", script, "rate", "plate-fin-cost", tmp_path / "in.csv", "-o", "/dev/null"
        )
        assert done.returncode == 0
        return int(done.stdout.split("VmHWM:")[1].split()[0])

    assert peak(300_000) < 1.1 * peak(30_000)


def test_a_row_with_too_many_cells_does_not_set_the_decimal_mark(cli, tmp_path):
    (tmp_path / "t.csv").write_text("hot.mass_flow,cold.mass_flow\n1,2\n1,2,5\n")
    fixed = [f"--set={key}={value}" for key, value in PRELIMINARY.items()]
    done = cli("rate", "plate-fin-cost", tmp_path / "t.csv", "--outputs=duty", *fixed)
    assert float(done.out.splitlines()[1].split(",")[2]) > 1e5


def test_a_table_that_replaces_itself_keeps_its_skipped_lines(rate, tmp_path):
    titled = "Plant log E-101\n" + CLEAN + "# the gauge was replaced\n"
    for copy in ("designs.csv.bak", "designs.csv.bak1"):
        assert copy in rate(titled, "--out", tmp_path / "designs.csv").err
        assert (tmp_path / copy).read_text(encoding="utf-8") == titled
    assert ".bak" not in rate(titled, "--out", tmp_path / "other.csv").err


@pytest.mark.parametrize(
    ("column", "meant"),
    [
        ("cold.inlet_temp [°C]", "cold.inlet_temperature"),
        ("T cold in (°C)", "cold.inlet_temperature"),
        ("cold flow rate [kg/s]", "cold.mass_flow"),
        ("Hot side pressure", "hot.inlet_pressure"),
        ("area_price", "economics.area_price"),
        ("T cold out", None),
        ("hot temp", None),  # another column gives it
        ("duty [kW]", None),
    ],
)
def test_a_column_that_may_be_meant_as_an_input(rate, column, meant):
    done = rate(f"{HEADER},{column}\n{FIRST},1\n")
    assert (f"Did you mean '{meant}'?" in done.err) if meant else not done.err


def test_a_sweep_takes_an_output_for_its_limit(cli, tmp_path):
    (table := tmp_path / "x.csv").write_text("hot.mass_flow,duty [kW]\n1.66,900\n")
    assert "Did you mean 'limits.duty.min'?" in cli("sweep", "plate-fin-cost", table).err


def test_a_remark_names_a_broken_limit_and_reversed_inlets(rate):
    cooler, reversed_inlets = (FIRST.replace(",900", f",{x}") for x in (800, 100))
    done = rate(f"{HEADER}\n{cooler}\n{reversed_inlets}\n", "--outputs", "area")
    remarks = [row["remark"] for row in rows_of(done.out)]
    assert remarks == ["duty is below its minimum", "the hot inlet is colder than the cold one"]
    assert "1 of 2 rows are outside a range" in done.err
