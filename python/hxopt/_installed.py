"""Where the C library and its headers are."""

import sys
from pathlib import Path

from . import _core

_ROOT = Path(_core.__file__).parent  # not this file's folder, in an editable install
SUFFIX = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
FMU_BINARY = _ROOT / "lib" / f"hxopt_fmu{SUFFIX}"


def get_include() -> str:
    """The folder of ``hxopt.h``, ``hxopt.hpp`` and ``hxopt.f90``."""
    return str(_ROOT / "include")


def get_library() -> str:
    """The path of the shared library with the C API."""
    return str(_ROOT / "lib" / f"{'' if sys.platform == 'win32' else 'lib'}hxopt{SUFFIX}")


def get_cmake_dir() -> str:
    """The value of ``hxopt_DIR`` with which ``find_package(hxopt)`` finds that library."""
    return str(_ROOT / "lib" / "cmake" / "hxopt")
