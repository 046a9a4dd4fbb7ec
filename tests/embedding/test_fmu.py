import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import fmpy
import numpy as np
import pytest
from fmpy.build import build_platform_binary
from fmpy.fmi1 import FMICallException
from fmpy.fmi2 import FMU2Model, FMU2Slave, defaultCallbacks
from fmpy.validation import validate_fmu

import hxopt as hx
from hxopt._export import fmu_binaries
from jobs import gas_cooler
from support import real_fluids

INPUTS = ["hot.mass_flow", "hot.inlet_temperature", "cold.mass_flow", "cold.inlet_temperature"]
OUTPUTS = [
    "duty",
    "hot_outlet_temperature",
    "cold_outlet_temperature",
    "hot_pressure_drop",
    "cold_pressure_drop",
]

PARAMETERS = [
    f"{side}.{x}" for x in ("fouling", "h_factor", "f_factor") for side in ("hot", "cold")
]
MODES = ["CoSimulation", "ModelExchange"]

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")


@pytest.fixture(scope="module")
def design(least_cost):
    """At the detailed level, so that fouling has an effect."""
    return least_cost.replace({"model.level": "detailed", "material.name": "stainless-steel"})


@pytest.fixture(scope="module", params=["interpreted", "compiled"])
def unpacked(request, design, tmp_path_factory):
    """With the binary that hxopt brings, or with the one that FMPy builds from the sources."""
    folder = tmp_path_factory.mktemp("fmu")
    design.export(folder / "x.fmu")
    folder = Path(fmpy.extract(folder / "x.fmu", folder / "a 100% grüne folder"))
    if request.param == "compiled":
        plain = Path(shutil.copytree(folder, folder.with_name("plain")))  # for Make's sake
        shutil.rmtree(plain / "binaries")
        shutil.rmtree(plain / "resources")
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
            patch.setenv("CFLAGS", "-Werror")
            build_platform_binary(plain, tmp_path_factory.mktemp("build"), all_warnings=True)
        return plain
    return folder


def load(folder, kind=FMU2Slave, **changes):
    description = fmpy.read_model_description(folder)
    identifier = description.coSimulation.modelIdentifier
    arguments = {"guid": description.guid, "modelIdentifier": identifier} | changes
    return kind(unzipDirectory=str(folder), **arguments)


@pytest.fixture
def slave(unpacked):
    unit = load(unpacked)
    unit.instantiate(loggingOn=True)
    unit.enterInitializationMode()
    unit.exitInitializationMode()
    yield unit
    unit.freeInstance()


@pytest.mark.parametrize("mode", MODES)
def test_a_flow_that_crosses_zero(unpacked, design, mode, capfd):
    columns = [("time", float), ("hot.mass_flow", float)]
    dip = np.array([(0, 1.66), (0.4, -0.2), (0.5, -1e-12), (0.6, -1e-12), (1, 1.66)], columns)
    start = {"cold.fouling": 2e-3, "hot.h_factor": 0.9, "cold.f_factor": 1.2}
    run = fmpy.simulate_fmu(
        unpacked,
        fmi_type=mode,
        input=dip,
        output=INPUTS + OUTPUTS,
        start_values=start,
        output_interval=0.01,
        debug_logging=True,
    )
    flows = run["hot.mass_flow"]
    rating = design.rate(start | {"hot.mass_flow": flows.clip(0)})
    for name in OUTPUTS:
        np.testing.assert_allclose(run[name], rating[name], rtol=1e-11, equal_nan=False)
    assert (flows < 0).sum() > 10
    assert run["time"][-1] == 1
    assert capfd.readouterr().out.count("counts as standing still") == 1


def test_directional_derivatives(slave, design):
    values, references = INPUTS + PARAMETERS, [0, 1, 2, 3, *range(9, 15)]
    point = dict(zip(values, [1.2, 900, 1.7, 400, 1e-3, 2e-3, 0.9, 1.1, 1.2, 0.8], strict=True))
    direction = np.random.default_rng(1).uniform(-1, 1, 10) * list(point.values())
    slave.setReal(references, list(point.values()))
    changes = slave.getDirectionalDerivative(range(4, 9), references, direction)
    ahead, behind = (
        design.rate(dict(zip(values, list(point.values()) + step * direction, strict=True)))
        for step in (1e-6, -1e-6)
    )
    assert changes == pytest.approx([(ahead[x] - behind[x]) / 2e-6 for x in OUTPUTS], 1e-6)
    for flow in (0, -1e-12):
        slave.setReal([0], [flow])
        assert np.isfinite(slave.getDirectionalDerivative(range(4, 9), references, direction)).all()
    assert slave.getDirectionalDerivative([4], [0], [1]) == [0]


@pytest.mark.parametrize("name", ["plate-fin-cost", "shell-tube-methanol"])
@pytest.mark.parametrize("fluids", [False, True])
def test_a_ramp_from_zero_matches_the_rating(name, fluids, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    case = hx.load(name)
    if fluids:
        case = case.replace(real_fluids("Air" if name == "plate-fin-cost" else "Water"))
    result = hx.optimize(case, seed=1)
    result.save("best.json")
    assert cli("fmu", "best.json").out == "Wrote best.fmu\n"
    assert validate_fmu("best.fmu") == []

    full = [case.to_dict()[side]["mass_flow"] for side in ("hot", "cold")]
    columns = [(name, float) for name in ("time", *INPUTS[::2])]
    ramp = np.array([(0, 0, 0), (0.8, *full)], dtype=columns)
    run = fmpy.simulate_fmu("best.fmu", input=ramp, output=INPUTS + OUTPUTS)
    rating = case.rate(result.design | {name: run[name] for name in INPUTS})
    for name in OUTPUTS:
        np.testing.assert_allclose(run[name], rating[name], rtol=1e-12, equal_nan=False)
    assert len(set(run["duty"])) > 50
    assert run["duty"][0] == 0
    assert run["duty"][-1] == pytest.approx(result.rating["duty"], rel=1e-11)


def test_units_and_start_values_are_declared(design, tmp_path):
    design.export(tmp_path / "x.fmu")
    variables = fmpy.read_model_description(tmp_path / "x.fmu").modelVariables
    assert [v.name for v in variables] == INPUTS + OUTPUTS + PARAMETERS
    assert {(v.causality, v.variability) for v in variables[9:]} == {("parameter", "tunable")}
    assert [v.unit for v in variables[:9]] == ["kg/s", "K", "kg/s", "K", "W", "K", "K", "Pa", "Pa"]
    assert [float(v.start) for v in variables[:4]] == [1.66, 1173.15, 2, 473.15]


def test_one_still_stream_and_swapped_temperatures(slave):
    forward = slave.getReal([4])[0]
    slave.setReal([1, 3], [473.15, 1173.15])
    assert slave.getReal([4])[0] == pytest.approx(-forward, rel=1e-12)
    slave.setReal([2], [0])
    assert slave.getReal([4, 5, 6, 8]) == [0, 473.15, 1173.15, 0]


def test_state_is_saved_and_restored(slave):
    start = slave.getReal([4])
    slave.setReal([0], [1.0])
    expected, state = slave.getReal([4]), slave.getFMUstate()
    copy = slave.deSerializeFMUstate(slave.serializeFMUstate(state))
    slave.reset()
    assert slave.getReal([4]) == start != expected
    slave.setFMUstate(copy)
    assert slave.getReal([4]) == expected
    slave.freeFMUstate(state)
    slave.freeFMUstate(copy)


def test_problems_are_logged(slave, capfd):
    slave.setReal([0], [0.3])
    slave.doStep(0, 1)
    slave.doStep(1, 1)
    said = capfd.readouterr().out
    assert (said.count("hot_reynolds is below 120"), said.count("too hot for the metal")) == (1, 1)
    slave.setReal([1], [-1])
    for mistake, said in [
        (lambda: slave.doStep(2, 1), "above 0; at hot.mass_flow = 0.3, hot.inlet_temperature = -1"),
        (lambda: slave.getReal([15]), "is 15; it must be that of a variable"),
        (lambda: slave.setReal([4], [1]), "must be that of an input or a parameter"),
        (lambda: slave.getInteger([0]), "only Real variables"),
        (lambda: slave.setDebugLogging(True, ["100%#"]), "100%"),
    ]:
        with pytest.raises(FMICallException):
            mistake()
        assert said in capfd.readouterr().out


def test_only_the_chosen_categories_are_logged(unpacked, capfd):
    def logged(unit):
        unit.reset()
        unit.setReal([0], [-1])
        unit.doStep(0, 1)
        with pytest.raises(FMICallException):
            unit.getReal([99])
        said = capfd.readouterr().out
        return "standing still" in said, "is 99" in said

    unit = load(unpacked)
    unit.instantiate(loggingOn=False)
    assert logged(unit) == (False, False)
    for on, categories, expected in [
        (True, [], (True, True)),
        (True, ["logStatusError"], (False, True)),
        (True, ["logStatusWarning"], (True, False)),
        (True, ["logAll"], (True, True)),
        (False, [], (False, False)),
    ]:
        unit.setDebugLogging(on, categories)
        assert logged(unit) == expected
    unit.freeInstance()


def test_a_solver_may_try_again_after_a_point_with_no_rating(unpacked):
    unit = load(unpacked, FMU2Model)
    unit.instantiate()
    unit.setReal([1], [-5])
    with pytest.raises(FMICallException) as raised:
        unit.getReal([4])
    assert raised.value.status == 2  # fmi2Discard
    unit.setReal([1], [900])
    assert unit.getReal([4])[0] > 0
    unit.freeInstance()


def instantiates(unit, uri):
    arguments = b"x", 1, unit.guid.encode(), uri.encode(), defaultCallbacks, False, True
    try:
        component = unit.fmi2Instantiate(*arguments)
    except FMICallException:
        return False
    unit.fmi2FreeInstance(component)
    return bool(component)


def test_each_form_of_uri_and_damaged_resources(design, tmp_path, capfd):
    design.export(tmp_path / "x.fmu")
    folder = Path(fmpy.extract(tmp_path / "x.fmu", tmp_path / "a 100% grüne folder"))
    unit, path = load(folder), (folder / "resources").as_uri().removeprefix("file://")
    for start in ("file:", "file://", "file://localhost", "FILE://a-workstation"):
        assert instantiates(unit, start + path)
    assert not instantiates(unit, "file:///no/such/folder")
    assert "model.bin is missing" in capfd.readouterr().out
    assert not instantiates(load(folder, guid="{0}"), "file:" + path)
    assert "the GUID is {0}" in capfd.readouterr().out

    whole = (file := folder / "resources" / "model.bin").read_bytes()
    for size in (0, 31, 32, len(whole) // 2, len(whole) - 1):
        file.write_bytes(whole[:size])
        assert not instantiates(unit, "file:" + path)
    for count in range(8):
        file.write_bytes(whole[: 4 * count] + b"\xff" * 4 + whole[4 * count + 4 :])
        assert not instantiates(unit, "file:" + path)


def test_a_formula_with_no_value_warns_and_the_simulation_goes_on(design, tmp_path, capfd):
    own = {"parameters": {"price": 2.0}, "outputs": {"per_watt": "price * area / duty"}}
    design.replace(own).export(path := tmp_path / "x.fmu")
    ramp = np.array([(0, 0), (0.5, 1.66)], dtype=[("time", float), ("hot.mass_flow", float)])
    run = fmpy.simulate_fmu(
        path, input=ramp, start_values={"parameters.price": 3}, debug_logging=True
    )
    rating = design.rate()
    assert run["per_watt"][-1] == pytest.approx(3 * rating["area"] / rating["duty"], 1e-11)
    assert run["duty"][0] == 0
    assert capfd.readouterr().out.count("per_watt has no value: at character 14") == 1


@pytest.mark.parametrize(
    ("system", "machine", "folder"),
    [
        ("linux", "x86_64", "linux64"),
        ("linux", "aarch64", "aarch64-linux"),
        ("darwin", "arm64", "aarch64-darwin"),
        ("win32", "AMD64", "win64"),
    ],
)
def test_a_binary_is_filed_by_its_processor(system, machine, folder, monkeypatch):
    monkeypatch.setattr(fmu_binaries.platform, "machine", lambda: machine)
    monkeypatch.setattr(fmu_binaries.sys, "platform", system)
    found = fmu_binaries.this_platform()
    monkeypatch.undo()
    assert found == folder


def test_other_platforms_need_the_extra(design, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "ziglang", None)
    design.export(tmp_path / "x.fmu", platforms=[fmu_binaries.this_platform()])
    with pytest.raises(hx.InputError, match=r"needs ziglang.*\[fmu\]"):
        design.export(tmp_path / "y.fmu", platforms=["aarch64-windows"])
    with pytest.raises(hx.InputError, match=r"win46.*win64"):
        design.export(tmp_path / "y.fmu", platforms="win46")
    assert [path.name for path in tmp_path.iterdir()] == ["x.fmu"]


def test_a_name_stays_text_and_the_bytes_repeat(least_cost, tmp_path):
    name = '../<b a="1">&\x01é'
    for file in ("a.fmu", "b.FMU"):
        least_cost.replace({"name": name, "description": name}).export(tmp_path / file)
    assert (tmp_path / "a.fmu").read_bytes() == (tmp_path / "b.FMU").read_bytes()
    assert validate_fmu(str(tmp_path / "a.fmu")) == []
    assert fmpy.read_model_description(tmp_path / "a.fmu").modelName == name.replace("\x01", " ")
    with zipfile.ZipFile(tmp_path / "a.fmu") as archive:
        # Two exports in quick succession would agree even if they held the time.
        assert {entry.date_time for entry in archive.infolist()} == {(1980, 1, 1, 0, 0, 0)}
        assert not any(".." in entry or entry.endswith(".py") for entry in archive.namelist())


def test_a_design_is_needed(cli, tmp_path):
    done = cli("fmu", "plate-fin-cost", "--out", tmp_path / "x.fmu")
    assert done.status == 2
    assert "for an FMU, give a saved result" in done.err
    assert not list(tmp_path.iterdir())


def test_a_gas_cooler_is_rated_on_enthalpy_too(tmp_path):
    case, path = gas_cooler(), str(tmp_path / "cooler.fmu")
    case.export(path)
    ramp = np.array([(0, 353.15), (1, 300)], dtype=[("time", float), (INPUTS[1], float)])
    run = fmpy.simulate_fmu(path, input=ramp, output=INPUTS + OUTPUTS, output_interval=0.05)
    rating = case.rate({name: run[name] for name in INPUTS})
    for name in OUTPUTS:
        np.testing.assert_allclose(run[name], rating[name], rtol=1e-12, equal_nan=False)
    assert run["duty"][0] == pytest.approx(224.9e3, rel=5e-3)


def test_a_step_with_a_warning_counts_as_done(slave, capfd):
    slave.setReal([0], [-1])
    assert slave.fmi2DoStep(slave.component, 0, 1, True) == 0  # fmi2OK
    assert "standing still" in capfd.readouterr().out


def test_every_unit_is_defined_and_the_licence_is_in_its_place(design, tmp_path):
    own = {"parameters.price": "4 /kg", "parameters.rent": "90 /year"}
    own["outputs.lift"] = {"formula": "hot_outlet_temperature - cold_outlet_temperature"}
    own["outputs.lift"]["unit"] = "delta_degC"
    own["outputs.density"] = {"formula": "duty / mass * price * rent", "unit": "kW/kg"}
    design.replace(own).export(tmp_path / "x.fmu")
    assert validate_fmu(str(tmp_path / "x.fmu")) == []
    description = fmpy.read_model_description(tmp_path / "x.fmu")
    units = {x.name: x.baseUnit for x in description.unitDefinitions}
    assert (units["W/kg"].kg, units["W/kg"].m, units["W/kg"].s) == (0, 2, -3)
    assert (units["1/kg"].kg, units["delta_degC"].K, units["delta_degC"].offset) == (-1, 1, 0)
    assert (units["1/year"].s, 1 / units["1/year"].factor) == (-1, pytest.approx(365.25 * 86400))
    with zipfile.ZipFile(tmp_path / "x.fmu") as archive:
        root = ElementTree.fromstring(archive.read("modelDescription.xml"))
        assert "documentation/licenses/license.txt" in archive.namelist()
    assert [x.get("name") for x in root.findall(".//Real[@relativeQuantity='true']/..")] == ["lift"]


def test_two_designs_of_one_case_link_into_one_program(design, tmp_path):
    # The standard's header gives each function the prefix. FMPy's copy leaves that out.
    header = shutil.copytree(Path(fmpy.__file__).parent / "c-code", tmp_path / "fmi")
    header /= "fmi2Functions.h"
    prefixed = "#define JOIN(a, b) a##b\n#define PASTE(a, b) JOIN(a, b)\n"
    prefixed += "#define fmi2FullName(name) PASTE(FMI2_FUNCTION_PREFIX, name)"
    header.write_text(header.read_text().replace("#define fmi2FullName(name) name", prefixed))
    sources, calls = [], []
    for layers in (60, 70):
        design.replace({"hot_layers": layers}).export(tmp_path / "x.fmu")
        folder = Path(fmpy.extract(tmp_path / "x.fmu", tmp_path / str(layers)))
        sources.append(folder / "sources" / "all.c")
        calls.append(fmpy.read_model_description(folder).coSimulation.modelIdentifier)
    (tmp_path / "main.c").write_text(
        "".join(f"const char* {x}_fmi2GetVersion(void);\n" for x in calls)
        + f"int main() {{ return *{calls[0]}_fmi2GetVersion() - *{calls[1]}_fmi2GetVersion(); }}"
    )
    build = [
        "cc",
        "-I",
        header.parent,
        *sources,
        tmp_path / "main.c",
        "-lm",
        "-o",
        tmp_path / "both",
    ]
    subprocess.run(build, check=True)
    assert subprocess.run([tmp_path / "both"], check=False).returncode == 0


def test_the_binary_needs_no_cpp_runtime(unpacked):
    """A simulator may have loaded one of its own."""
    (binary,) = unpacked.glob("binaries/*/*")
    assert not any(
        name in binary.read_bytes() for name in (b"libstdc++", b"libc++", b"__cxa_throw")
    )
