"""Exposes the core's effectiveness-NTU relations as `hxopt.effectiveness`."""

import functools
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hxopt import _core
from hxopt._util.arrays import as_floats
from hxopt._util.errors import InputError
from hxopt._util.names import match_name


@functools.cache
def _program(arrangement: str, isa: str) -> _core.Program:
    """Returns the compiled relation. `isa`, the instruction set, is only part of the cache key."""
    return _core.effectiveness_program(arrangement)


def effectiveness(ntu: ArrayLike, capacity_ratio: ArrayLike, arrangement: str = "crossflow") -> Any:
    """The effectiveness of an exchanger, accurate through Cr = 0, Cr = 1, tiny NTU and huge NTU.

    >>> import hxopt as hx
    >>> hx.effectiveness(2, [0, 1]).round(9)
    array([0.86466472, 0.61424724])

    Parameters
    ----------
    ntu
        UA over the smaller capacity rate: 0 or more.
    capacity_ratio
        The smaller capacity rate over the larger: from 0 to 1. It broadcasts with `ntu`.
    arrangement
        "crossflow" (both fluids unmixed, exact), "crossflow-approximate" (the usual fit, with
        NTU^0.22 and NTU^0.78), "counterflow", "parallel", or "shell-and-tube" (one shell pass, an
        even number of tube passes).

    Returns
    -------
    float or array
        From 0 to 1, in the shape that the two arguments broadcast to.
    """
    program = _program(match_name("arrangement", arrangement, _core.ARRANGEMENTS), _core.isa())
    columns = as_floats("ntu", ntu), as_floats("capacity_ratio", capacity_ratio)
    ranges = ("ntu", np.inf, "0 or more"), ("capacity_ratio", 1, "from 0 to 1")
    for values, (key, high, allowed) in zip(columns, ranges, strict=True):
        if len(bad := values[~((values >= 0) & (values <= high))]):
            raise InputError(
                f"{key} {'holds' if values.ndim else 'is'} {bad[0]}; it must be {allowed}"
            )
    try:
        broadcast = np.broadcast_arrays(*columns)
    except ValueError:
        raise InputError(
            f"ntu has shape {columns[0].shape} and capacity_ratio {columns[1].shape}; "
            "they must broadcast together"
        ) from None
    result = program.columns([c.reshape(-1) for c in broadcast], broadcast[0].size, threads=0)
    return result.reshape(broadcast[0].shape) if broadcast[0].ndim else result.item()
