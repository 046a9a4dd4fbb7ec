"""Builds the C++ peers with -march=native, which hxopt's own build must not use."""

import ctypes
import functools
import os
import platform
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parent.parent.parent


def build(source, flags=()):
    """Compiles a C++ file of this folder into a shared library, and loads it.

    `flags` are not passed to the linker, where -ffast-math would turn off subnormal numbers for the
    whole process.
    """
    with tempfile.TemporaryDirectory() as folder:
        compiled, library = Path(folder, "peer.o"), Path(folder, "peer.so")
        compiler = [os.environ.get("CXX", "c++"), "-std=c++20", "-O3", "-march=native", "-fPIC"]
        path = Path(__file__).with_name(source)
        subprocess.run([*compiler, *flags, "-c", path, "-o", compiled], check=True)
        subprocess.run([*compiler, "-shared", compiled, "-o", library], check=True)
        return ctypes.CDLL(library)


def generated(case):
    """Exports a case as C, compiles it with the peers' optimisations, and loads it."""
    with tempfile.TemporaryDirectory() as folder:
        source, library = Path(folder, "model.c"), Path(folder, "model.so")
        case.export(source, inputs=[], outputs=[case.objective, "violation"])
        compiler = [os.environ.get("CC", "cc"), "-O3", "-march=native", "-fPIC", "-shared"]
        subprocess.run([*compiler, source, "-lm", "-o", library], check=True)
        return ctypes.CDLL(library)


@functools.cache
def _scalar():
    return build("scalar.cpp")


def with_scalar_cpp(X, loop="plate_fin_rows", *more):
    """Scores X with the function `loop` of scalar.cpp, which also gets the arguments `more`."""
    scores = np.empty((len(X), 2))
    arrays = (ctypes.c_void_p(array.ctypes.data) for array in (X, scores))
    getattr(_scalar(), loop)(ctypes.c_int64(len(X)), *arrays, *more)
    return scores.T


@functools.cache
def _vectorised():
    flags = ["-ffast-math", "-fopenmp-simd"]
    flags += ["-mprefer-vector-width=512"] * (platform.machine() == "x86_64")
    return build("vectorised.cpp", flags=flags)


def with_vectorised_cpp(X):
    scores = np.empty((2, len(X)))
    arrays = (ctypes.c_void_p(array.ctypes.data) for array in (X, *scores))
    _vectorised().plate_fin_rows(ctypes.c_int64(len(X)), *arrays)
    return scores


@functools.cache
def _limit():
    """Builds limit.cpp, with the xsimd headers that the package pythran ships."""
    xsimd = ROOT / "build" / "xsimd"
    if not xsimd.exists():
        pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps"]
        subprocess.run([*pip, "--target", xsimd, "pythran"], check=True)
    flags = [f"-I{ROOT / 'cpp'}", f"-isystem{xsimd / 'pythran'}", "-fno-tree-ter"]
    flags += ["-DHXOPT_ISA=native", "-DHXOPT_ARCH=xsimd::best_arch"]
    return build("limit.cpp", flags=[*flags, "--param=sra-max-scalarization-size-Ospeed=1024"])


def exps_and_logs(rows, exps, logs):
    """Computes only this many exponentials and logarithms a row: a lower bound on hxopt's time."""
    _limit().exps_and_logs(*map(ctypes.c_int64, (rows, exps, logs)))
