"""An amount that recurs in each year of a project: a running cost, a revenue or the output."""

from dataclasses import dataclass, replace

import numpy as np

from waccflow.finance import Floats
from waccflow.project.reading.series_table import Series
from waccflow.typed.amounts.ranges import HOURS_PER_YEAR


@dataclass(frozen=True, eq=False)
class Recurring:
    """The amounts are as the project gives them, before degradation and escalation."""

    # For each of the years 1 … N.
    by_year: Floats
    # The amount of an average year, for the methods that know only one year.
    mean: float
    # For each step of the series, if the amount follows it. Of values by year, this holds the mean.
    by_step: Floats | None = None
    # Empty for money, which is in the project's currency.
    unit: str = ""

    @classmethod
    def of_years(cls, by_year: Floats) -> "Recurring":
        return cls(by_year, float(by_year.mean() if np.ptp(by_year) else by_year[0]))

    @classmethod
    def of_steps(cls, amounts: float | Floats, series: Series, years: int) -> "Recurring":
        """From an amount for each step of the series, or from one row of such amounts for each year."""
        by_step = amounts + np.zeros_like(series.hours)
        by_year = series.yearly(by_step, years)
        if by_step.ndim > 1:
            by_step = by_step.mean(axis=0)
        # A row that holds for several years is counted once for each of them.
        total = sum(float(by_step[steps].sum()) for steps in series.years)
        hours = sum(float(series.hours[steps].sum()) for steps in series.years)
        return cls(by_year, total * (HOURS_PER_YEAR / hours), by_step)

    @property
    def varies(self) -> bool:
        """Whether the years differ by more than rounding."""
        return not np.allclose(self.by_year, self.mean, rtol=1e-12, atol=0)

    def over(self, years: int) -> Floats:
        return held(self.by_year, years)

    def __bool__(self) -> bool:
        return bool(self.by_year.any() or self.mean)

    def __mul__(self, factor: float) -> "Recurring":
        by_step = None if self.by_step is None else self.by_step * factor
        return replace(self, by_year=self.by_year * factor, mean=self.mean * factor, by_step=by_step)


def held(by_year: Floats, years: int) -> Floats:
    """The amounts for a project of this many years. If they end before it does, the last one is held."""
    return by_year[np.minimum(np.arange(years), len(by_year) - 1)]
