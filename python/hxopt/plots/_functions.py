"""Defines the functions of `hxopt.plots`. Each draws one chart of a result or a study."""

from typing import TYPE_CHECKING

from hxopt._render.figures import draw
from hxopt._results.charts import convergence_chart, costs_chart, margins_chart, sketch_chart
from hxopt._results.result import Result
from hxopt._studies.study import Study, findings_of
from hxopt._units.display import read_system
from hxopt._util.errors import InputError, short_repr

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _result(given: object) -> Result:
    if not isinstance(given, Result):
        raise InputError(f"this plot takes a Result, not {short_repr(given)}")
    return given


def _study_figure(given: object, name: str, expected: str, units: str = "si") -> "Figure":
    """Draws the chart `name` of a study. `expected` tells the user, in an error, what to pass."""
    charts = findings_of(given).charts(read_system(units)) if isinstance(given, Study) else {}
    if name not in charts:
        raise InputError(f"this plot takes {expected}, not {short_repr(given)}")
    return draw(charts[name])


def sketch(result: Result, *, units: str = "si") -> "Figure":
    """The exchanger, and its fins or its tubes, with their dimensions.

    Parameters
    ----------
    result
        The result of a `Case`.
    units
        "si" or "us".

    Returns
    -------
    matplotlib.figure.Figure
    """
    return draw(sketch_chart(_result(result), read_system(units)))


def margins(result: Result) -> "Figure":
    """The room that each limit leaves.

    Parameters
    ----------
    result
        The result of a `Case`.

    Returns
    -------
    matplotlib.figure.Figure
    """
    return draw(margins_chart(_result(result)))


def costs(result: Result) -> "Figure":
    """What the cost is made of: a year's, or the lifetime's if that is the objective.

    Parameters
    ----------
    result
        The result of a `Case`.

    Returns
    -------
    matplotlib.figure.Figure
    """
    return draw(costs_chart(_result(result)))


def convergence(source: Result | Study, *, units: str = "si") -> "Figure":
    """The best design against the evaluations.

    Parameters
    ----------
    source
        One `Result`, or what `compare` returns, which gives the quartiles of its runs.
    units
        "si" or "us".

    Returns
    -------
    matplotlib.figure.Figure
    """
    if isinstance(source, Result):
        return draw(convergence_chart(source, read_system(units)))
    return _study_figure(source, "convergence", "a Result, or what compare returns")


def targets(study: Study) -> "Figure":
    """The share of many targets that the runs have reached, over all cases: an ECDF.

    Parameters
    ----------
    study
        What `compare` returns.

    Returns
    -------
    matplotlib.figure.Figure
    """
    return _study_figure(study, "targets", "what compare returns")


def critical_difference(study: Study) -> "Figure":
    """The algorithms' mean ranks across the cases, and which of them differ.

    Parameters
    ----------
    study
        What `compare` returns for several cases and algorithms.

    Returns
    -------
    matplotlib.figure.Figure
    """
    wanted = "what compare returns for several cases and algorithms"
    return _study_figure(study, "critical_difference", wanted)


def ecdf(study: Study) -> "Figure":
    """The share of runs that have succeeded, against the evaluations.

    Parameters
    ----------
    study
        What `compare` returns.

    Returns
    -------
    matplotlib.figure.Figure
    """
    return _study_figure(study, "ecdf", "what compare returns")


def front(study: Study, *, units: str = "si") -> "Figure":
    """The designs of a Pareto front.

    Parameters
    ----------
    study
        What `pareto` returns.
    units
        "si" or "us".

    Returns
    -------
    matplotlib.figure.Figure
    """
    return _study_figure(study, "front", "what pareto returns", units)


def sweep(study: Study, *, units: str = "si") -> "Figure":
    """The optimum against each numeric key, with a line for each value of the others.

    Parameters
    ----------
    study
        What `sweep` returns.
    units
        "si" or "us".

    Returns
    -------
    matplotlib.figure.Figure
    """
    return _study_figure(study, "sweep", "what sweep returns", units)


def elasticities(study: Study) -> "Figure":
    """For each output, the ten inputs that move it most.

    Parameters
    ----------
    study
        What `sensitivity` returns.

    Returns
    -------
    matplotlib.figure.Figure
    """
    return _study_figure(study, "elasticities", "what sensitivity returns")


def maps(study: Study, *, units: str = "si") -> "Figure":
    """Each output over one or two inputs, with the infeasible region shaded.

    Parameters
    ----------
    study
        What `sensitivity` returns when it is given `over`.
    units
        "si" or "us".

    Returns
    -------
    matplotlib.figure.Figure
    """
    return _study_figure(study, "maps", "what sensitivity returns when it is given over", units)
