from .. import _json, _summary
from .._errors import InputError
from . import _app
from ._terminal import say, show_tables

FORMAT_VERSION = 1


def rate(
    case: _app.CaseName,
    settings: _app.Settings = None,
    units: _app.Units = "si",
    as_json: _app.AsJson = False,
) -> None:
    """Compute every output of one design."""
    system = _app.read_system(units)
    loaded = _app.open_case(case, settings)
    if loaded.variables:
        raise InputError(
            f"{case} searches {', '.join(loaded.variables)}; to rate a design, "
            f"fix each with --set {loaded.variables[0]}=VALUE"
        )
    rating, margins = loaded._rating({}), loaded.margins()
    broken = [margin for margin in margins if not margin.met]
    if as_json:
        limits = [margin._document() for margin in margins]
        document = {"rating": rating, "feasible": not broken, "limits": limits}
        print(_json.dumps({"format": "hxopt rating", "format_version": FORMAT_VERSION} | document))
        return
    say(f"{loaded.name}: {'infeasible' if broken else 'feasible'}", "bold")
    for margin in broken:
        say(f"  {_summary.shortfall(loaded, margin, system)}")
    show_tables(
        [
            _summary.value_table("Rating", loaded, rating, system),
            _summary.limit_table(loaded, margins, system),
        ]
    )
