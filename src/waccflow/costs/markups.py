"""What multiplies a vintage's overnight cost, at the WACC of its build year. Both factors are off by default."""

from waccflow import finance
from waccflow.costs.rates import Rates
from waccflow.dataset.resolved.scenario import Scenario
from waccflow.finance import Floats
from waccflow.findings import Findings
from waccflow.typed.amounts.schedules import read_schedule

CONSTRUCTION = "construction_interest"
TAX = "tax_depreciation"
# Published schedules are rounded.
SHARES_SLACK = 1e-3


class Markups:
    def __init__(self, scenario: Scenario, findings: Findings) -> None:
        capital = scenario.outline.capital
        self.construction_time: Floats | None = None
        if capital.data.get(CONSTRUCTION):
            self.construction_time = scenario.sites.stack(lambda t: scenario.inputs[t]["construction_time"].scalar)
        depreciation = capital.setting(TAX)
        # The share that is written off in each year.
        self.shares = read_schedule(depreciation.data, TAX, depreciation.locate, findings) if depreciation else None
        self.tax_rate = Rates(scenario, "tax_rate") if depreciation else None

    def __bool__(self) -> bool:
        return self.construction_time is not None or self.shares is not None

    def factors(self, nominal: Floats, real: Floats) -> dict[str, Floats]:
        """Those that are on, for rates by site and year."""
        return self.factors_at(nominal, real, self.construction_time, self.tax_rate.values if self.tax_rate else None)

    def factors_at(
        self, nominal: Floats, real: Floats, construction_time: Floats | None, tax_rate: Floats | None
    ) -> dict[str, Floats]:
        """Interest during construction accrues at the real WACC, like the annuity.

        Write-offs do not rise with prices, so they are discounted at the nominal one.
        """
        factors = {}
        if construction_time is not None:
            factors[CONSTRUCTION] = finance.construction_factor(real, construction_time)
        if self.shares is not None and tax_rate is not None:
            factors[TAX] = finance.project_factor(tax_rate, finance.present_depreciation(nominal, self.shares))
        return factors
