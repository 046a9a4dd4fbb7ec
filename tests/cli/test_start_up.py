"""What the main job imports, and the cache that spares it CoolProp."""

import dataclasses
import json
import re

import numpy as np
import pytest

import hxopt as hx
from hxopt._fluids import cache
from hxopt._fluids.coolprop import tabulate
from support import python, real_fluids

SLOW = {"scipy", "pint", "rich", "matplotlib", "CoolProp"}
AIR = [
    f"--set={key}={value}"
    for key, value in (real_fluids("Air") | {"model.level": "detailed"}).items()
]


def optimize(*arguments, **environment):
    """The objective, and the slow packages that were imported."""
    command = "-X", "importtime", "-m", "hxopt", "optimize", "--seed=0", "--json"
    done = python(*command, *arguments, **environment)
    imported = set(re.findall(r"\| +(\w+)", done.stderr))
    return json.loads(done.stdout)["objective"], imported & SLOW


def test_the_main_job_imports_nothing_slow():
    assert optimize("plate-fin-cost") == (pytest.approx(927.3377), set())


def test_no_built_in_case_or_template_needs_pint(cli, tmp_path):
    for exchanger in ("plate-fin", "shell-and-tube"):
        cli("new", exchanger, tmp_path / f"{exchanger}.toml")
    names = [*hx.cases(), *map(str, tmp_path.iterdir())]
    script = f"import sys, hxopt as hx; [str(hx.optimize(hx.load(x))) for x in {names}]"
    loaded = python("-c", script + "; print(*sys.modules)").stdout.split()
    assert "hxopt" in loaded
    assert not {"pint", "scipy"} & set(loaded)


def test_the_second_run_with_a_real_fluid_needs_no_coolprop(tmp_path):
    first, second = (optimize("plate-fin-cost", *AIR, HXOPT_CACHE=str(tmp_path)) for _ in range(2))
    assert first[1] == {"CoolProp"}
    assert second == (first[0], set())


@pytest.fixture
def water(tmp_path, monkeypatch):
    """Tabulates water, with a cache folder of its own."""
    monkeypatch.setenv("HXOPT_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(cache, "_stored", iter(range(1000)))
    return lambda side="hot", pressure=3e5: tabulate.__wrapped__(
        side, "Water", pressure, (320.0, 320.0), "inferred"
    )


def test_a_table_comes_back_as_it_was(water):
    computed, stored = water("cold"), water("hot")
    assert not stored.temperature.flags.owndata
    for field in dataclasses.fields(computed):
        np.testing.assert_array_equal(
            getattr(stored, field.name), getattr(computed, field.name), strict=True
        )


@pytest.mark.parametrize("damage", [lambda x: b"", lambda x: x[:-8], lambda x: x[:-1] + b"?"])
def test_a_damaged_file_is_replaced(water, tmp_path, damage):
    right = water().fingerprint
    (path,) = (tmp_path / "cache").iterdir()
    whole = path.read_bytes()
    path.write_bytes(damage(whole))
    assert water().fingerprint == right
    assert path.read_bytes() == whole


def test_a_folder_that_cannot_be_made_costs_only_time(water, tmp_path):
    (tmp_path / "cache").write_text("a file is in the way")
    assert water().fingerprint == water().fingerprint


def test_each_version_of_coolprop_has_its_own_files(water, tmp_path, monkeypatch):
    water()
    monkeypatch.setattr(cache, "_coolprop_version", lambda origin: "coolprop-99.dist-info")
    water()
    assert len(list((tmp_path / "cache").iterdir())) == 2


def test_the_oldest_files_make_room_and_no_others(water, tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "_MOST_FILES", 10)
    (folder := tmp_path / "cache").mkdir()
    for name in ["notes.table", *(f"{i}.hxopt-table" for i in range(12))]:
        (folder / name).touch()
    water()
    assert len(list(folder.glob("*.hxopt-table"))) == 10
    assert (folder / "notes.table").exists()
