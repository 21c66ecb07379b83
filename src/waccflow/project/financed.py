"""A project with a `finance` section, as its owners and lenders see it."""

from functools import cached_property

import numpy as np

from waccflow.finance import Floats, Returns, Statement, Terms, project_returns, yearly_statement
from waccflow.findings import Findings, codes, listing
from waccflow.project.appraisal import PEAK, Appraisal, Item
from waccflow.project.methods import METHODS
from waccflow.project.reading.description import Description
from waccflow.project.reading.finance_section import FinanceSection

FIRST_INVESTMENT = ("installation", "investment", "import_tax", "surcharge", "project_cost")
FIXED_COSTS = ("maintenance", "insurance", "staff", "fixed_opex", "electricity_bought", PEAK)
FOLLOW_OUTPUT = ("variable_opex", "fuel")
# A debt of exactly the investment, or a cover of exactly 1, may come out a hair past it.
ROUNDING = 1e-9


class Financed:
    """Its costs, replacements and salvage are those of the method `cashflow`, which knows every field."""

    def __init__(self, project: Description, section: FinanceSection) -> None:
        self.project = project
        self.section = section
        self._items = Appraisal(project, METHODS["cashflow"]).items
        # The statement is in nominal money.
        self.rate = project.rate.value if project.rate.nominal is None else project.rate.nominal
        self.target_return = self.rate if section.target_return is None else section.target_return

    @cached_property
    def terms(self) -> Terms:
        section = self.section
        return Terms(
            years=self.project.years,
            investment=self._amount(*FIRST_INVESTMENT),
            output=section.sales.volume,
            price=section.sales.price,
            other_revenue=-self._amount("electricity_sold"),
            fixed_cost=self._amount(*FIXED_COSTS),
            variable_cost=self._amount(*FOLLOW_OUTPUT),
            price_escalation=section.price_escalation,
            cost_escalation=section.cost_escalation,
            degradation=section.degradation,
            tax_rate=section.tax_rate,
            depreciation=section.depreciation,
            investment_credit=section.investment_credit,
            loan=section.loan,
            replacements=self._by_year("replacement"),
            salvage=-self._by_year("salvage"),
        )

    @cached_property
    def statement(self) -> Statement:
        return yearly_statement(self.terms)

    @cached_property
    def returns(self) -> Returns:
        return project_returns(self.terms, self.rate, self.target_return)

    @property
    def output(self) -> Floats:
        """By year from 0, in the unit of the project's output."""
        wear = (1 - self.section.degradation) ** np.arange(self.project.years)
        return np.insert(float(self.project.yearly_output.magnitude) * wear, 0, 0)

    @property
    def has_no_equity(self) -> bool:
        return self.returns.debt > self.terms.investment * (1 + ROUNDING)

    def check(self, findings: Findings) -> None:
        """Say why an answer is missing, or would not satisfy a lender."""
        returns = self.returns
        if self.has_no_equity:
            message = (
                f"The debt of {returns.debt:,.0f} is above the investment of {self.terms.investment:,.0f} "
                f"{self.project.currency}, so the owners put nothing in, and have no return or payback."
            )
            hint = "Ask for a higher cover or fewer years, or size the debt by a share."
            findings.add(codes.DEBT_EXCEEDS.at(self.project.locate("finance", "debt"), message, hint))
        else:
            self._check_rates("equity", returns.equity_irrs, findings)
        self._check_rates("project", returns.project_irrs, findings)
        if returns.min_dscr is not None and returns.min_dscr < 1 - ROUNDING:
            short = [year for year, cover in self.statement.cover.items() if cover < 1 - ROUNDING]
            message = f"The debt's cover is below 1 in year {listing(short)}, and falls to {returns.min_dscr:.2f}."
            hint = "Borrow less or for longer, or size the debt by a cover."
            findings.add(codes.LOW_COVER.at(self.project.locate("finance", "debt"), message, hint))

    def _check_rates(self, whose: str, rates: tuple[float, ...], findings: Findings) -> None:
        place = self.project.locate("finance")
        hint = f"Judge it by {whose}_npv; {whose}_irr is left empty."
        if not rates:
            findings.add(codes.NO_IRR.at(place, f"No rate brings the {whose}'s cash flow to a value of 0.", hint))
        elif getattr(self.returns, f"{whose}_irr") is None:
            message = f"The {whose}'s cash flow has several IRRs: {listing(f'{rate:.2%}' for rate in rates)}."
            findings.add(codes.SEVERAL_IRRS.at(place, message, hint))

    def _of(self, *components: str) -> list[Item]:
        return [item for item in self._items if item.component in components]

    def _amount(self, *components: str) -> float:
        return sum((item.amount for item in self._of(*components)), 0.0)

    def _by_year(self, component: str) -> Floats:
        """A payment between two year ends counts at the end of its year."""
        payments = np.zeros(self.project.years + 1)
        for item in self._of(component):
            years = np.ceil(np.round(item.dates, 9)).astype(np.intp)
            np.add.at(payments, years, item.payments)
        return payments
