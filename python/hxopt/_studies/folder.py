"""Records which study an output folder holds, and refuses to resume a different study there.

A study is identified by its definition: a dict of its cases and settings, stored as JSON.
"""

from typing import Any

from hxopt._public_case import Case, compiled, saved_case
from hxopt._util import strict_json
from hxopt._util.errors import InputError, warn
from hxopt._util.files import PathLike, as_path, read_text, write_text

_DEFINITION_FILE = "study.json"
_OPTIONAL_KEYS = ("penalty", "polish")  # keys that a definition has only if they are set


def _comparable(key: str, value: Any) -> Any:
    """Returns the entry `key` of a definition in a form that can be compared for equality.

    Stored cases are rebuilt, so that one from an earlier release gains the current defaults. Their
    names and descriptions are ignored.
    """
    if key != "cases" or not isinstance(value, list):
        return value
    # An entry with the key "problem" describes a user's `Problem`, and is compared as it is.
    cases = (
        c if "problem" in c else saved_case(c | {"name": "", "description": ""}) for c in value
    )
    return list(cases)


def claim_folder(path: PathLike, definition: dict[str, Any]) -> None:
    """Writes the definition into a new folder, or checks it against the one that is there."""
    folder = as_path("out", path)
    document = strict_json.loads(strict_json.dumps(strict_json.format_header("study") | definition))
    if not (folder / _DEFINITION_FILE).exists():
        folder.mkdir(parents=True, exist_ok=True)
        if any(not entry.name.startswith(".") for entry in folder.iterdir()):
            raise InputError("it holds files, and no study; name a new or an empty folder")
        write_text(folder / _DEFINITION_FILE, strict_json.dumps(document) + "\n")
        return
    stored = strict_json.loads(read_text(folder / _DEFINITION_FILE))
    strict_json.check_version("studies", stored.get("format_version"), document["format_version"])
    for key in dict.fromkeys(["format", *definition, *_OPTIONAL_KEYS]):
        if key == "code":  # the fingerprints of the user's code, which are checked below
            continue
        if _comparable(key, stored.get(key)) != _comparable(key, document.get(key)):
            raise InputError(f"it holds another study, which differs in {key}; name another folder")
    if code := document.get("code"):
        _check_code(path, stored.get("code"), code)
    if stored["format_version"] == 1:  # written by hxopt 0.1.0
        _warn_of_old_numbers(path, stored)


def _warn_of_old_numbers(path: PathLike, stored: dict[str, Any]) -> None:
    """Warns if a folder from hxopt 0.1.0 holds results that this release computes differently."""
    if "default" in stored.get("algorithms", ()):
        warn(
            f"{path} was started by hxopt 0.1.0, where the default solver was mostly a long run of "
            "DE. Its finished tasks keep those numbers; name a new folder to compute them again"
        )
    if any(map(_uses_detailed_model, _comparable("cases", stored["cases"]))):
        warn(
            f"{path} was started by hxopt 0.1.0, whose detailed model has been corrected since. "
            "Its finished tasks keep their old numbers; name a new folder to compute them again"
        )


def _check_code(path: PathLike, stored: Any, code: dict[str, Any]) -> None:
    """Raises `InputError` if the fingerprints of the user's code differ from the stored ones.

    It only warns if none were stored, or if they come from another version of Python.
    """
    digests = code["fingerprints"]
    if not isinstance(stored, dict) or stored.get("python") != code["python"]:
        warn(
            f"{path} was started by another version of hxopt or of Python, so it cannot be told "
            f"whether {', '.join(digests)} has been edited since. If so, name a new folder"
        )
    elif edited := [
        name for name in digests if stored.get("fingerprints", {}).get(name) != digests[name]
    ]:
        raise InputError(
            f"the code or the data of {', '.join(edited)} has changed since it was computed; name "
            "another folder, or delete this one"
        )


def _uses_detailed_model(case: object) -> bool:
    """Whether `case` is a `Case` that uses the detailed model, which was corrected after 0.1.0."""
    if not isinstance(case, Case):
        return False
    spec = compiled(case).spec
    options = spec.schema.options.items()
    # The detailed model is the first allowed value of the option that sets the fidelity.
    return any(x.sets_fidelity and spec.options[name] == x.allowed[0] for name, x in options)
