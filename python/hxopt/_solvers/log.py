"""Prints the progress of a search on standard error, for ``log=True`` and ``--log``."""

import sys

from hxopt._results.result import Result

#: The row formats of the two tables: the SQP's iterations, and a population's generations.
_ITERATIONS = "{:>7} {:>9} {:>11} {:>16} {:>9} {:>9} {:>9} {:>7}"
_GENERATIONS = "{:>10} {:>11} {:>16} {:>9}"


class SearchLog:
    """Prints a table row for each step of one run. Objectives are in SI.

    A descent is one run of the SQP from one start. ``cpp/nlp/summary.hpp`` says what the columns of
    an iteration mean.
    """

    def __init__(self) -> None:
        self._table = ""  # the format of the table that is being printed
        self._generations = 0
        self._best: tuple[float, float] | None = None

    def _print(self, line: str) -> None:
        print(line, file=sys.stderr, flush=True)

    def _row(self, table: str, headings: str, *cells: object) -> None:
        """Prints a row in the format `table`, after its headings if it starts a new table."""
        if table != self._table:
            self._table = table
            self._print(table.format(*headings.split()))
        self._print(table.format(*cells))

    def iteration(
        self,
        descent: int,
        iteration: int,
        evaluations: int,
        objective: float,
        violation: float,
        kkt_residual: float,
        step: float,
        penalty: float,
        ending: str,
    ) -> None:
        """Prints one iteration of the SQP or, if there is an `ending`, why the descent ended."""
        if ending:
            self._print(f"descent {descent} ends: {ending}")
            return
        self._row(
            _ITERATIONS,
            "descent iteration evaluations objective violation KKT step penalty",
            *(descent, iteration, evaluations, f"{objective:.10g}"),
            *(f"{x:.2e}" for x in (violation, kkt_residual, step)),
            f"{penalty:g}",
        )

    def generation(self, evaluations: int, objective: float, violation: float) -> None:
        """Counts a generation of a population search, and prints it if the best design changed."""
        self._generations += 1
        if (objective, violation) != self._best:
            self._best = objective, violation
            self._row(
                _GENERATIONS,
                "generation evaluations objective violation",
                *(self._generations, evaluations, f"{objective:.10g}", f"{violation:.2e}"),
            )

    def end(self, result: Result) -> None:
        """Prints the last line, which says why the run stopped."""
        residual = result.kkt_residual
        kkt = "" if residual is None else f", with a KKT residual of {residual:.2e}"
        self._print(
            f"stopped by '{result.stopped_by}' after {result.evaluations:,} evaluations{kkt}"
        )
