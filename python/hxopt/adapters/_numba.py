"""Wraps a case as a function that Numba's compiled code can call, through the C API."""

import ctypes
import functools
from collections.abc import Callable, Sequence
from typing import Any

from hxopt._public_case import Case, compiled
from hxopt._util.arrays import Array
from hxopt._util.errors import InputError, import_extra
from hxopt._util.installed import get_library
from hxopt._util.names import listed_names

_MESSAGE_BYTES = 2048  # the size of the C API's struct hxopt_error


def prepare(library: ctypes.CDLL, text: str, inputs: str, outputs: str) -> ctypes.c_void_p:
    """Returns a C API evaluator for an exported model's `text`.

    `inputs` and `outputs` each list names, separated by commas.
    """
    model, evaluator = ctypes.c_void_p(), ctypes.c_void_p()
    error = ctypes.create_string_buffer(_MESSAGE_BYTES)
    status = library.hxopt_parse(text.encode(), ctypes.byref(model), error)
    status = status or library.hxopt_prepare(
        model, inputs.encode(), outputs.encode(), ctypes.byref(evaluator), error
    )
    library.hxopt_free_model(model)
    if status:
        raise InputError(error.value.decode())
    return evaluator


# Compiled code holds the evaluator's address, and may outlive any Python object. So an evaluator is
# never freed, and the cache ensures that it is never made twice.
@functools.cache
def _compiled(text: str, inputs: tuple[str, ...], outputs: tuple[str, ...]) -> Any:
    """Returns the Numba-compiled `rate(x, y)` for an exported model's `text`."""
    numba = import_extra("numba", "numba", "to_numba")
    library = ctypes.CDLL(get_library())
    evaluator = prepare(library, text, ",".join(inputs), ",".join(outputs)).value
    evaluate = library.hxopt_evaluate
    pointer = ctypes.c_void_p
    evaluate.argtypes = (pointer, ctypes.c_int64, pointer, pointer)
    evaluate.restype = ctypes.c_int32
    n_in, n_out = len(inputs), len(outputs)
    shape_error = (
        f"x and y must have the shapes ({n_in},) and ({n_out},), or (n, {n_in}) and (n, {n_out})"
    )

    def rate(x: Array, y: Array) -> bool:
        if x.shape[-1] != n_in or y.shape[-1] != n_out or x.shape[:-1] != y.shape[:-1]:
            raise InputError(shape_error)
        return bool(evaluate(evaluator, y.size // n_out, x.ctypes, y.ctypes) == 0)

    types = numba.types
    signatures = [
        types.boolean(
            types.Array(types.float64, n, "C", readonly=True), types.Array(types.float64, n, "C")
        )
        for n in (1, 2)
    ]
    return numba.njit(signatures, nogil=True)(rate)


def to_numba(
    case: Case, inputs: Sequence[str], outputs: Sequence[str]
) -> Callable[[Array, Array], bool]:
    """A function ``rate(x, y)`` that can be called inside ``numba.njit``, also in ``prange``.

    It reads `inputs` from x and writes `outputs` to y. They are separate C-ordered float64 arrays:
    1-D for one point, or 2-D with a point in each row. It returns False if a point cannot be rated,
    and that point's outputs are then NaN. Besides the case's outputs there is "violation".

    Returns
    -------
    callable
        The compiled ``rate(x, y)``.
    """
    model = compiled(case)
    columns = tuple(model.spec.schema.input(name).name for name in listed_names("inputs", inputs))
    wanted = tuple(model.embedded_name(name) for name in listed_names("outputs", outputs))
    rate: Callable[[Array, Array], bool] = _compiled(model.exported_text(), columns, wanted)
    return rate
