"""The types of the C++ core, which is private and may change in any release.

The files in ``src`` bind it. The headers that are named here are in ``cpp``, and say more. All
numbers are in SI, and a thread count of 0 means the default.
"""

import enum
from collections.abc import Callable, Sequence
from typing import Never, TypeVar, type_check_only

from numpy.typing import ArrayLike

from hxopt._util.arrays import Array, Indices, Mask

_Values = TypeVar("_Values", Array, Indices)

@type_check_only
class _Pybind11Type(type):
    """The metaclass that pybind11 gives to every class."""

@type_check_only
class _MadeByTheCore(metaclass=_Pybind11Type):
    """The base of the classes that the core returns, and that Python cannot construct."""

    def __init__(self, *args: Never, **kwargs: Never) -> None: ...

VERSION: str
#: A limit holds if it is exceeded by no more than this share of its bound.
TOLERANCE: float
#: In kg/m3. A stream with constant properties and no stated phase is a gas below this density.
MIN_LIQUID_DENSITY: float
#: The least fitness of an infeasible design, when designs are ranked feasibility first.
INFEASIBLE: float
MAX_THREADS: int
#: The names that `effectiveness_program` takes.
ARRANGEMENTS: list[str]

def isa() -> str:
    """Returns the name of the instruction set whose kernels are in use."""

def available_isas() -> list[str]: ...
def use_isa(name: str, /) -> None: ...
def default_threads() -> int: ...

class Domain(_MadeByTheCore):
    """The values that an input may take. See ``model/exchanger.hpp``."""

    @property
    def low(self) -> float: ...
    @property
    def high(self) -> float: ...
    @property
    def text(self) -> str:
        """The domain in words, which complete "it must be ..."."""
    @property
    def whole(self) -> bool: ...
    @property
    def allowed_values(self) -> list[float]:
        """If not empty, the only values that are allowed."""
    def __contains__(self, value: float, /) -> bool: ...

class Plausible(_MadeByTheCore):
    """The range in which a number with no unit is taken as SI, and the likelier units beyond."""

    @property
    def low(self) -> float: ...
    @property
    def high(self) -> float: ...
    @property
    def likelier_units(self) -> list[str]: ...

class Measure(_MadeByTheCore):
    """The unit of a quantity, and how it is shown and typed. See ``model/measure.hpp``."""

    @property
    def unit(self) -> str: ...
    @property
    def plausible(self) -> Plausible: ...
    @property
    def display_unit(self) -> str: ...
    @property
    def money(self) -> bool: ...
    @property
    def is_absolute_pressure(self) -> bool: ...
    @property
    def area_exponent_key(self) -> str: ...

class InputSpec(_MadeByTheCore):
    """The description of a numeric input. See ``model/exchanger.hpp``."""

    @property
    def name(self) -> str: ...
    @property
    def measure(self) -> Measure: ...
    @property
    def domain(self) -> Domain: ...
    @property
    def meaning(self) -> str: ...
    @property
    def default_from_limit(self) -> str: ...
    @property
    def default_from_input(self) -> str: ...
    @property
    def may_be_unused(self) -> bool: ...
    @property
    def nonzero_in_case(self) -> bool: ...
    @property
    def alternative_to(self) -> str: ...
    @property
    def since_format(self) -> int: ...
    @property
    def stock_sizes(self) -> list[float]: ...

class OptionSpec(_MadeByTheCore):
    """A choice between variants of a model. See ``model/exchanger.hpp``."""

    @property
    def name(self) -> str: ...
    @property
    def allowed(self) -> list[str]: ...
    @property
    def values_since_format_2(self) -> list[str]: ...
    @property
    def sets_fidelity(self) -> bool: ...
    @property
    def since_format(self) -> int: ...

class Exchanger(_MadeByTheCore):
    """A kind of exchanger, with its inputs and options."""

    @property
    def name(self) -> str: ...
    @property
    def inputs(self) -> list[InputSpec]: ...
    @property
    def option_inputs(self) -> list[InputSpec]:
        """The inputs that options become when searched. Their values index `OptionSpec.allowed`."""
    @property
    def options(self) -> list[OptionSpec]: ...

def exchangers() -> list[Exchanger]: ...

class Metal(_MadeByTheCore):
    @property
    def name(self) -> str: ...
    @property
    def density(self) -> float: ...
    @property
    def conductivity(self) -> float: ...
    @property
    def max_temperature(self) -> float: ...
    @property
    def elastic_modulus(self) -> float: ...

def metals() -> list[Metal]: ...

class Fluid(metaclass=_Pybind11Type):
    """One phase of a fluid, tabulated against temperature. See ``physics/fluids/fluid.hpp``."""

    liquid: bool
    dense: bool
    coldest: float
    hottest: float
    saturation_slope: float
    why_coldest: str
    why_hottest: str
    caution: str
    temperature: list[float]
    enthalpy: list[float]
    specific_heat: list[float]
    density: list[float]
    viscosity: list[float]
    conductivity: list[float]
    sound_speed: list[float]
    joule_thomson: list[float]

class SurfaceData(metaclass=_Pybind11Type):
    """A user's fin surface. See ``physics/correlations/surface_data.hpp``."""

    def __init__(self, name: str, /) -> None: ...
    def set_formulas(self, j: str, f: str, /) -> None:
        """Gives j and f as formulas, in place of tables."""
    fin_height: float
    fin_thickness: float
    hydraulic_diameter: float
    area_density: float
    fin_area_ratio: float
    strip_length: float
    continuous: bool | None
    reynolds: list[float]
    j: list[float]
    f: list[float]

def formula_since_format(text: str, /) -> int:
    """Returns the earliest version of the case format that can hold this formula."""

class Model(metaclass=_Pybind11Type):
    """An exchanger with its options chosen and its inputs set. See ``model/model.hpp``."""

    @property
    def exchanger(self) -> Exchanger: ...
    def __init__(self, exchanger: str, /) -> None: ...
    def add_surfaces(self, surfaces: Sequence[SurfaceData], /) -> None: ...
    def add_parameters(self, names_and_units: Sequence[tuple[str, str]], /) -> None: ...
    def add_points(self, names: Sequence[str], /) -> None: ...
    def add_formula_output(self, name: str, unit: str, formula: str, /) -> None:
        """Adds an output that a formula computes."""
    def add_input_as_output(self, name: str, /) -> None:
        """Makes an input an output too, so that it can be optimised or limited."""
    def set(self, name: str, value: float, /) -> None: ...
    def mark_searched(self, name: str, /) -> None:
        """Records that a search will choose this input's value."""
    def restrict_option(self, name: str, indices: Sequence[float], /) -> None:
        """Restricts a searched option to the values with these indices."""
    def value(self, name: str, /) -> float | None:
        """Returns the value that an input was set to, or else its default, or else None."""
    def assumed_metal(self) -> str:
        """Returns the name of the metal to assume if the case describes none, or ""."""
    def text(self, goal: Goal, variables: Sequence[VaryingInput], /) -> str:
        """Returns the exported model, which the C API loads."""
    def set_fluid(self, side: str, fluid: Fluid, /) -> None: ...
    def choose(self, option: str, value: str, /) -> None: ...

class Program(_MadeByTheCore):
    """A compiled graph, which computes its outputs for a batch of rows."""

    @property
    def exponentials(self) -> int:
        """The number of exponentials that one row takes."""
    @property
    def logarithms(self) -> int:
        """The number of logarithms that one row takes."""
    def matrix(self, rows: ArrayLike, threads: int, /) -> Array:
        """Runs on an array of shape (rows, inputs), and returns one of (outputs, rows)."""
    def columns(self, columns: Sequence[ArrayLike], rows: int, threads: int) -> Array:
        """Runs on one array for each input, and returns an array of shape (outputs, rows)."""

class Range(metaclass=_Pybind11Type):
    """The values that a search may give to a variable: an interval, integers, or `choices`."""

    def __init__(
        self, low: float, high: float, whole: bool, choices: Sequence[float], /
    ) -> None: ...
    def nearest(self, value: float, /) -> float: ...

def decoding_program(ranges: Sequence[Range], /) -> Program:
    """Returns the program that maps positions in the unit cube to the variables' values."""

def effectiveness_program(arrangement: str, /) -> Program:
    """Returns the program that maps NTU and the capacity ratio to the effectiveness."""

class VaryingInput(metaclass=_Pybind11Type):
    """An input with a value for each row. With a range, its column holds positions in [0, 1]."""

    def __init__(self, name: str, range: Range | None, /) -> None: ...

class Output(_MadeByTheCore):
    """The description of one output of a traced model."""

    @property
    def name(self) -> str: ...
    @property
    def measure(self) -> Measure: ...
    @property
    def meaning(self) -> str: ...
    @property
    def from_formula(self) -> bool: ...
    @property
    def higher_is_better(self) -> bool: ...
    @property
    def fixed_value(self) -> float | None:
        """The output's value if it is the same for every row, and otherwise None."""
    @property
    def headline(self) -> int:
        """The group, from 1, in which a summary lists the output; or 0 if it is left out."""

class AttainableMaxDependency(_MadeByTheCore):
    """The maximum differs between designs if `input` is searched and can be below `below`."""

    @property
    def input(self) -> str: ...
    @property
    def below(self) -> float: ...

class AttainableMax(_MadeByTheCore):
    """States that `output` is the most that the output `capped_output` can be, at any size."""

    @property
    def output(self) -> str: ...
    @property
    def capped_output(self) -> str: ...
    @property
    def dependencies(self) -> list[AttainableMaxDependency]: ...

def bound_with_tolerance(sign: float, value: float, /) -> float:
    """Returns the last value that meets a bound. `sign` is 1 for a minimum, -1 for a maximum."""

class Limit(metaclass=_Pybind11Type):
    """A lower and an upper bound on an output. Either may be infinite."""

    @property
    def output(self) -> str: ...
    @property
    def low(self) -> float: ...
    @property
    def high(self) -> float: ...
    @property
    def low_with_tolerance(self) -> float:
        """`low`, widened by the feasibility tolerance."""
    @property
    def high_with_tolerance(self) -> float:
        """`high`, widened by the feasibility tolerance."""
    @property
    def reason(self) -> str:
        """Why the model sets this limit, or "" for a user's limit."""
    @property
    def advisory(self) -> bool:
        """Whether breaking the limit only brings a warning."""
    @property
    def refusing(self) -> bool:
        """Whether a design that breaks the limit is refused a rating, and not just infeasible."""
    def __init__(self, output: str, low: float, high: float, /) -> None: ...

class Requirement(_MadeByTheCore):
    """A range that some value must lie in for a row to be rated at all."""

    @property
    def low(self) -> float: ...
    @property
    def high(self) -> float: ...
    @property
    def of_formula(self) -> bool:
        """Whether a user's formula sets the requirement, and not the exchanger's model."""
    @property
    def message(self) -> str: ...
    @property
    def inputs(self) -> list[str]:
        """The inputs whose values are shown beside the message."""

class Goal(metaclass=_Pybind11Type):
    """An objective, its direction, and the limits that decide feasibility."""

    def __init__(self, objective: str, maximize: bool, limits: Sequence[Limit], /) -> None: ...

class TraceMode(enum.Enum):
    """What a `Sheet` is traced for. ``model/sheet.hpp`` describes each mode."""

    RATING = 0
    RELAXED = 1
    OUTPUTS_ONLY = 2
    SMOOTHED_COUNTS = 3

def derivative_unit(output: str, input: str, /) -> str:
    """Returns the unit of a derivative, from the units of its output and its input."""

class Sheet(metaclass=_Pybind11Type):
    """One trace of a model, from which programs are compiled. See ``model/sheet.hpp``.

    The derivatives that `wanted` names are added to its outputs.
    """

    @property
    def outputs(self) -> list[Output]: ...
    @property
    def limits(self) -> list[Limit]: ...
    @property
    def requirements(self) -> list[Requirement]: ...
    @property
    def inputs_read(self) -> set[str]: ...
    @property
    def constant_inputs(self) -> set[str]:
        """The inputs that were read and must have one value for the whole case."""
    @property
    def inputs_deciding_limits(self) -> set[str]:
        """The inputs whose values in the case were used to choose limits or warnings."""
    @property
    def cautions(self) -> list[str]:
        """The warnings that hold for every design."""
    @property
    def notes(self) -> set[str]: ...
    @property
    def assumed(self) -> dict[str, str]:
        """The value that the model took for each key that a case may omit, such as a phase."""
    @property
    def attainable_maxima(self) -> list[AttainableMax]: ...
    def __init__(
        self,
        model: Model,
        varying: Sequence[VaryingInput],
        mode: TraceMode,
        wanted: Sequence[str],
        /,
    ) -> None: ...
    def are_zero(self, outputs: Sequence[str], /) -> bool:
        """Whether each of these outputs was traced to the constant 0."""
    def rating_program_without_status(self, outputs: Sequence[str], /) -> Program:
        """Compiles the outputs alone. They are NaN in a row that cannot be rated, or is refused."""
    def rating_program(self, outputs: Sequence[str], /) -> Program:
        """Compiles the outputs, followed by a fault code. ``model/goal.hpp`` lists the codes."""
    def scoring_program(self, goal: Goal, penalty: float | None, /) -> Program:
        """Compiles the objective, the violation and, with a penalty, the penalised objective."""
    def strict_scoring_program(self, goal: Goal, penalty: float | None, /) -> Program:
        """Like `scoring_program`, but a row that breaks a refusing limit cannot be rated."""

class Trace(metaclass=_Pybind11Type):
    """A traced model whose graph can be read node by node, for export.

    Its sheet also has the output "violation", which covers `limits` and the model's binding limits.
    """

    @property
    def sheet(self) -> Sheet: ...
    @property
    def tables(self) -> list[float]:
        """The numbers of all the graph's lookup tables, one table after another."""
    def __init__(
        self,
        model: Model,
        varying: Sequence[VaryingInput],
        wanted: Sequence[str],
        limits: Sequence[Limit],
        /,
    ) -> None: ...
    def output_node(self, name: str, /) -> int: ...
    def requirement_nodes(self) -> list[int]:
        """Returns the node that each of `sheet.requirements` checks."""
    def labels(self) -> list[tuple[int, float, str]]:
        """Returns (node, factor, name) for each output that varies. It equals node * factor."""
    def inputs_behind(self, roots: Sequence[int], /) -> list[tuple[int, int]]:
        """Returns the node and the column of each input that `roots` depend on."""
    def constant(self, node: int, /) -> float | None:
        """Returns the node's value if it is a constant, and otherwise None."""
    def c_statements(
        self, wanted: Sequence[int], named: Sequence[int], tables: str, /
    ) -> tuple[list[tuple[int, str]], list[str], set[str]]:
        """Returns the C for the `wanted` nodes: assignments, result expressions and helpers.

        Assignment n is a node and the expression for the variable vn. Each `named` node gets a
        variable. `tables` is the C name of the array of tables.
        """
    def schedule(self, roots: Sequence[int], /) -> list[tuple[int, int, list[int], list[float]]]:
        """Returns the nodes that `roots` need, each after its operands.

        Each entry is (node, index of its operation, operands, constants). Unused operands are
        negative.
        """

class Prover(metaclass=_Pybind11Type):
    """The tree of a spatial branch and bound, which minimises. See ``global/prover.hpp``."""

    @property
    def bound(self) -> float:
        """No feasible design has a lower objective. A maximised objective is negated."""
    @property
    def examined(self) -> int:
        """The number of boxes that have been examined."""
    @property
    def assumptions(self) -> set[str]:
        """What the bound rests on that has not been derived, in words."""
    def __init__(self, sheet: Sheet, goal: Goal, ranges: Sequence[Range], /) -> None: ...
    def advance(self, boxes: int, cutoff: float, threads: int, /) -> None:
        """Examines about `boxes` more boxes, and prunes all that cannot beat `cutoff`."""

class SolverSettings(metaclass=_Pybind11Type):
    """The settings of one run of the default solver. See ``solver/settings.hpp``."""

    seed: int
    starts: Sequence[Sequence[float]]
    restarts: bool
    allow_global_check: bool
    evaluations: int
    seconds: float
    target: float
    def log_to(
        self, write: Callable[[int, int, int, float, float, float, float, float, str], None], /
    ) -> None:
        """Has `write` called for each iteration, with the arguments of `SearchLog.iteration`."""

class ProofOptions(metaclass=_Pybind11Type):
    """The options of a proof. See ``global/branch_and_bound.hpp``."""

    gap: float
    threads: int
    boxes_per_round: int
    boxes_before_first_search: int
    search_spacing_factor: int
    max_boxes: float
    max_open_boxes: int

class SolverOutcome(_MadeByTheCore):
    """The best design of a run of the default solver. Objectives are signed: lower is better."""

    @property
    def design(self) -> list[float]: ...
    @property
    def history(self) -> list[tuple[float, float, float]]:
        """The evaluations so far, the objective and the violation at each improvement."""
    @property
    def evaluations(self) -> int: ...
    @property
    def unpolished(self) -> float:
        """The objective before the first SQP descent."""
    @property
    def stopped_by(self) -> str: ...
    @property
    def checked(self) -> bool:
        """Whether a design that is better by more than 0.01% has been ruled out."""

class Optimizer(metaclass=_Pybind11Type):
    """The default solver, compiled for one model. See ``solver/optimizer.hpp``.

    A scenario gives a value to each of `parameters`, which name inputs or limits.
    """

    def __init__(
        self,
        model: Model,
        variables: Sequence[VaryingInput],
        goal: Goal,
        parameters: Sequence[str],
        /,
    ) -> None: ...
    def solve(self, scenario: Sequence[float], settings: SolverSettings, /) -> SolverOutcome: ...
    def solve_all(
        self, scenarios: Array, settings: SolverSettings, /
    ) -> tuple[Array, Array, list[str], list[bool]]:
        """Solves each row. Returns the designs, violations, `stopped_by` and `checked` values."""
    def optimality(self, design: Sequence[float], /) -> tuple[float | None, list[float] | None]:
        """Returns the design's KKT residual, and the shadow price of each limit."""
    def prover(self) -> Prover: ...
    def prove(
        self,
        prover: Prover,
        start: Sequence[float],
        settings: SolverSettings,
        options: ProofOptions,
        progress: Callable[[float], None],
        /,
    ) -> tuple[float, str, str, SolverOutcome]:
        """Runs the branch and bound from the design `start`. `progress` gets the remaining gap.

        Returns the bound, why the proof stopped, the method that improved on `start` or "", and the
        run that did so.
        """

def solve_function(
    function: Callable[[Array], Array],
    ranges: Sequence[Range],
    constraints: int,
    maximize: bool,
    settings: SolverSettings,
    /,
) -> SolverOutcome:
    """Runs the default solver on a function from (n, variables) to (1 + constraints, n)."""

class RandomStreams(metaclass=_Pybind11Type):
    """One random stream for each run. Draws have the shape (runs, *shape).

    See ``search/random.hpp``.
    """

    def __init__(self, states: Sequence[int], /) -> None: ...
    def uniform(self, low: float, high: float, shape: Sequence[int], /) -> Array: ...
    def chance(self, odds: float, shape: Sequence[int], /) -> Mask:
        """Returns booleans that are true with probability `odds`."""
    def integers(self, count: int, shape: Sequence[int], /) -> Indices: ...
    def roulette(self, weights: Array, shape: Sequence[int], /) -> Indices:
        """Returns indices into `weights`, each with a probability in proportion to its weight."""
    def bits(self, width: int, chance: float, shape: Sequence[int], /) -> Indices:
        """Returns integers whose `width` lowest bits are each set with probability `chance`."""
    def rotated_randomly(self, vectors: Array, max_angle: float, /) -> Array:
        """Returns `vectors`, each rotated in a random direction by up to `max_angle`."""

class RunRecord(_MadeByTheCore):
    """What a `RunTracker` knows of one run. Objectives are signed so that lower is better."""

    @property
    def best(self) -> list[float]:
        """The position of the best design, ranked feasibility first."""
    @property
    def fittest(self) -> list[float]:
        """The position of lowest fitness, which a penalty can make differ from `best`."""
    @property
    def fittest_scores(self) -> list[float]:
        """The fittest design's objective and violation."""
    @property
    def evaluations(self) -> int: ...
    @property
    def history(self) -> Array:
        """A row of evaluations, objective and violation for each improvement of `best`."""

class RunTracker(metaclass=_Pybind11Type):
    """Ranks the designs of several runs, keeps the best of each, and says when each stops.

    A `target` of NaN or a `stall` of 0 never stops a run. See ``search/run_tracker.hpp``.
    """

    def __init__(
        self, runs: int, variables: int, sign: float, target: float, stall: int, /
    ) -> None: ...
    def record(self, positions: Array, scores: Array, /) -> Array:
        """Records positions of shape (runs, n, variables). Returns their fitness, as (runs, n).

        Fitness is the one number that algorithms rank by, and lower is better. The rows of `scores`
        are the objective, the violation and any penalised objective.
        """
    def fittest_positions(self) -> Array:
        """Returns each run's position of lowest fitness, as (runs, 1, variables)."""
    def lowest_fitness(self) -> Array: ...
    def running(self) -> list[int]:
        """Returns the indices of the runs that have not stopped."""
    def run(self, run: int, /) -> RunRecord: ...
    def stopped_by(self, run: int, /) -> str | None:
        """Returns "target" or "stall", or None if the run has not stopped."""

def clamp_to_unit_cube(positions: ArrayLike, /) -> Array | None:
    """Returns a copy of `positions` that is clipped to [0, 1], or None if it holds a NaN."""

def keep_better(
    kept: Array,
    kept_fitness: Array,
    offered: Array,
    offered_fitness: Array,
    /,
) -> None:
    """Replaces each kept member and its fitness, in place, if the offered one is no worse."""

def pick(values: _Values, index: Indices, /) -> _Values:
    """Returns values[run, index[run, i]] for each run. A 3-D `index` picks each variable apart."""

def summarise_groups(
    values: Array, labels: Indices, count: int, /
) -> tuple[Indices, Indices, Indices, Array, Array]:
    """Summarises `values` by group. `labels` gives the group of each member, below `count`.

    Returns five arrays of shape (runs, count): the member with the lowest value, the member with
    the highest, the group's size, its lowest value, and the mean value of its other members.
    """

def penalised_objectives(fitness: Array, /) -> Array:
    """Converts fitness to costs that rank the same, but whose sizes can be compared and added."""

def social_forces(
    x: Array, intensity: float, length: float, offset: float, stretch: float, by_coordinate: bool, /
) -> Array:
    """Returns the grasshopper algorithm's force on each position. See ``search/swarm.hpp``."""

def csv_text(
    starts: list[str], numbers: Array, ends: list[str], delimiter: str, decimal: str, /
) -> str:
    """Returns CSV lines. Line i holds starts[i], the values numbers[:, i], and ends[i].

    NaN is written as an empty cell.
    """
