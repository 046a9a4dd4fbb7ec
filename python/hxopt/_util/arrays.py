"""Names the NumPy array types that hxopt uses, and converts user input to arrays."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from hxopt._util.errors import InputError, short_repr

Array: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]


def as_floats(key: str, given: object) -> Array:
    """Returns `given` as a float64 array, without a copy if it already is one.

    Masked values become NaN. `key` is the argument's name, for the error message.
    """
    try:
        array = np.asanyarray(given)
        if array.dtype.kind in "fiuO":  # floats, integers, or objects that may be numbers
            return np.asarray(np.ma.filled(array.astype(np.float64, copy=False), np.nan))
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{key} is {short_repr(given)}; it must be an array of real numbers")
