"""Needs Clang, MinGW, Wine and the extra `fmu`. Only `.ci/platforms` runs it."""

import re
import struct
import subprocess
from pathlib import Path

import fmpy
import pytest
from fmpy.validation import validate_fmu

from generated import CASES, assert_matches_the_rating, compile_c
from hxopt._export.fmu_binaries import PLATFORMS
from jobs import gas_cooler
from support import ROOT

MINGW = "x86_64-w64-mingw32-gcc-posix"
HEADERS = f"-I{ROOT / 'python/hxopt/_export/c'}"
WANTED = ["duty", "d(duty)/d(hot.mass_flow)"]

pytestmark = pytest.mark.filterwarnings("ignore::hxopt.ModelWarning")


@pytest.mark.parametrize("name", CASES)
def test_generated_c_under_each_compiler(name, tmp_path):
    for compiler in ("gcc", "clang"):
        (folder := tmp_path / compiler).mkdir()
        assert_matches_the_rating(CASES[name](), folder, compiler, "-O2")
    compile_c(MINGW, "-O1", "-c", folder / "model.c", "-o", folder / "model.o")


def unpack(case, folder, platforms=None):
    case.export(folder / "x.fmu", platforms=platforms)
    assert validate_fmu(str(folder / "x.fmu")) == []
    return Path(fmpy.extract(folder / "x.fmu", folder / "a grüne folder"))


def under_wine(library, unpacked, flow):
    host = unpacked.with_name("host.exe")
    compile_c(MINGW, HEADERS, Path(__file__).with_name("host.c"), "-o", host)
    library = library.replace(host.with_name("fmu.dll"))  # to a path in ASCII
    guid = fmpy.read_model_description(unpacked).guid
    uri = (unpacked / "resources").as_uri().replace("file://", "file://localhost/Z:")
    command = ["wine", host, library.name, guid, uri, str(flow)]
    done = subprocess.run(command, capture_output=True, text=True, check=True, cwd=host.parent)
    return list(map(float, done.stdout.split()))


def processor(binary):
    """From the header of an ELF, a PE or a Mach-O file."""
    if binary.startswith(b"\x7fELF"):
        return {62: "x86_64", 183: "aarch64"}[binary[18]]
    if binary.startswith(b"MZ"):
        machine = struct.unpack_from("<H", binary, struct.unpack_from("<I", binary, 60)[0] + 4)[0]
        return {0x8664: "x86_64", 0xAA64: "aarch64"}[machine]
    return {7: "x86_64", 12: "aarch64"}[binary[4]]


def test_an_fmu_for_every_platform(least_cost, tmp_path):
    unpacked = unpack(least_cost, tmp_path, list(PLATFORMS))
    binaries = {path.parent.name: path for path in unpacked.glob("binaries/*/*")}
    assert binaries.keys() == PLATFORMS.keys()
    for folder, path in binaries.items():
        assert processor(path.read_bytes()) == ("aarch64" if "aarch" in folder else "x86_64")
        assert b"fmi2GetDirectionalDerivative" in path.read_bytes()
    glibc = re.findall(rb"GLIBC_2\.(\d+)", binaries["linux64"].read_bytes())
    assert max(map(int, glibc)) <= 17

    rating = least_cost.rate({"hot.mass_flow": 1.2}, outputs=WANTED)
    for mode in ("CoSimulation", "ModelExchange"):
        run = fmpy.simulate_fmu(unpacked, fmi_type=mode, start_values={"hot.mass_flow": 1.2})
        assert run["duty"][-1] == pytest.approx(rating["duty"], 1e-11)
    on_windows = under_wine(binaries["win64"], unpacked, 1.2)
    assert on_windows == pytest.approx(list(rating.values()), 1e-11)


def test_real_fluids_on_windows(tmp_path):
    case = gas_cooler()
    unpacked = unpack(case, tmp_path, ["win64"])
    rating = case.rate({"hot.mass_flow": 0.8}, outputs=WANTED)
    duty, slope = under_wine(next(unpacked.glob("binaries/win64/*")), unpacked, 0.8)
    assert duty == pytest.approx(rating[WANTED[0]], 1e-11)
    assert slope == pytest.approx(rating[WANTED[1]], 1e-9)


def test_the_interpreter_on_windows(least_cost, tmp_path):
    """It is what an installation on Windows would put in an FMU."""
    unpacked, library = unpack(least_cost, tmp_path), tmp_path / "interpreter.dll"
    flags = HEADERS, "-DHXOPT_WITHOUT_FMI_HEADERS", "-O2", "-shared"
    compile_c(MINGW, *flags, ROOT / "src/fmu/interpreter.c", "-o", library)
    rating = least_cost.rate({"hot.mass_flow": 1.2}, outputs=WANTED)
    assert under_wine(library, unpacked, 1.2) == pytest.approx(list(rating.values()), 1e-11)
