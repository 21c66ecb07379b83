"""A cache for work that scenarios share, which repeats the findings of that work to each scenario."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar, cast

from waccflow.findings.finding import Findings, InvalidInputError

T = TypeVar("T")


class Memo:
    def __init__(self, most: int | None = None) -> None:
        """`most` limits how many results are kept. Beyond it, the oldest result is dropped."""
        self._most = most
        self._known: dict[Hashable, tuple[Any, Findings]] = {}

    def recall(self, key: Hashable, compute: Callable[[Findings], T], findings: Findings) -> T:
        """Call `compute` once for each key. Later calls give the same result or error, and the same findings."""
        if key not in self._known:
            if len(self._known) == self._most:
                del self._known[next(iter(self._known))]
            own = Findings()
            try:
                self._known[key] = compute(own), own
            except InvalidInputError as error:
                self._known[key] = InvalidInputError(error.findings), own
        result, own = self._known[key]
        findings.extend(own)
        if isinstance(result, InvalidInputError):
            raise InvalidInputError(result.findings)
        return cast(T, result)
