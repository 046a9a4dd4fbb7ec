"""Builds the C++ peers for this very CPU, which hxopt's own build may not do."""

import ctypes
import functools
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np


def build(*sources, flags=()):
    with tempfile.TemporaryDirectory() as folder:
        library = Path(folder, "peer.so")
        paths = [Path(__file__).with_name(source) for source in sources]
        compiler = [os.environ.get("CXX", "c++"), "-std=c++20", "-O3", "-march=native"]
        subprocess.run([*compiler, "-shared", "-fPIC", *paths, *flags, "-o", library], check=True)
        return ctypes.CDLL(library)


@functools.cache
def _scalar():
    return build("scalar.cpp")


def with_scalar_cpp(X, loop="plate_fin_rows", *more):
    scores = np.empty((len(X), 2))
    arrays = (ctypes.c_void_p(array.ctypes.data) for array in (X, scores))
    getattr(_scalar(), loop)(ctypes.c_int64(len(X)), *arrays, *more)
    return scores.T
