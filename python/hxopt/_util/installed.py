"""Locates the C library, headers and CMake files that are installed with hxopt."""

import sys
from pathlib import Path

from hxopt import _core

# In an editable install, the compiled files are beside the core and not beside this module.
_ROOT = Path(_core.__file__).parent
_LIBRARY_SUFFIX = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
#: The prebuilt interpreter that an exported FMU uses if its model is not compiled.
FMU_BINARY = _ROOT / "lib" / f"hxopt_fmu{_LIBRARY_SUFFIX}"


def get_include() -> str:
    """The folder of ``hxopt.h``, ``hxopt.hpp`` and ``hxopt.f90``.

    Returns
    -------
    str
        An absolute path, for a compiler's ``-I``.
    """
    return str(_ROOT / "include")


def get_library() -> str:
    """The path of the shared library with the C API.

    Returns
    -------
    str
        An absolute path, for a linker or for `ctypes.CDLL`.
    """
    return str(_ROOT / "lib" / f"{'' if sys.platform == 'win32' else 'lib'}hxopt{_LIBRARY_SUFFIX}")


def get_cmake_dir() -> str:
    """The value of ``hxopt_DIR`` with which ``find_package(hxopt)`` finds that library.

    Returns
    -------
    str
        The absolute path of a folder.
    """
    return str(_ROOT / "lib" / "cmake" / "hxopt")
