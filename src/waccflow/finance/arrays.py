"""The package's array type, and the conversions and checks that let one formula take numbers as well as arrays."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
# How far rounded shares may sum from 1: enough for three of 0.333.
SHARES_ROUNDING = 1.5e-3


def floats(*values: ArrayLike) -> list[Floats]:
    """Each value as an array of floats. Indexing a result with [()] turns one without axes back into a scalar."""
    return [np.asarray(value, dtype=np.float64) for value in values]


def require(condition: ArrayLike, message: str) -> None:
    """Raises ValueError unless the condition holds everywhere. A comparison with NaN does not hold."""
    if not np.all(condition):
        raise ValueError(message)


def checked_rate(rate: ArrayLike, name: str = "a rate") -> Floats:
    [values] = floats(rate)
    require(np.isfinite(values) & (values > -1), f"{name} must be finite and above -1")
    return values


def checked_share(share: ArrayLike, name: str) -> Floats:
    [values] = floats(share)
    require((values >= 0) & (values <= 1), f"{name} must be within 0 and 1, such as 0.3 for 30%")
    return values


def checked_years(years: float, name: str) -> int:
    require(years >= 1 and float(years).is_integer(), f"{name} must be a whole number, and at least 1")
    return int(years)
