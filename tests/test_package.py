import ast
import graphlib
import importlib.metadata
import inspect
import re
import runpy
import sys
from unittest import mock

import pytest

import hxopt as hx
import interface
from support import ROOT, python

PACKAGE = ROOT / "python" / "hxopt"


def test_importing_loads_nothing_heavy():
    loaded = python("-c", "import sys, hxopt; print(*sys.modules)").stdout.split()
    assert "numpy" in loaded
    assert not {"scipy", "pint", "click", "rich", "matplotlib", "CoolProp", "dask"} & set(loaded)


def test_the_core_and_the_package_have_one_version():
    assert hx.__version__ == importlib.metadata.version("hxopt")


def test_only_the_listed_names_are_public():
    submodules = {"algorithms", "cli"}
    assert {name for name in dir(hx) if not name.startswith("_")} - submodules == set(hx.__all__)


def test_no_module_imports_itself_by_any_path():
    """import-linter checks modules side by side. This also covers a package and what is in it."""
    paths = {
        ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(
            ".__init__"
        ): path
        for path in PACKAGE.rglob("*.py*")
        if path.suffix != ".pyc"
    }
    imports = {name: set() for name in paths}
    for name, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imports[name] |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                inner = (f"{node.module}.{alias.name}" for alias in node.names)
                imports[name] |= {x if x in paths else node.module for x in inner}
    imports["hxopt._core"] = set()  # its stub names array types, which the binary does not import
    assert "hxopt._public_case" in imports["hxopt"]
    graphlib.TopologicalSorter(imports).prepare()


def test_few_modules_lie_at_the_top():
    assert len([*PACKAGE.glob("*.py"), *PACKAGE.glob("*.pyi")]) <= 6


def test_every_public_function_says_what_it_returns():
    things = [getattr(module, name) for module in interface.MODULES for name in module.__all__]
    functions = [x for x in things if inspect.isfunction(x)]
    for kind in filter(inspect.isclass, things):
        functions += [f for n, f in inspect.getmembers(kind, inspect.isfunction) if n[0] != "_"]
    for function in functions:
        signature = inspect.signature(function)
        assert all(p.kind != p.VAR_KEYWORD for p in signature.parameters.values()), function
        if signature.return_annotation is not None:
            assert "Returns\n---" in inspect.getdoc(function), function


def test_the_benchmark_counts_the_seeds_that_crash_in_a_peer(monkeypatch):
    for name in ("mealpy", "bench.peers.with_numba"):
        monkeypatch.setitem(sys.modules, name, mock.MagicMock())
    peer = runpy.run_module("bench.peers.with_mealpy")
    outcomes = [(1.0, 0.1), IndexError, (2.0, 0.1)]
    monkeypatch.setitem(peer["runs"].__globals__, "solve", mock.Mock(side_effect=outcomes))
    assert peer["runs"](2, "ICA", 50, 100) == [(1.0, 0.1), None, (2.0, 0.1)]


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_the_benchmark_sees_memory_that_python_does_not():
    script = f"""if True:
        import ctypes, sys
        sys.path.insert(0, {str(ROOT)!r})
        from bench.timing import peak_rise
        allocate = ctypes.CDLL(None).calloc
        allocate.restype = ctypes.c_void_p
        print(peak_rise(lambda: ctypes.memset(allocate(50_000_000, 1), 1, 50_000_000))[0])
    """
    # A new process, since this one may hold that much freed memory, which is resident already.
    assert 45e6 < float(python("-c", script).stdout) < 60e6


def test_the_check_of_the_cores_layers_finds_each_kind_of_breach(tmp_path):
    layers = runpy.run_path(str(ROOT / "tools/layers.py"))
    includes = {
        "model/formula/fine.cpp": "model/sheet.hpp",
        "physics/exchangers/fine.cpp": "physics/exchangers/a/fins/x.hpp",
        "ir/upwards.cpp": "backend/vector/program.hpp",
        "physics/exchangers/a/sideways.cpp": "physics/exchangers/b/x.hpp",
        "ir/relative.cpp": "../model/sheet.hpp",
        "elsewhere/unlisted.cpp": "util/error.hpp",
    } | {f"nlp/fine{i}.hpp": "ir/real.hpp" for i in range(26)}
    for name, included in includes.items():
        (path := tmp_path / "cpp" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f'#include "{included}"\n')
    found = [line.split()[0] for line in layers["wrong_includes"](tmp_path / "cpp")]
    assert found == sorted(name for name in includes if "fine" not in name)
    (crowded,) = layers["crowded_folders"](tmp_path)
    assert crowded.startswith("cpp/nlp has 26 source files")


def test_the_stub_gives_each_function_of_the_core_as_many_arguments_as_it_takes():
    """stubtest checks the names, but pybind11 has its signatures in docstrings alone."""

    def functions(owner, nodes):
        for node in nodes:
            if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
                yield from functions(getattr(owner, node.name), node.body)
            elif isinstance(node, ast.FunctionDef) and not node.decorator_list:
                yield getattr(owner, node.name), [*node.args.posonlyargs, *node.args.args]

    found = list(functions(hx._core, ast.parse((PACKAGE / "_core.pyi").read_text()).body))
    assert len(found) > 60
    for function, arguments in found:
        signature = next(x for x in function.__doc__.splitlines() if "->" in x)
        assert len(re.findall(r"\b\w+: ", signature)) == len(arguments), signature
