"""Names the platforms that an FMU can have binaries for, and compiles them with Zig."""

import importlib.util
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from hxopt._util.errors import ResourceError, import_extra
from hxopt._util.names import listed_names, match_name

#: For each folder in the FMU's binaries/: Zig's target, and the suffix of a shared library. FMI
#: 2.0.5 keeps the names that end in 64 for x86-64, and takes those for other processors from FMI
#: 3.0.
PLATFORMS = {
    "linux64": ("x86_64-linux-gnu.2.17", ".so"),
    "win64": ("x86_64-windows-gnu", ".dll"),
    "darwin64": ("x86_64-macos", ".dylib"),
    "aarch64-linux": ("aarch64-linux-gnu.2.17", ".so"),
    "aarch64-windows": ("aarch64-windows-gnu", ".dll"),
    "aarch64-darwin": ("aarch64-macos", ".dylib"),
}
_REPORT_INTERVAL = 15  # seconds between reports on one build


def this_platform() -> str:
    """Returns the key in `PLATFORMS` for the machine that hxopt is running on."""
    system = {"win32": "windows", "darwin": "darwin"}.get(sys.platform, "linux")
    if platform.machine().lower() in ("aarch64", "arm64"):
        return f"aarch64-{system}"
    return system.replace("windows", "win") + "64"


def read_platforms(given: Sequence[str] | None) -> list[str]:
    """Checks the argument ``platforms``, and returns the platforms to compile for.

    An empty list means that the prebuilt interpreter is to be used. That is so if no platform is
    named, or if only this one is named and Zig is not installed.
    """
    names = [] if given is None else listed_names("platforms", given)
    names = list(dict.fromkeys(match_name("platform", name, list(PLATFORMS)) for name in names))
    if names in ([], [this_platform()]) and not (names and importlib.util.find_spec("ziglang")):
        return []
    import_extra("ziglang", "fmu", "an FMU for another platform")
    return names


def binary_name(folder: str, identifier: str) -> str:
    """Returns the path within the FMU of the shared library for the platform `folder`."""
    return f"binaries/{folder}/{identifier}{PLATFORMS[folder][1]}"


def compile_binary(
    sources: Mapping[str, str], folder: str, identifier: str, report: Callable[[str], None]
) -> bytes:
    """Compiles all.c of `sources` for the platform `folder`, and returns the shared library.

    `report` is called with lines of text on the progress.
    """
    target, suffix = PLATFORMS[folder]
    command = [sys.executable, "-m", "ziglang", "cc", "-target", target, "-std=c99", "-O1", "-s"]
    command += ["-shared", "-fvisibility=hidden", "-DHXOPT_WITHOUT_FMI_HEADERS"]
    command += ["all.c", "-o", identifier + suffix]
    report(f"Compiling for {folder}")
    with tempfile.TemporaryDirectory() as work:
        for name, text in sources.items():
            Path(work, name).write_text(text, encoding="utf-8")
        log, start = Path(work, "log"), time.monotonic()
        with (
            log.open("wb") as log_file,
            subprocess.Popen(command, cwd=work, stdout=log_file, stderr=log_file) as compiler,
        ):
            while not _ends_within_interval(compiler):
                report(
                    f"  {time.monotonic() - start:.0f} s so far. The first build for a platform "
                    "also builds its C runtime, which can take minutes"
                )
        if compiler.returncode != 0:
            last = log.read_text(encoding="utf-8", errors="replace")[-2000:]
            raise ResourceError(f"the compiler failed for {folder}:\n{last}")
        return Path(work, identifier + suffix).read_bytes()


def _ends_within_interval(process: "subprocess.Popen[bytes]") -> bool:
    """Waits up to `_REPORT_INTERVAL` for the process, and returns whether it has ended."""
    try:
        process.wait(_REPORT_INTERVAL)
    except subprocess.TimeoutExpired:
        return False
    return True
