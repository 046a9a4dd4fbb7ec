"""An exchanger that the package has never heard of works with all of it.

double_pipe.cpp is compiled against the core's headers and loaded into a fresh interpreter, so that
no other test meets it.
"""

import json
import math
import re
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import ht
import pytest

from hxopt import _core
from support import ROOT, needs, python

HERE = Path(__file__).parent
CASE = HERE / "double-pipe.toml"
DESIGN = ("--set", "bore=25 mm", "--set", "gap=6 mm", "--set", "run=12")

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it links to the Python module")


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Runs Python code with the double pipe added."""
    needs(shutil.which("c++"), "a C++ compiler")
    library = tmp_path_factory.mktemp("toy") / "double_pipe.so"
    flags = ["-std=c++20", "-shared", "-fPIC", f"-I{ROOT / 'cpp'}", "-o", library]
    subprocess.run(["c++", *flags, HERE / "double_pipe.cpp", _core.__file__], check=True)
    start = f"import ctypes, hxopt as hx; ctypes.CDLL({str(library)!r}).add_double_pipe()\n"
    return lambda code, *more: python("-c", start + textwrap.dedent(code), *map(str, more))


@pytest.fixture
def cli(run):
    def command(*arguments, status=0):
        done = run("import hxopt.cli; hxopt.cli.main()", *arguments)
        assert done.returncode == status, done.stderr
        return done

    return command


def test_the_package_does_not_know_it():
    sources = [path for folder in ("python", "cpp", "src") for path in (ROOT / folder).rglob("*.*")]
    assert not [path for path in sources if re.search(rb"(?i)double.pipe", path.read_bytes())]


def test_it_is_rated(cli):
    rating = json.loads(cli("rate", CASE, *DESIGN, "--json").stdout)["rating"]
    reynolds = 4 * 0.5 / (math.pi * 0.025 * 0.38e-3)
    nusselt = ht.turbulent_Dittus_Boelter(reynolds, 0.38e-3 * 4190 / 0.66)
    assert rating["hot_h"] == pytest.approx(nusselt * 0.66 / 0.025)
    theirs = ht.effectiveness_NTU_method(
        0.5, 0.8, 4190, 4180, "counterflow", Thi=363.15, Tci=288.15, UA=rating["ua"]
    )
    assert rating["duty"] == pytest.approx(theirs["Q"])


def test_it_is_optimised_and_proved(cli):
    proof = json.loads(cli("prove", CASE, "--json").stdout)
    assert proof["proved"]
    assert proof["result"]["rating"]["duty"] == pytest.approx(80e3)
    assert proof["bound"] == pytest.approx(proof["result"]["objective"], rel=1e-4)


def test_its_own_description_decides_how_it_is_shown(cli, tmp_path):
    report = tmp_path / "sheet.html"
    done = cli("optimize", CASE, "--set", "hot.fouling=1e-4", "--report", report)
    assert re.search(r"bore +[\d.]+ +mm.*run +[\d.]+ +m\b.*jacket +[\d.]+ +mm", done.stdout, re.S)
    assert done.stderr == "warning: no effect in this case: hot.fouling\n"
    page = report.read_text()
    assert "direction" in page
    assert "The cost breakdown" in page
    assert "sketch" not in page
    assert 'Did you mean "25 mm"' in cli("rate", CASE, "--set", "bore=25", status=2).stderr
    hint = cli("optimize", CASE, "--set", "limits.duty.min=200 kW", status=1).stdout
    assert "cannot be had at any size" in hint


def test_it_is_swept_and_studied(run, tmp_path):
    done = run(
        """
        import sys
        case = hx.load(sys.argv[1])
        sweep = hx.sweep(case, {"model.direction": ["opposed", "same"]}, workers=1)
        opposed, same = (row["objective"] for row in sweep.rows)
        assert 0 < opposed < same
        front = hx.pareto(case, "goodness", "annual_cost", points=3)
        assert "from the most goodness to the least annual_cost" in str(front)
        sensitivity = hx.sensitivity(case, outputs=["area"], over=["bore"])
        assert sensitivity.to_dict()["elasticities"][0]["area"] == 1
        for study in (sweep, front, sensitivity):
            study.save(sys.argv[2])
        """,
        *(CASE, tmp_path / "report.html"),
    )
    assert (done.returncode, done.stderr) == (0, "")


def test_it_can_have_a_sketch_a_template_and_rows_on_its_data_sheet(run, tmp_path):
    done = run(
        """
        import pathlib, sys
        from hxopt._exchangers.presentation import DataSheetParts, Presentation
        from hxopt._exchangers.registry import PRESENTATIONS
        from hxopt._render.document import Form
        from hxopt._render.charts import Chart, Dimension, Panel

        def sketch(rated):
            length = Dimension(0, rated.values["run"], rated.label("run"), 1j)
            return Chart("Two pipes", [Panel([length], to_scale=True)])

        def data_sheet(rated):
            pipes = Form("Pipes", [], [["Outer pipe", rated.text("jacket")]])
            return DataSheetParts(form_blocks=[pipes])

        PRESENTATIONS["double-pipe"] = Presentation(pathlib.Path(sys.argv[1]), sketch, data_sheet)
        hx.optimize(hx.load(sys.argv[1])).save(sys.argv[2])
        import hxopt.cli
        hxopt.cli.main(["new", "double-pipe"])
        """,
        *(CASE, tmp_path / "sheet.html"),
    )
    assert (done.stderr, done.stdout) == ("", CASE.read_text())
    page = (tmp_path / "sheet.html").read_text()
    assert 'alt="Two pipes"' in page
    assert re.search(r"Outer pipe.{1,40}[\d.]+ mm", page, re.S)
