import importlib.metadata

import hxopt as hx
from support import python


def test_importing_loads_nothing_heavy():
    loaded = python("-c", "import sys, hxopt; print(*sys.modules)").stdout.split()
    assert "numpy" in loaded
    assert not {"scipy", "pint", "typer", "rich", "matplotlib", "CoolProp", "dask"} & set(loaded)


def test_the_core_and_the_package_have_one_version():
    assert hx.__version__ == importlib.metadata.version("hxopt")


def test_only_the_listed_names_are_public():
    submodules = {"algorithms", "cli"}
    assert {name for name in dir(hx) if not name.startswith("_")} - submodules == set(hx.__all__)
