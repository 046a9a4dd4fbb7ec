"""Defines the public class `Case`, a facade over a `CompiledModel`."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, cast

from hxopt._case.model import CompiledModel
from hxopt._case.rating import read_columns, warn_of_fractions
from hxopt._case.reader import read_spec
from hxopt._case.refused import RefusedModel
from hxopt._case.rows import checked_groups, fits_every_row, merge_ratings, model_for
from hxopt._case.tables import normalise_tables, overridden
from hxopt._problem.base import BaseProblem, formulation
from hxopt._problem.limits import Margin, margins_of, tightest_margins
from hxopt._util.errors import InputError, short_repr
from hxopt._util.files import PathLike, as_path


class Case(BaseProblem):
    """An exchanger to rate or optimise. Immutable, safe to share between threads, and it pickles.

    It takes the tables of a case file, as one mapping or as keywords. `hxopt.load` reads a file.

    Examples
    --------
    >>> import hxopt as hx
    >>> case = hx.load("plate-fin-cost").replace({"hot.mass_flow": "2 kg/s", "hot_layers": 70})
    >>> len(case.variables)
    6
    >>> hx.Case(case.to_dict()) == case
    True
    """

    _formulation: CompiledModel

    def __init__(self, tables: Mapping[str, Any] | None = None, /, **more: Any) -> None:
        if not isinstance(tables, Mapping | None):
            raise InputError(
                f"Case takes a mapping of tables, not {short_repr(tables)}; hxopt.load reads a file"
            )
        self._formulation = CompiledModel(read_spec(normalise_tables({**(tables or {}), **more})))

    @property
    def name(self) -> str:
        """As the case states it, or else the name of its file."""
        return self._formulation.spec.name

    @property
    def description(self) -> str:
        """The case's own text, if it has one."""
        return self._formulation.spec.description

    @property
    def exchanger(self) -> str:
        """Its kind, such as "plate-fin"."""
        return self._formulation.spec.schema.name

    @property
    def objective(self) -> str | None:
        """The output to optimise. A case that is only rated needs none."""
        return self._formulation.spec.objective

    @property
    def outputs(self) -> dict[str, str]:
        """The name and the SI unit of each output."""
        return {name: output.measure.unit for name, output in self._formulation.outputs.items()}

    @property
    def phases(self) -> dict[str, str]:
        """For "hot" and "cold", the phase that is stated or was inferred: "liquid" or "gas"."""
        return self._formulation.diagnostics.phases()

    def rate(
        self,
        design: Mapping[str, Any] | None = None,
        *,
        outputs: Sequence[str] | None = None,
        threads: int | None = None,
    ) -> dict[str, Any]:
        """Compute the outputs of one design or of many.

        Parameters
        ----------
        design
            A value for each searched variable, and for any other input that is to differ from the
            case's, such as ``"hot.mass_flow"``. Each is an SI number, a string with a unit, or an
            array of SI numbers. Arrays are broadcast together.
        outputs
            The outputs to compute. By default all. A name such as ``"d(duty)/d(hot.mass_flow)"``
            gives that exact derivative, for any output and any input.
        threads
            As for `evaluate`.

        Returns
        -------
        dict
            Each output in SI: a float, or an array if any input was one.

        Raises
        ------
        InputError
            For a design that cannot exist, or in which a fluid would boil or condense, with its
            row and the cause.

        Warns
        -----
        ModelWarning
            For a design outside a correlation's range, or one that needs care for another reason.
        """
        model = self._formulation
        columns = read_columns(model.spec, design)
        if isinstance(outputs, str):
            outputs = [outputs]
        if fits_every_row(model, columns):
            rating = model.rate(columns, outputs, threads)
        else:
            # Some rows need another compiled model, so rate them in groups that share one.
            groups = list(checked_groups(model, columns))
            parts = [  # () skips no rows
                (x.rows, x.model.rate(x.columns, outputs, threads, (), x.row_label)) for x in groups
            ]
            rating = merge_ratings(parts, groups[0].shape)
        warn_of_fractions(model.spec, columns)
        return rating

    def margins(self, design: Mapping[str, Any] | None = None) -> tuple[Margin, ...]:
        """How one design, given as for `rate`, stands against each limit.

        Returns
        -------
        tuple of Margin
            Those of the case's limits, and then those of the model's own, such as the ranges of
            the correlations.
        """
        columns = read_columns(self._formulation.spec, design)
        if any(column.ndim for column in columns.values()):
            raise InputError("design holds arrays; margins takes one value for each input")
        model, row = model_for(self._formulation, columns)
        return tightest_margins(
            margins_of(model.limits_with(tuple(row)), model.rate_leniently(row))
        )

    def replace(self, changes: Mapping[str, Any]) -> "Case":
        """Change some keys.

        Keys are paths such as ``"hot.mass_flow"``, ``"limits.duty.min"`` or ``"minimize"``; design
        keys need no table. Values are as in a case file, and None removes a key.

        Returns
        -------
        Case
            A new case. This one stays as it is.
        """
        return Case(overridden(self._formulation.tables_as_written(), changes))

    def to_dict(self) -> dict[str, Any]:
        """The case as plain data.

        Returns
        -------
        dict
            Its tables in SI, which `Case` takes back. They hold only the stock sizes that are
            searched, and a price per m2. So use `replace` to widen a list of sizes, or to change
            the exponent of a price per ft2.
        """
        return self._formulation.tables()

    def export(
        self,
        path: PathLike,
        *,
        inputs: Sequence[str] | None = None,
        outputs: Sequence[str] | None = None,
        platforms: Sequence[str] | None = None,
    ) -> None:
        """Write the case for use outside Python.

        Parameters
        ----------
        path
            A name that ends in ``.c`` gives one C99 file. One that ends in ``.fmu`` gives an FMU,
            which needs a fixed design, as in ``case.replace(result.design)``. Any other gives the
            text that ``hxopt_load`` reads in the C API.
        inputs
            For C: the inputs that vary, after the variables that the case searches. By default,
            each stream's mass flow and inlet temperature.
        outputs
            For C: outputs, derivatives or ``"violation"``. By default, the duty, the outlet
            temperatures, the pressure drops and the case's own outputs.
        platforms
            For an FMU: those to compile it for, such as ``"win64"``. That needs the extra ``fmu``.
            By default nothing is compiled, and it runs on this platform.
        """
        from hxopt._export.by_suffix import export  # its XML and zip modules are slow to import

        export(self._formulation, as_path("path", path), inputs, outputs, platforms)

    def __reduce__(self) -> tuple[Callable[..., "Case"], tuple[dict[str, Any]]]:
        return saved_case, (self._formulation.tables_as_written(),)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Case):
            return NotImplemented
        return self.variables == other.variables and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash((self.exchanger, self.variables, self.objective))

    def __repr__(self) -> str:
        goal = f", {'maximize' if self.maximize else 'minimize'} {self.objective}"
        return (
            f"<Case {self.name!r}: {self.exchanger}, {len(self.variables)} variables"
            f"{goal if self.objective else ''}>"
        )


def compiled(case: object) -> CompiledModel:
    """Returns the `CompiledModel` behind a `Case`. Raises an `InputError` for any other object."""
    if not isinstance(case, Case):
        raise InputError(f"case is {short_repr(case)}; it must be a Case (see hxopt.load)")
    return cast(CompiledModel, formulation(case))


def saved_case(tables: Mapping[str, Any]) -> Case:
    """Rebuilds the case of a saved result or a pickle. Pickles refer to this function by name.

    If the case cannot be compiled, as when CoolProp is missing, it still opens. The error is raised
    when it is rated.
    """
    normalised = normalise_tables(tables)
    spec = read_spec(normalised, saved=True)
    try:
        model = CompiledModel(spec)
    except InputError as error:
        model = RefusedModel(spec, normalised, str(error))
    case = Case.__new__(Case)
    case._formulation = model  # noqa: SLF001 (the constructor would raise for a RefusedModel)
    return case
