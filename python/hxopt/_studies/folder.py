"""Records which study a folder holds, and refuses a folder that holds another."""

from typing import Any

from hxopt._public_case import Case, compiled, saved_case
from hxopt._util import strict_json
from hxopt._util.errors import InputError, warn
from hxopt._util.files import PathLike, as_path, read_text, write_text

_DEFINITION = "study.json"
_OPTIONAL = ("penalty", "polish")  # keys that a definition has only if they are set


def _comparable(key: str, value: Any) -> Any:
    """Cases are rebuilt, so that one stored by an earlier release gains today's defaults."""
    if key != "cases" or not isinstance(value, list):
        return value
    cases = (
        c if "problem" in c else saved_case(c | {"name": "", "description": ""}) for c in value
    )
    return list(cases)


def claim_folder(path: PathLike, definition: dict[str, Any]) -> None:
    """Writes the definition into a new folder, or checks it against the one that is there."""
    folder = as_path("out", path)
    document = strict_json.loads(strict_json.dumps(strict_json.headed("study") | definition))
    if not (folder / _DEFINITION).exists():
        folder.mkdir(parents=True, exist_ok=True)
        if any(not entry.name.startswith(".") for entry in folder.iterdir()):
            raise InputError("it holds files, and no study; name a new or an empty folder")
        write_text(folder / _DEFINITION, strict_json.dumps(document) + "\n")
        return
    stored = strict_json.loads(read_text(folder / _DEFINITION))
    strict_json.check_version("studies", stored.get("format_version"), document["format_version"])
    for key in dict.fromkeys(["format", *definition, *_OPTIONAL]):
        if key == "code":
            continue
        if _comparable(key, stored.get(key)) != _comparable(key, document.get(key)):
            raise InputError(f"it holds another study, which differs in {key}; name another folder")
    if code := document.get("code"):
        _check_code(path, stored.get("code"), code)
    if stored["format_version"] == 1:
        _warn_of_old_numbers(path, stored)


def _warn_of_old_numbers(path: PathLike, stored: dict[str, Any]) -> None:
    if "default" in stored.get("algorithms", ()):
        warn(
            f"{path} was started by hxopt 0.1.0, where the default solver was mostly a long run of "
            "DE. Its finished tasks keep those numbers; name a new folder to compute them again"
        )
    if any(map(_was_corrected, _comparable("cases", stored["cases"]))):
        warn(
            f"{path} was started by hxopt 0.1.0, whose detailed model has been corrected since. "
            "Its finished tasks keep their old numbers; name a new folder to compute them again"
        )


def _check_code(path: PathLike, stored: Any, code: dict[str, Any]) -> None:
    names = code["fingerprints"]
    if not isinstance(stored, dict) or stored.get("python") != code["python"]:
        warn(
            f"{path} was started by another version of hxopt or of Python, so it cannot be told "
            f"whether {', '.join(names)} has been edited since. If so, name a new folder"
        )
    elif edited := [x for x in names if stored.get("fingerprints", {}).get(x) != names[x]]:
        raise InputError(
            f"the code or the data of {', '.join(edited)} has changed since it was computed; name "
            "another folder, or delete this one"
        )


def _was_corrected(case: object) -> bool:
    """Whether it uses the detailed model."""
    if not isinstance(case, Case):
        return False
    spec = compiled(case).spec
    options = spec.schema.options.items()
    return any(x.sets_fidelity and spec.options[name] == x.allowed[0] for name, x in options)
