"""A value of the capital file that knows where it stands."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from waccflow.files.schema_check import Locate
from waccflow.findings import Findings
from waccflow.typed.amounts.ranges import Range
from waccflow.typed.amounts.rates import read_rate


@dataclass(frozen=True, eq=False)
class Setting:
    data: Any
    locate: Locate

    def __getitem__(self, key: str | int) -> "Setting":
        return Setting(self.data[key], partial(self.locate, key))

    @property
    def is_table(self) -> bool:
        return isinstance(self.data, dict) and "file" in self.data

    def items(self) -> list["Setting"]:
        """The members of a list, or else this one value."""
        return [self[at] for at in range(len(self.data))] if isinstance(self.data, list) else [self]

    def parts(self) -> Iterator["Setting"]:
        """A rate's own setting, and all that it holds for single technologies or for `otherwise`."""
        yield self
        if isinstance(self.data, dict):
            for key in self.data.keys() & {"otherwise"} if self.is_table else self.data:
                yield from self[key].parts()

    def rate(self, name: str, valid: Range, findings: Findings) -> float:
        """The value as a fraction, whether it is written as 0.05, 5% or 500 bp."""
        return read_rate(self.data, name, valid, self.locate(), findings)
