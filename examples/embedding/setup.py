"""Builds the Cython example: python setup.py build_ext --inplace"""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

import hxopt as hx

folder = str(Path(hx.get_library()).parent)
extension = Extension(
    "with_cython",
    ["with_cython.pyx"],
    include_dirs=[hx.get_include()],
    libraries=["hxopt"],
    library_dirs=[folder],
    runtime_library_dirs=[folder],
)
setup(name="with_cython", ext_modules=cythonize([extension]))
