"""Stratified draws: one from the middle of each of many equally likely slices, in a seeded order."""

import zlib
from collections.abc import Sequence
from functools import lru_cache
from statistics import NormalDist

import numpy as np

from waccflow.finance import Floats


def quantiles(distribution: str, parameters: Sequence[float], count: int) -> Floats:
    """F⁻¹((k + ½) / count), k = 0 … count − 1, for the distribution function F."""
    levels = (np.arange(count) + 0.5) / count
    if distribution == "normal":
        mean, deviation = parameters
        return mean + deviation * _standard_normal(count)
    if distribution == "lognormal":
        median, deviation = parameters
        return median * np.exp(deviation * _standard_normal(count))
    if distribution == "uniform":
        least, most = parameters
        return least + (most - least) * levels
    least, likeliest, most = parameters
    rising = least + np.sqrt(levels * (most - least) * (likeliest - least))
    falling = most - np.sqrt((1 - levels) * (most - least) * (most - likeliest))
    return np.where(levels * (most - least) < likeliest - least, rising, falling)


def shuffled(values: Floats, seed: int, variation: int, group: str, correlation: float = 0.0) -> Floats:
    """The rising `values` in the order of one group's draws.

    The order follows from the group's name, so that scenarios with other nodes still share their draws.
    With a correlation r, it is the order of √r·c + √(1−r)·z, where c is a normal draw that all groups share and z is
    the group's own. This is a Gaussian copula, and each group still gets every one of the values.
    """
    generator = np.random.default_rng([seed, variation, zlib.crc32(group.encode())])
    if not correlation:
        return generator.permutation(values)
    normal = _standard_normal(len(values))
    common = np.random.default_rng([seed, variation, 0, 1]).permutation(normal)
    scores = np.sqrt(correlation) * common + np.sqrt(1 - correlation) * generator.permutation(normal)
    result = np.empty_like(values)
    result[np.argsort(scores, kind="stable")] = values
    return result


@lru_cache(maxsize=1)
def _standard_normal(count: int) -> Floats:
    inverse = NormalDist().inv_cdf
    return np.array([inverse((at + 0.5) / count) for at in range(count)])
