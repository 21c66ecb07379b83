"""A project with a `finance` section, as its owners and lenders see it."""

from functools import cached_property

import numpy as np

from waccflow.finance import Floats, Returns, Statement, Terms, project_returns, yearly_statement
from waccflow.project.appraisal import CAPEX, FIRST_INVESTMENT, Appraisal, Item
from waccflow.project.methods import METHODS
from waccflow.project.reading.description import Description
from waccflow.project.reading.finance_section import FinanceSection
from waccflow.project.reading.recurring import held
from waccflow.project.reading.revenues import PRICE, SOLD, Revenue

# A debt of exactly the investment, or a cover of exactly 1, may be past that value by this share through rounding.
ROUNDING = 1e-9


class Financed:
    """The payments of the method `cashflow` and the revenues, in nominal money, for each of the years 0 … N."""

    def __init__(self, project: Description, section: FinanceSection) -> None:
        self.project = project
        self.section = section
        self.appraisal = Appraisal(project, METHODS["cashflow"])
        self.rate = project.rate.value if project.rate.nominal is None else project.rate.nominal
        self.target_return = self.rate if section.target_return is None else section.target_return
        self.untaxed = [revenue.name for revenue in section.revenues if not revenue.taxed]

    @cached_property
    def revenues(self) -> dict[str, Floats]:
        """Each revenue by its name."""
        usual = {PRICE: self._volume * self._price, SOLD: -self._paid(SOLD)}
        named = {revenue.name: self._received(revenue) for revenue in self.section.revenues}
        return {name: amounts for name, amounts in usual.items() if amounts.any()} | named

    @cached_property
    def terms(self) -> Terms:
        section = self.section
        running = {item.component for item in self.appraisal.items} - {*CAPEX, SOLD}
        taxed = [amounts for name, amounts in self.revenues.items() if name not in (PRICE, *self.untaxed)]
        return Terms(
            years=self.project.years,
            investment=float(self._paid(*FIRST_INVESTMENT)[0]),
            output=self._volume,
            price=self._price,
            other_revenue=self._total(taxed),
            untaxed_revenue=self._total([self.revenues[name] for name in self.untaxed]),
            fixed_cost=self._paid(*running),
            tax_rate=section.tax_rate,
            depreciation=section.depreciation,
            losses=section.losses,
            investment_credit=section.investment_credit,
            loan=section.loan,
            replacements=self._paid("replacement"),
            salvage=-self._paid("salvage"),
            decommissioning=self._paid("decommissioning"),
            extra_financing=self._paid("financing_premium") + self._interest_within_years(),
        )

    @cached_property
    def statement(self) -> Statement:
        return yearly_statement(self.terms)

    @cached_property
    def returns(self) -> Returns:
        return project_returns(self.terms, self.rate, self.target_return)

    @property
    def output(self) -> Floats:
        """The project's output, in the unit of `Description.output`."""
        return _from_year_0(self.appraisal.output)

    @property
    def earns(self) -> bool:
        """False for a project that only asks which price would meet its target."""
        return self.section.target_return is None or any(amounts.any() for amounts in self.revenues.values())

    @property
    def has_price(self) -> bool:
        return PRICE in self.revenues

    @property
    def has_no_equity(self) -> bool:
        return self.returns.debt > self.terms.investment * (1 + ROUNDING)

    @property
    def _volume(self) -> Floats:
        """What a price of 1 would earn. The escalation is part of it, so that a break-even price escalates too."""
        growth = self._growth(self.section.price_escalation or 0.0)
        return _from_year_0(held(self.section.sales.volume, self.project.years) * self.appraisal.wear * growth)

    @property
    def _price(self) -> Floats:
        return _from_year_0(held(self.section.sales.price, self.project.years))

    def _received(self, revenue: Revenue) -> Floats:
        amounts = revenue.earnings.over(self.project.years) * self._growth(revenue.escalation)
        if revenue.degrades:
            amounts *= self.appraisal.wear
        if revenue.years is not None:
            amounts[revenue.years :] = 0
        return _from_year_0(amounts)

    def _growth(self, rate: float) -> Floats:
        growth: Floats = (1.0 + rate) ** np.arange(self.project.years, dtype=np.float64)
        return growth

    def _paid(self, *components: str) -> Floats:
        items = [item for item in self.appraisal.items if item.component in components]
        return self._total([self._booked(item, item.payments) for item in items])

    def _interest_within_years(self) -> Floats:
        """A payment during a year is booked at the year's end. Interest until then keeps its present value."""
        lines = []
        for item in self.appraisal.items:
            wait = _year_ends(item) - np.round(item.dates, 9)
            lines.append(self._booked(item, item.payments * ((1 + self.rate) ** wait - 1)))
        return self._total(lines)

    def _booked(self, item: Item, amounts: Floats) -> Floats:
        """Amounts in constant money at the dates of an item, as nominal money by year."""
        nominal = amounts * (1 + self.project.inflation) ** item.dates
        return np.bincount(_year_ends(item), nominal, minlength=self.project.years + 1).astype(np.float64)

    def _total(self, lines: list[Floats]) -> Floats:
        return sum(lines, np.zeros(self.project.years + 1))


def _year_ends(item: Item) -> np.typing.NDArray[np.intp]:
    return np.ceil(np.round(item.dates, 9)).astype(np.intp)


def _from_year_0(amounts: Floats) -> Floats:
    return np.insert(amounts, 0, 0)
