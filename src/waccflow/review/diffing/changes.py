"""What a comparison finds: changed values, and their effect on the net present cost."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from waccflow.findings import Place

# Values that agree this closely count as equal. Writing a value in other units with twelve digits moves it by less.
TOLERANCE = 1e-10
# The name for the part of a change that no single input accounts for.
OTHER = "other changes"


@dataclass(frozen=True)
class Change:
    """One value that differs. None stands for a side that does not have it."""

    element: str
    parameter: str
    old: Any
    new: Any
    old_place: Place | None = None
    new_place: Place | None = None
    unit: str = ""
    # Empty where the parameter does not vary that way.
    locations: tuple[str, ...] = ()
    years: tuple[int, ...] = ()
    # The carrier of a conversion factor, or what `old` and `new` stand for where they sum up a series.
    detail: str = ""


@dataclass(frozen=True)
class Driver:
    """The part of the change in NPC that one input accounts for."""

    element: str
    parameter: str
    effect: float


@dataclass(frozen=True)
class NpcChange:
    """One scenario's NPC before and after, in the new version's money. None where it cannot be priced."""

    scenario: str
    old: float | None
    new: float | None
    unit: str = ""
    # What both sides are priced on, or why they are not.
    basis: str = ""
    # For each way to split the total: the old and new NPC of each name whose NPC differs, the largest change first.
    by: dict[str, dict[str, tuple[float, float]]] = field(default_factory=dict)
    drivers: tuple[Driver, ...] = ()
    # Where the plan has changed as well: the new version on its own plan.
    new_on_own_plan: float | None = None
    # For a project with a `finance` section: the old and the new equity_npv, equity_irr, project_npv and project_irr.
    returns: dict[str, tuple[float | None, float | None]] = field(default_factory=dict)
    # The part of the change in equity_npv that each input accounts for.
    npv_drivers: tuple[Driver, ...] = ()
    # Where the plan has changed as well: the old version on its own plan, if it had one.
    old_on_own_plan: float | None = None

    @property
    def difference(self) -> float | None:
        return change_between(self.old, self.new)

    @property
    def share(self) -> float | None:
        """The difference as a fraction of the old NPC's size."""
        return relative_change(self.old, self.new)

    @property
    def share_with_plan(self) -> float | None:
        """Where the plan has changed as well: the change of the NPC with each version on its own plan."""
        return relative_change(self.old_on_own_plan, self.new_on_own_plan)

    @property
    def npv_share(self) -> float | None:
        """The change of the owners' net present value, as a fraction of the old one's size."""
        return relative_change(*self.returns.get("equity_npv", (None, None)))


def change_between(old: float | None, new: float | None) -> float | None:
    """The new value less the old. It is 0 if they differ only by rounding, and None if either is absent."""
    if old is None or new is None:
        return None
    return new - old if differs(old, new) else 0.0


def relative_change(old: float | None, new: float | None) -> float | None:
    """The change as a fraction of the old value's size. Any change from 0 is infinite."""
    change = change_between(old, new)
    if not change:
        return change
    return change / abs(old) if old else math.copysign(math.inf, change)


def differs(old: ArrayLike, new: ArrayLike) -> NDArray[np.bool_]:
    """For each cell, whether the two differ by more than rounding. Two absent or two infinite values agree."""
    return np.asarray(~np.isclose(old, new, rtol=TOLERANCE, atol=0, equal_nan=True))


def moved(old: dict[str, float], new: dict[str, float], absent: float = 0.0) -> dict[str, tuple[float, float]]:
    """The names whose cost differs, the largest change first."""
    pairs = {name: (old.get(name, absent), new.get(name, absent)) for name in old | new}
    changed = [(name, pair) for name, pair in pairs.items() if differs(*pair) and not np.isnan(pair).any()]
    return dict(sorted(changed, key=lambda item: -abs(item[1][1] - item[1][0])))


def ranked(drivers: list[Driver], total: float) -> tuple[Driver, ...]:
    """The drivers by size, the largest first. Those that are only rounding errors of `total` are left out."""
    real = [driver for driver in drivers if abs(driver.effect) > 1e-13 * abs(total)]
    return tuple(sorted(real, key=lambda driver: -abs(driver.effect)))
