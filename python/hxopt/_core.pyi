"""The C++ core. Private: it may change in any release."""

import enum
from collections.abc import Callable, Sequence
from typing import TypeVar

from numpy.typing import ArrayLike

from hxopt._util.arrays import Array, Indices, Mask

_Values = TypeVar("_Values", Array, Indices)

VERSION: str
TOLERANCE: float
LIGHTEST_LIQUID: float
INFEASIBLE: float
MAX_THREADS: int
ARRANGEMENTS: list[str]

def isa() -> str: ...
def available_isas() -> list[str]: ...
def use_isa(name: str, /) -> None: ...
def default_threads() -> int: ...

class Domain:
    low: float
    high: float
    text: str
    whole: bool
    only: list[float]
    def __contains__(self, value: float, /) -> bool: ...

class Plausible:
    low: float
    high: float
    likelier: list[str]

class Measure:
    unit: str
    plausible: Plausible
    display_unit: str
    money: bool
    absolute: bool
    area_exponent: str

class InputSpec:
    name: str
    measure: Measure
    domain: Domain
    meaning: str
    fallback_limit: str
    fallback_input: str
    informative: bool
    nonzero_in_case: bool
    stands_for: str
    since_format: int
    standard: list[float]

class OptionSpec:
    name: str
    allowed: list[str]
    later_values: list[str]
    sets_fidelity: bool
    since_format: int

class Exchanger:
    name: str
    inputs: list[InputSpec]
    option_inputs: list[InputSpec]
    options: list[OptionSpec]

def exchangers() -> list[Exchanger]: ...

class Metal:
    name: str
    density: float
    conductivity: float
    max_temperature: float
    elastic_modulus: float

def metals() -> list[Metal]: ...

class Fluid:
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

class SurfaceData:
    def __init__(self, name: str, /) -> None: ...
    def define(self, j: str, f: str, /) -> None: ...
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

def formula_format(text: str, /) -> int: ...

class Model:
    exchanger: Exchanger
    def __init__(self, exchanger: str, /) -> None: ...
    def add_surfaces(self, surfaces: Sequence[SurfaceData], /) -> None: ...
    def add_parameters(self, names_and_units: Sequence[tuple[str, str]], /) -> None: ...
    def add_points(self, names: Sequence[str], /) -> None: ...
    def define(self, name: str, unit: str, formula: str, /) -> None: ...
    def echo(self, name: str, /) -> None: ...
    def set(self, name: str, value: float, /) -> None: ...
    def search(self, name: str, /) -> None: ...
    def offer(self, name: str, places: Sequence[float], /) -> None: ...
    def value(self, name: str, /) -> float | None: ...
    def assumed_metal(self) -> str: ...
    def text(self, goal: Goal, variables: Sequence[Varying], /) -> str: ...
    def set_fluid(self, side: str, fluid: Fluid, /) -> None: ...
    def choose(self, option: str, value: str, /) -> None: ...

class Program:
    exponentials: int
    logarithms: int
    def matrix(self, rows: ArrayLike, threads: int, /) -> Array: ...
    def columns(self, columns: Sequence[ArrayLike], rows: int, threads: int, /) -> Array: ...

class Range:
    def __init__(
        self, low: float, high: float, whole: bool, choices: Sequence[float], /
    ) -> None: ...
    def nearest(self, value: float, /) -> float: ...

def decoding_program(ranges: Sequence[Range], /) -> Program: ...
def effectiveness_program(arrangement: str, /) -> Program: ...

class Varying:
    def __init__(self, name: str, range: Range | None, /) -> None: ...

class Output:
    name: str
    measure: Measure
    meaning: str
    from_formula: bool
    higher_is_better: bool
    #: None unless it is the same for every row.
    fixed_value: float | None
    #: The group in which a summary lists it, from 1. 0 if a summary leaves it out.
    headline: int

class CeilingDependency:
    input: str
    below: float

class Ceiling:
    output: str
    capped: str
    dependencies: list[CeilingDependency]

def bound_with_tolerance(sign: float, value: float, /) -> float: ...

class Limit:
    output: str
    low: float
    high: float
    #: The bounds, widened by the feasibility tolerance.
    least: float
    most: float
    reason: str
    advisory: bool
    refusing: bool
    def __init__(self, output: str, low: float, high: float, /) -> None: ...

class Requirement:
    low: float
    high: float
    of_formula: bool
    message: str
    inputs: list[str]

class Goal:
    def __init__(self, objective: str, maximize: bool, limits: Sequence[Limit], /) -> None: ...

class TraceMode(enum.Enum):
    RATING = 0
    RELAXED = 1
    OUTPUTS_ONLY = 2
    SMOOTHED_COUNTS = 3

def derivative_unit(output: str, input: str, /) -> str: ...

class Sheet:
    outputs: list[Output]
    limits: list[Limit]
    requirements: list[Requirement]
    inputs_read: set[str]
    constants: set[str]
    consulted: set[str]
    cautions: list[str]
    notes: set[str]
    assumed: dict[str, str]
    ceilings: list[Ceiling]
    def __init__(
        self, model: Model, varying: Sequence[Varying], mode: TraceMode, wanted: Sequence[str], /
    ) -> None: ...
    def are_zero(self, outputs: Sequence[str], /) -> bool: ...
    def bare_rating_program(self, outputs: Sequence[str], /) -> Program: ...
    def rating_program(self, outputs: Sequence[str], /) -> Program: ...
    def scoring_program(self, goal: Goal, penalty: float | None, /) -> Program: ...
    def strict_scoring_program(self, goal: Goal, penalty: float | None, /) -> Program: ...

class Trace:
    sheet: Sheet
    tables: list[float]
    def __init__(
        self,
        model: Model,
        varying: Sequence[Varying],
        wanted: Sequence[str],
        limits: Sequence[Limit],
        /,
    ) -> None: ...
    def output_node(self, name: str, /) -> int: ...
    def requirement_nodes(self) -> list[int]: ...
    def labels(self) -> list[tuple[int, float, str]]: ...
    def inputs_behind(self, roots: Sequence[int], /) -> list[tuple[int, int]]: ...
    def constant(self, node: int, /) -> float | None: ...
    def c_statements(
        self, wanted: Sequence[int], named: Sequence[int], tables: str, /
    ) -> tuple[list[tuple[int, str]], list[str], set[str]]: ...
    def schedule(
        self, roots: Sequence[int], /
    ) -> list[tuple[int, int, list[int], list[float]]]: ...

class Prover:
    bound: float
    examined: int
    assumptions: set[str]
    def __init__(self, sheet: Sheet, goal: Goal, ranges: Sequence[Range], /) -> None: ...
    def advance(self, boxes: int, cutoff: float, threads: int, /) -> None: ...

class SolverSettings:
    seed: int
    starts: Sequence[Sequence[float]]
    restarts: bool
    double_check: bool
    evaluations: int
    seconds: float
    target: float
    def log_to(
        self, write: Callable[[int, int, int, float, float, float, float, float, str], None], /
    ) -> None: ...

class ProofOptions:
    gap: float
    threads: int
    boxes_per_round: int
    first_search: int
    search_spacing: int
    max_boxes: float
    max_open_boxes: int

class SolverOutcome:
    design: list[float]
    #: Evaluations, objective and violation. The objective has the sign that makes lower better.
    history: list[tuple[float, float, float]]
    evaluations: int
    unpolished: float
    stopped_by: str
    checked: bool

class Optimizer:
    def __init__(
        self, model: Model, variables: Sequence[Varying], goal: Goal, parameters: Sequence[str], /
    ) -> None: ...
    def solve(self, scenario: Sequence[float], settings: SolverSettings, /) -> SolverOutcome: ...
    def solve_all(
        self, scenarios: Array, settings: SolverSettings, /
    ) -> tuple[Array, Array, list[str], list[bool]]: ...
    def optimality(self, design: Sequence[float], /) -> tuple[float | None, list[float] | None]: ...
    def prover(self) -> Prover: ...
    def prove(
        self,
        prover: Prover,
        start: Sequence[float],
        settings: SolverSettings,
        options: ProofOptions,
        progress: Callable[[float], None],
        /,
    ) -> tuple[float, str, str, SolverOutcome]: ...

def solve_function(
    function: Callable[[Array], Array],
    ranges: Sequence[Range],
    constraints: int,
    maximize: bool,
    settings: SolverSettings,
    /,
) -> SolverOutcome: ...

class RandomStreams:
    def __init__(self, states: Sequence[int], /) -> None: ...
    def uniform(self, low: float, high: float, shape: Sequence[int], /) -> Array: ...
    def chance(self, odds: float, shape: Sequence[int], /) -> Mask: ...
    def integers(self, count: int, shape: Sequence[int], /) -> Indices: ...
    def roulette(self, weights: Array, shape: Sequence[int], /) -> Indices: ...
    def bits(self, width: int, chance: float, shape: Sequence[int], /) -> Indices: ...
    def deflected(self, vectors: Array, max_angle: float, /) -> Array: ...

class RunRecord:
    best: list[float]
    leader: list[float]
    leader_scores: list[float]
    evaluations: int
    history: Array

class RunTracker:
    def __init__(
        self, runs: int, variables: int, sign: float, target: float, stall: int, /
    ) -> None: ...
    def record(self, positions: Array, scores: Array, /) -> Array: ...
    def leaders(self) -> Array: ...
    def leader_fitness(self) -> Array: ...
    def running(self) -> list[int]: ...
    def run(self, run: int, /) -> RunRecord: ...
    def stopped_by(self, run: int, /) -> str | None: ...

def confined(positions: ArrayLike, /) -> Array | None: ...
def keep_better(
    kept: Array,
    kept_fitness: Array,
    offered: Array,
    offered_fitness: Array,
    /,
) -> None: ...
def pick(values: _Values, index: Indices, /) -> _Values: ...
def groups(
    values: Array, labels: Indices, count: int, /
) -> tuple[Indices, Indices, Indices, Array, Array]: ...
def costs(fitness: Array, /) -> Array: ...
def social_forces(
    x: Array, intensity: float, length: float, offset: float, stretch: float, by_coordinate: bool, /
) -> Array: ...
def csv_text(
    starts: list[str], numbers: Array, ends: list[str], delimiter: str, decimal: str, /
) -> str: ...
