"""Which scenario the others are compared with. The Snakefile imports this module, so it must stay light."""

from collections.abc import Collection


def baseline_among(scenarios: Collection[str], wanted: str) -> str:
    """Return `wanted` if it is one of the scenarios, and otherwise the first scenario.

    The wanted baseline is absent if it failed, or if it is the default one and the run asks only for other scenarios.
    """
    return wanted if wanted in scenarios else next(iter(scenarios))
