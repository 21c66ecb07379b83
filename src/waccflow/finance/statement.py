"""A project's yearly statement, from its revenue to what is left for its owners."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from waccflow.finance.arrays import Floats
from waccflow.finance.debt import DebtSchedule, annuity_debt, equal_principal_debt, sculpted_debt
from waccflow.finance.depreciation import depreciation_shares
from waccflow.finance.fixed_charge import depreciable_share
from waccflow.finance.terms import Terms


def _nothing() -> Floats:
    """A line that is 0 in all years. numpy stretches it to the length of any other line."""
    return np.zeros(1)


@dataclass(frozen=True, eq=False)
class Statement:
    """Each line has a value for the years 0 … N. Costs are positive, and only the two flows are net amounts."""

    output: Floats
    revenue: Floats
    opex: Floats
    # Earnings before interest, tax and depreciation.
    ebitda: Floats
    investment: Floats
    replacements: Floats
    salvage: Floats
    debt_drawn: Floats
    interest: Floats
    principal: Floats
    debt_service: Floats
    debt_balance: Floats
    depreciation: Floats
    # Negative where a loss lowers the owners' other taxes.
    tax: Floats
    investment_credit: Floats
    equity_flow: Floats
    # The equity flow as it would be without debt.
    project_flow: Floats
    untaxed_revenue: Floats = field(default_factory=_nothing)
    decommissioning: Floats = field(default_factory=_nothing)
    extra_financing: Floats = field(default_factory=_nothing)
    # The losses that have not yet been set against a profit, at the year's end.
    loss_carried: Floats = field(default_factory=_nothing)

    @property
    def cover(self) -> dict[int, float]:
        """The debt service cover ratio (DSCR), EBITDA / debt service, of each year in which something is due."""
        # Sculpted debt serves nothing in a year with a loss. That year counts too, against its unpaid interest.
        due = np.where(self.debt_service > 0, self.debt_service, self.interest)
        years = np.flatnonzero(due > 0).tolist()
        return {year: float(self.ebitda[year] / due[year]) for year in years}


def yearly_statement(terms: Terms) -> Statement:
    """A project's revenue, costs, debt, tax and cash flow in each year.

    The investment and the debt fall in year 0, and all else at the end of a year. Growth starts in year 2.
    A negative tax is received in its year, unless the terms carry losses forward.

    Equation: tax = t·(EBITDA + salvage − decommissioning − interest − depreciation), and
        equity flow = EBITDA + untaxed revenue + salvage + credit + debt drawn − investment − replacements
        − decommissioning − extra financing − debt service − tax.
    Units: nominal money, and for `output` the unit that the price refers to.
    Source: the single owner model of NREL's System Advisor Model, without fees or reserves. The treatment of
        replacements and salvage is waccflow's own, in docs/reference/project-finance.md.
    """
    wear = _growth(terms, -terms.degradation)
    output = terms.output * wear
    revenue = (output * terms.price + terms.other_revenue * wear) * _growth(terms, terms.price_escalation)
    opex = (terms.fixed_cost + terms.variable_cost * wear) * _growth(terms, terms.cost_escalation)
    ebitda = revenue - opex

    investment = _by_year(terms, [terms.investment])
    credit = _by_year(terms, [0, terms.investment_credit * terms.investment])
    replacements = _by_year(terms, terms.replacements)
    salvage = _by_year(terms, terms.salvage)
    decommissioning = _by_year(terms, terms.decommissioning)
    untaxed_revenue = _by_year(terms, terms.untaxed_revenue)
    extra_financing = _by_year(terms, terms.extra_financing)
    received = ebitda + untaxed_revenue + salvage + credit
    before_tax = received - investment - replacements - decommissioning - extra_financing

    depreciable = investment * depreciable_share(terms.investment_credit) + replacements
    depreciation = _depreciation(terms, depreciable, final_salvage=salvage[-1])
    profit_before_interest = ebitda + salvage - decommissioning - depreciation

    debt = _debt(terms, ebitda)
    drawn = _by_year(terms, debt.balance[:1])
    interest = _by_year(terms, debt.interest)
    service = _by_year(terms, debt.service)
    tax, loss_carried = _tax(terms, profit_before_interest - interest)
    tax_without_debt, _ = _tax(terms, profit_before_interest)

    return Statement(
        output=output,
        revenue=revenue,
        opex=opex,
        ebitda=ebitda,
        investment=investment,
        replacements=replacements,
        salvage=salvage,
        debt_drawn=drawn,
        interest=interest,
        principal=_by_year(terms, debt.principal),
        debt_service=service,
        debt_balance=_by_year(terms, debt.balance),
        depreciation=depreciation,
        tax=tax,
        investment_credit=credit,
        equity_flow=before_tax + drawn - service - tax,
        project_flow=before_tax - tax_without_debt,
        untaxed_revenue=untaxed_revenue,
        decommissioning=decommissioning,
        extra_financing=extra_financing,
        loss_carried=loss_carried,
    )


def _tax(terms: Terms, profit: Floats) -> tuple[Floats, Floats]:
    """The tax of each year, and the loss that is carried into the next year."""
    if terms.losses == "offset":
        return terms.tax_rate * profit, np.zeros_like(profit)
    # A profit is taxed only as far as it lifts the sum of all profits above its highest level so far.
    running = np.cumsum(profit)
    taxed_so_far = np.maximum.accumulate(np.maximum(running, 0))
    return terms.tax_rate * np.diff(taxed_so_far, prepend=0), taxed_so_far - running


def _by_year(terms: Terms, first_years: ArrayLike | None) -> Floats:
    """A line that starts in year 0 with these amounts, and is 0 after them."""
    line = np.zeros(int(terms.years) + 1)
    if first_years is not None:
        line[: np.size(first_years)] = first_years
    return line


def _growth(terms: Terms, rate: float) -> Floats:
    """The factor of each year: 0 in year 0, and (1+rate)ᵏ⁻¹ in year k."""
    factors = (1.0 + rate) ** np.arange(terms.years)
    return np.insert(factors, 0, 0)


def _depreciation(terms: Terms, depreciable: Floats, final_salvage: float) -> Floats:
    """Each purchase is written off from the year after it."""
    schedule = terms.years if terms.depreciation is None else terms.depreciation
    shares_by_age = np.insert(depreciation_shares(schedule), 0, 0)
    written_off = np.convolve(depreciable, shares_by_age)[: len(depreciable)]
    # What is left at the end counts against the salvage, so that only a gain is taxed. The rest is lost.
    book_value = max(depreciable.sum() - written_off.sum(), 0)
    written_off[-1] += np.clip(final_salvage, 0, book_value)
    return written_off


def _debt(terms: Terms, ebitda: Floats) -> DebtSchedule:
    loan = terms.loan
    if loan is None:
        return annuity_debt(amount=0, interest=0, years=1)
    years = int(loan.years)
    if loan.cover is not None:
        earnings = ebitda[1 : years + 1]
        debt = sculpted_debt(earnings, loan.interest, loan.cover)
        if loan.share is None or debt.balance[0] <= loan.share * terms.investment:
            return debt
        scale = loan.share * terms.investment / debt.balance[0]
        return sculpted_debt(scale * earnings, loan.interest, loan.cover)
    assert loan.share is not None
    amount = loan.share * terms.investment
    if loan.repayment == "annuity":
        return annuity_debt(amount, loan.interest, years)
    return equal_principal_debt(amount, loan.interest, years)
