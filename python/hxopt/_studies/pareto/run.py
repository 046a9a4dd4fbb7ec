"""Checks the arguments of `pareto`, traces the front, and rates its designs."""

from hxopt._io.keys import expose_as_outputs
from hxopt._public_case import Case, compiled
from hxopt._results.outcome import cap_warnings
from hxopt._solvers.driver import check_budget, draw_seed
from hxopt._solvers.runs import algorithm_label
from hxopt._studies.pareto.epsilon_constraint import EpsilonConstraintSolver, rough_point_count
from hxopt._studies.pareto.findings import Front
from hxopt._studies.study import Study
from hxopt._util.errors import InputError, check_count
from hxopt._util.progress import ProgressBar
from hxopt.algorithms import Algorithm
from hxopt.algorithms._base import check_algorithm


def pareto(
    case: Case,
    first: str,
    second: str,
    *,
    points: int = 20,
    algorithm: Algorithm | None = None,
    evaluations: int | None = None,
    seed: int = 0,
    progress: bool | None = None,
) -> Study:
    """Feasible designs of which none beats another in both outputs, spread evenly.

    >>> import hxopt as hx
    >>> rows = hx.pareto(hx.load("plate-fin-cost"), "area", "annual_cost", points=5).rows
    >>> round(rows[0]["area"], 2), round(rows[-1]["annual_cost"], 2)
    (109.43, 927.34)

    Parameters
    ----------
    first, second
        Outputs, or searched inputs. Measures of heat transfer, such as the duty, are maximised,
        and the rest minimised; "min:duty" or "max:area" says otherwise. The case's limits all hold.
    points
        How many. There may be fewer if the front has fewer, or if an algorithm misses some.
    algorithm, evaluations, seed, progress
        As for `optimize`, for each point.

    Returns
    -------
    Study
        With a row for each design, from the best in `first` to the best in `second`.
    """
    case = expose_as_outputs(case, first, second)
    model = compiled(case)
    goals = [model.read_goal(given) for given in (first, second)]
    if goals[0][0] == goals[1][0]:
        raise InputError(f"both objectives are {goals[0][0]}; name two outputs")
    count = check_count("points", points, low=2, high=10_000)
    rule = None if algorithm is None else check_algorithm(algorithm)
    evaluations = None if evaluations is None else check_budget(evaluations)
    solver = EpsilonConstraintSolver(case, goals, rule, evaluations, draw_seed(seed))
    model.diagnostics.warn_of_unused_inputs()
    with ProgressBar("Pareto", progress) as bar:
        for done, _ in enumerate(solver.trace(count), 1):
            bar.update(min(done / (count + rough_point_count(count)), 1))
    designs = (model.space.design(solver.found[values]) for values in solver.evenly_spaced(count))
    rated = [design | model.rate_leniently(design) for design in designs]
    settings = {"algorithm": algorithm_label(rule), "evaluations": evaluations, "seed": solver.seed}
    # A warning for each cap on the solver's effort, such as on iterations, that ended a solve.
    caps = [text for reason in sorted(solver.stop_reasons) for text in cap_warnings(reason)]
    return Study(Front(case, goals, rated, solver.failure, settings, caps))
