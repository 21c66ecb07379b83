"""Where a function is zero. scipy is imported only here, and only when a root is asked for."""

from collections.abc import Callable

import numpy as np

# How close to the root the search must come, as a share of the interval's width. It also stops at a float's precision.
TOLERANCE = 1e-17
MOST_STEPS = 500
# The search for an interval widens tenfold, this many times.
WIDENINGS = 12


def root_between(function: Callable[[float], float], low: float, high: float) -> float:
    """A zero of a function whose sign differs at `low` and `high`, by Brent's method."""
    from scipy.optimize import brentq  # type: ignore[import-untyped]

    return float(brentq(function, low, high, xtol=TOLERANCE * (high - low), maxiter=MOST_STEPS))


def root_near_zero(function: Callable[[float], float], scale: float) -> float | None:
    """A zero within ever larger multiples of `scale` around 0, the positive side first; None if there is none."""
    sign_at_zero = np.sign(function(0.0))
    for widening in range(WIDENINGS):
        reach = scale * 10.0**widening
        if np.sign(function(reach)) != sign_at_zero:
            return root_between(function, 0.0, reach)
        if np.sign(function(-reach)) != sign_at_zero:
            return root_between(function, -reach, 0.0)
    return None
