"""Kernels that only other kernels call."""

from collections.abc import Callable
from typing import cast

import numba
import numpy as np

from engine.aligners.statistical.compiling import Function

variable = cast(Callable[[int], int], np.int64)
"""Wraps a constant argument, for each of which numba would otherwise compile the callee once more."""


def inner_kernel(function: Function) -> Function:
    """It may neither make nor return an array, and so counts no references, which cost more than the work itself."""
    options = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
    return cast(Function, numba.njit(**options)(function))
