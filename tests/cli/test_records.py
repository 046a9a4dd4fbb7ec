"""Every record of a table is rated, or reported by its line, or skipped with a warning."""

import contextlib
import io
import json
import os
import re
import warnings

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hxopt as hx
from hxopt._io.tables.headings import Headings
from hxopt._io.tables.rating import TableRating
from hxopt._tables.reader import Reader
from hxopt._tables.text import TextSource
from jobs import fluid, shell, water
from support import python

COOLER = shell(water(12, 80), water(20, 20))


def duty(changes):
    with warnings.catch_warnings(action="ignore"):
        return pytest.approx(COOLER.replace(changes).rate()["duty"], rel=1e-12)


def at(*flows):
    return [flow and duty({"hot.mass_flow": flow}) for flow in flows]


@pytest.fixture
def case_file(tmp_path):
    (path := tmp_path / "case.json").write_text(json.dumps(COOLER.to_dict() | {"minimize": "area"}))
    return path


@pytest.fixture
def rate(cli, tmp_path, case_file):
    def run(content):
        if isinstance(content, str):
            (tmp_path / "table").write_text(content, encoding="utf-8")
        else:
            content.save(tmp_path / "table")
        done = cli("rate", case_file, tmp_path / "table", "--json")
        done.rows = json.loads(done.out)["rows"] if done.out else []
        done.duties = [row["rating"]["duty"] for row in done.rows]
        return done

    return run


@pytest.mark.parametrize(
    ("table", "flows", "status", "told"),
    [
        ('"hot.mass_flow\n[t/h]",cold.mass_flow\n36,20\n', [10], 0, ""),
        ("x,hot.mass_flow,cold.mass_flow [kg/s]\n,t/h,\na,36,20\n", [10], 0, ""),
        ('hot.mass_flow,x\n8,"two\nlines"\n9,b\n', [8, 9], 0, ""),
        ('hot.mass_flow,x\n8,"a\n9,b\n10,c\n', [None, 9, 10], 2, "line 2: a quote is left open"),
        ('x,hot.mass_flow\n"a,8\n"b",9\n', [None, 9], 2, "line 2: a quote is left open"),
        ("hot.mass_flow,x\n8,a\n\nhot.mass_flow,cold.mass_flow\n9,2\n", [8, None, None], 2,
         "line 5: line 4 is a second header"),
        ("hot.mass_flow,x\n8,a\nhot.mass_flow,x\n9,b\n", [8, 9], 0, "line 3: skipped, since it"),
        ("hot.mass_flow\n8\n#N/A\n#DIV/0!\n9\n", [8, None, None, 9], 2, "line 3: hot.mass_flow is"),
        ("hot.mass_flow\n8\n# later\n9\n", [8, 9], 0, "line 3: skipped as a comment"),
        ("x,hot.mass_flow\na,n/a\nb,9\n", [None, 9], 2, "line 2: hot.mass_flow is 'n/a'"),
        ("x,hot.mass_flow\na,-\nb,9\n", [None, 9], 2, "line 2: hot.mass_flow is '-'"),
        ("x,hot.mass_flow\na,see note\nb,9\n", [None, 9], 2, "line 2: hot.mass_flow is"),
        ("x;hot.mass_flow\na;5,976 kg/h\n", [None], 2, "may mark decimals or thousands"),
        ("x,hot.mass_flow\na,1_0\nb,10³\n", [None, None], 2, "line 3: hot.mass_flow is"),
        ("x,hot.mass_flow\na,8\nTotal,8\n", [8, 8], 0, "line 3: taken as a row, though it looks"),
        ("x,hot.mass_flow [t/h]\n,kg/h\na,8\n", [], 2, "give it one unit"),
        ("x,hot.mass_flow\n,kg/hx\na,8\n", [], 2, "unknown unit 'hx'"),
        ("hot.volume_flow [m3/h]\n36\n", [9.95], 0, ""),
    ],
)  # fmt: skip
def test_an_awkward_table(rate, table, flows, status, told):
    done = rate(table)
    assert (done.duties, done.status) == (at(*flows), status)
    assert told in done.err if told else not done.err


def test_rate_applies_every_column_that_sweep_does(rate):
    done = rate(
        "model.level,material.name,limits.duty.min [kW],tube_thickness [BWG]\n"
        "detailed,copper,100,16\nliterature,copper,9000,12\nrough,copper,1,16\n"
    )
    assert done.duties == [
        duty({"material.name": "copper"}),
        duty({"model.level": "literature", "tube_thickness": "0.109 in"}),
        None,
    ]
    assert [row["feasible"] for row in done.rows] == [True, False, False]
    assert "line 4: unknown model.level 'rough'" in done.err


def test_a_fluids_pressure_may_differ_by_row(cli, tmp_path):
    case = shell(fluid("Air", 1, 150, 5), water(20, 20))
    (tmp_path / "case.json").write_text(json.dumps(case.to_dict()))
    (tmp_path / "t.csv").write_text("hot.inlet_pressure (barg)\n3\n9\n")
    rows = json.loads(cli("rate", tmp_path / "case.json", tmp_path / "t.csv", "--json").out)["rows"]
    low, high = (row["rating"]["hot_pressure_drop"] for row in rows)
    assert low / high == pytest.approx(10.01325 / 4.01325, rel=0.02)


def read(text):
    """The duty by line, None for a bad row, and the lines that warnings name."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        headings = Headings(COOLER)
        reader = Reader(TextSource(io.StringIO(text, newline=None)), headings)
        duties = {
            line: None if row in rated.piece.row_errors else rated.outputs[0, row]
            for rated in TableRating(COOLER, reader, headings, ["duty"]).pieces()
            for row, line in enumerate(rated.piece.lines)
        }
    skipped = " ".join(str(x.message).partition(":")[0] for x in caught if "skip" in str(x.message))
    return duties, set(map(int, re.findall(r"\d+", skipped)))


ODD = ["", "#N/A", "# note", "-,a", "n/a,a", '7,"open', "7,a,b,c", "hot.mass_flow,x", ",a", "text"]


@given(st.lists(st.integers(5, 30) | st.sampled_from(ODD), min_size=1, max_size=10))
@settings(max_examples=200)
def test_no_record_is_lost(records):
    lines = [f"{x},label" if isinstance(x, int) else x for x in records]
    duties, skipped = read("\n".join(["hot.mass_flow,x", *lines]) + "\n")
    assert {*duties, *skipped} == {line for line, x in enumerate(records, 2) if x != ""}
    good = {line: x for line, x in enumerate(records, 2) if isinstance(x, int)}
    assert {line for line, value in duties.items() if value is not None} == set(good)
    assert [duties[line] for line in good] == at(*good.values())


PIECES = [*',;\t"\n\r#-.[]\0 ', "hot.mass_flow", "model.level", "1", "e999", "kg/h", "½", "\ufeff"]


@given(st.lists(st.sampled_from(PIECES) | st.characters(), max_size=30).map("".join), st.booleans())
@settings(max_examples=400)
def test_any_text_is_read_or_refused(text, headed):
    with contextlib.suppress(hx.InputError):
        duties, _ = read("hot.mass_flow,x\n" * headed + text)
        assert all(value is None or 0 <= value < 1e7 for value in duties.values())


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def test_a_workbook_as_people_keep_it(rate):
    book = workbook(["Plant data"], [], ["x", "Hot mass flow\n[t/h]"], ["a", 36], ["b", "36"])
    for row in (["c", "#N/A"], [None, "=B4*2"], ["d", 12]):
        book.active.append(row)
    book.active["B8"].number_format = '0.0 "kg/s"'
    book.create_sheet("Cover", 0).append(["Issue A"])
    done = rate(book)
    assert done.duties == at(10, 10, None, None, 12)
    assert "line 7: hot.mass_flow is '#UNCALCULATED'" in done.err
    assert "only sheet 'Sheet' is read, and not 'Cover'" in done.err


def test_a_percentage_in_a_workbook_is_not_divided_twice(rate):
    book = workbook(["economics.pump_efficiency [%]"], [0.6], [60])
    book.active["A2"].number_format = "0%"
    first, second = (row["rating"]["pumping_power"] for row in rate(book).rows)
    assert first == second > 0


@pytest.mark.parametrize(
    ("value", "number_format", "kg_per_second"),
    [
        (36, 'General" t/h"', 10),
        (36, r"0\ \t\/\h", 10),
        (36000, '#,##0" kg/h"_)', 10),
        (36000, "0.0 [$kg/h]", 10),
        (36000, '[Blue]0.00E+00" kg/h";[Red]-0.00E+00', 10),
        (36000, '0.0," t/h"', 10),
        (36000, '[>=50000]0.0," t/h";0" kg/h"', 10),
        (10, r'_-* #,##0.00\ _€_-;\-* #,##0.00\ _€_-;_-* "-"??\ _€_-;_-@_-', 10),
        (10, "[$-409]# ?/4", 10),
        (10, "@", 10),
        ("36", '@" t/h"', 10),
        (10, '0" approx."', None),
        (10, '"about "0', None),
    ],
)
def test_a_cells_format_gives_its_unit(rate, value, number_format, kg_per_second):
    book = workbook(["hot.mass_flow"], [value], [10])
    book.active["A2"].number_format = number_format
    assert rate(book).duties == at(kg_per_second, 10)


@pytest.mark.parametrize("number_format", ['General" °C"', r"0\°\C", '0.0"°C";\\(0.0"°C"\\)'])
def test_degrees_in_a_cells_format_are_not_taken_for_kelvin(rate, number_format):
    book = workbook(["cold.inlet_temperature"], [-5], [268.15])
    book.active["A2"].number_format = number_format
    first, second = rate(book).duties
    assert first == pytest.approx(second)


def test_a_cell_with_a_unit_reads_back_from_the_rated_workbook(cli, tmp_path, case_file):
    book = workbook(["hot.mass_flow"], [8.125])
    book.active["A2"].number_format = '0.000 "kg/s"'
    book.save(tmp_path / "a.xlsx")
    for source, target in ("ab", "bc"):
        files = tmp_path / f"{source}.xlsx", "--out", tmp_path / f"{target}.xlsx"
        assert cli("rate", case_file, *files, "--outputs", "duty").status == 0


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="it needs a device that is full")
@pytest.mark.parametrize("command", [["rate", "--out"], ["sweep", "--xlsx"]])
def test_a_workbook_on_a_full_disk_gives_one_line(command, tmp_path, case_file):
    (tmp_path / "t.csv").write_text("hot.mass_flow\n8\n")
    (tmp_path / "full.xlsx").symlink_to("/dev/full")
    files = case_file, tmp_path / "t.csv"
    done = python("-m", "hxopt", command[0], *files, command[1], tmp_path / "full.xlsx")
    assert done.returncode == 3
    assert done.stderr.splitlines()[-1].startswith("error: ")
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize("name", ["x.parquet", "x.XLS", "x.csv.gz"])
def test_text_is_not_written_under_the_name_of_another_format(cli, tmp_path, case_file, name):
    (tmp_path / "t.csv").write_text("hot.mass_flow\n8\n")
    for command in (["rate", case_file, tmp_path / "t.csv"], ["optimize", case_file]):
        done = cli(*command, "--out", tmp_path / name)
        assert (done.status, done.out) == (2, "")
        assert "hxopt would write text" in done.err
    assert not (tmp_path / name).exists()


def test_a_table_whose_name_ends_in_json_is_json(cli, tmp_path, case_file):
    (tmp_path / "t.csv").write_text("hot.mass_flow\n8\n")
    assert cli("rate", case_file, tmp_path / "t.csv", "--out", tmp_path / "x.json").status == 0
    assert len(json.loads((tmp_path / "x.json").read_text())["rows"]) == 1


def test_text_stays_text_in_a_workbook(cli, tmp_path, case_file):
    labels = ["=1+1", "#N/A", "007", "1e5", "é\x01"]
    table, out = tmp_path / "t.csv", tmp_path / "out.xlsx"
    table.write_text("x,hot.mass_flow\n" + "".join(f"{x},8\n" for x in labels), encoding="utf-8")
    for command in (["rate", "--out", out], ["sweep", "--xlsx", out]):
        assert cli(command[0], case_file, table, *command[1:]).status == 0
        columns = {x[0].value: x[1:] for x in openpyxl.load_workbook(out).active.columns}
        assert [(x.value, x.data_type) for x in columns["x"]] == [
            (label.replace("\x01", " "), "s") for label in labels
        ]
        assert [x.value for x in columns["duty [W]"]] == at(8) * 5
    assert cli("rate", case_file, out, "--out", out).status == 2


def test_a_sweep_reads_and_writes_workbooks(tmp_path):
    workbook(["hot.mass_flow"], [8], [9.125]).save(tmp_path / "in.xlsx")
    study = hx.sweep(COOLER.replace({"minimize": "area"}), scenarios=tmp_path / "in.xlsx")
    assert [row["duty"] for row in study.rows] == at(8, 9.125)
    study.save(tmp_path / "out.xlsx")
    assert openpyxl.load_workbook(tmp_path / "out.xlsx").active.max_row == 3


def test_numbers_typed_as_text_in_a_workbook_may_be_in_doubt(rate, cli, tmp_path, case_file):
    assert rate(workbook(["hot.mass_flow"], [8.125], ["8.125"])).duties == at(8.125, None)
    done = rate(workbook(["hot.mass_flow"], [8.125], ["8,5"], ["8.125"]))
    assert done.duties == at(8.125, 8.5, None)
    assert cli("rate", case_file, tmp_path / "table").out.splitlines()[1].startswith("8.125,")
