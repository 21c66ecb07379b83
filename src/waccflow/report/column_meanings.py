"""The glossary of output tables and columns, behind datapackage.json and `docs/reference/outputs.md`."""

from typing import NamedTuple

MONEY = "money"


class Column(NamedTuple):
    """A column's Table Schema type, its unit (MONEY for the dataset's currency), and what it holds."""

    type: str
    unit: str | None
    meaning: str


def _text(meaning: str) -> Column:
    return Column("string", None, meaning)


def _money(meaning: str) -> Column:
    return Column("number", MONEY, meaning)


def _ratio(meaning: str) -> Column:
    return Column("number", "1", meaning)


def _measured(meaning: str) -> Column:
    """A number whose unit depends on its row."""
    return Column("number", None, meaning)


_WACC_INPUT = _ratio("An input of the WACC, where it is calculated.")
_NPC_OF_PART = _money("That part's net present cost.")

TABLES = {
    "wacc": "The cost of capital of every technology, location and year.",
    "annuity": "The annuity factor of every technology, location and year.",
    "capex_yearly": "The annuities paid in each year.",
    "capacity": "Installed capacity.",
    "npc_technology": "Costs of technologies: capex, opex_fixed, opex_variable, carbon.",
    "npc_carrier": "Costs of carriers: import, export (negative), shed, carbon.",
    "npc_system": "Costs of the system: annual_overshoot, budget_overshoot.",
    "npc": "Net present cost by year and part.",
    "npc_node": "Net present cost by country, without the system's part. An edge counts half for each of its nodes.",
    "lcoe": "Levelised cost of each technology's reference carrier.",
    "supply": "The average cost of meeting the demand for each carrier in each country.",
    "financing": "CAPEX beyond straight-line depreciation, by cause.",
    "sensitivity": "What one point of WACC is worth, on the same plan, ranked by the saving on new capacity.",
    "beyond_horizon": "Present value of annuities within and after the horizon. The latter is not in the NPC.",
    "uncertainty": "The NPC over all draws, and its difference from the baseline's, draw by draw.",
    "uncertainty_lcoe": "The LCOE over all draws, as discounted cost over discounted output.",
    "drivers": "What the spread of the total NPC comes from, the largest share first.",
    "rates": "The rate of the project and of each asset.",
    "costs": "Present cost and annuity by method, asset and component.",
    "cash_flow": "Payments by method and date.",
    "step_costs": "Costs in each step of the series, not scaled to a year.",
    "methods": "The appraisal methods side by side.",
    "returns": "What the project earns for its owners, after tax. Empty where there is no answer.",
    "statement": "Each year's lines, in nominal money. Costs are positive.",
}

COLUMNS = {
    "technology": _text("The technology."),
    "carrier": _text("The carrier."),
    "location": _text("A node, or for transport an edge."),
    "node": _text("The node."),
    "year": Column("integer", None, "The calendar year that opens the period."),
    "capacity_type": _text("power, or for storage also energy."),
    "component": _text("The kind of cost."),
    "unit": _text("The unit of this row's capacities or levelised costs."),
    "wacc": _ratio("The cost of capital."),
    "source": _text("Before any policy: uniform, given, calculated, or table for the capital file's."),
    "origin": _text("The file and line of the rate or of its inputs in the capital file, and of each policy."),
    "basis": _text("real if inflation is taken out of the WACC, otherwise as given."),
    "wacc_nominal": _ratio("The WACC before inflation is taken out; only with inflation."),
    "debt_ratio": _WACC_INPUT,
    "technology_premium": _WACC_INPUT,
    "tax_rate": _WACC_INPUT,
    "interest_rate": _WACC_INPUT,
    "equity_margin": _WACC_INPUT,
    "annuity_factor": _ratio("The yearly payment for each unit of overnight cost."),
    "payback_years": Column("number", "year", "The years that the annuity factor is computed over."),
    "capex_yearly": _money("One year's annuities."),
    "capex_existing": _money("The part for existing plants."),
    "capex_new": _money("The part for the plan's additions."),
    "capacity": _measured("All that stands."),
    "existing": _measured("The part that is existing plants."),
    "addition": _measured("What starts operating in this year."),
    "cost": _money("Undiscounted: one year's cost, or one payment."),
    "npc": _money("Net present cost."),
    "total": _money("The sum of the parts."),
    "cause": _text(
        "base_interest, equity_margin, technology_premium, tax_shield, or else wacc or discount_rate; "
        "then policy, inflation, construction_interest and tax_depreciation."
    ),
    "npc_change": _money("The rise in NPC if the WACC is 0.01 higher in every year."),
    "npc_saving": _money("The fall in NPC if it is 0.01 lower."),
    "rank": Column("integer", None, "1 for the largest saving on new capacity; ties go by npc_saving."),
    "npc_change_new": _money("The part of npc_change for the plan's additions."),
    "npc_saving_new": _money("The part of npc_saving for the plan's additions."),
    "npc_change_existing": _money("The part of npc_change for existing plants."),
    "npc_saving_existing": _money("The part of npc_saving for existing plants."),
    "capex_within": _money("Part of the NPC."),
    "capex_beyond": _money("Annuities after the last modelled year."),
    "lcoe": _measured("Cost for each unit of output; empty where that is nothing, unknown or the solver's noise."),
    "lcoe_readable": _measured("lcoe in readable_unit."),
    "readable_unit": _text("A unit such as Euro/MWh or Euro/ton; the base unit where none fits."),
    "output": _measured("The reference carrier's flow in the year, in its base unit; for storage, the discharge."),
    "cost_of_supply": _measured("cost over delivered; empty where the plan delivers nothing."),
    "cost_of_supply_readable": _measured("cost_of_supply in readable_unit."),
    "demand": _measured("Over the modelled hours of the year, in the carrier's base unit."),
    "delivered": _measured("The demand less what is shed, and no more than the plan provides."),
    "annualised_cost": _measured("A whole year's annuity and fixed OPEX for each unit of power capacity."),
    "annualised_cost_unit": _text("The unit of annualised_cost."),
    "fuel_pricing": _text("no fuel, import price at the node, mean import price elsewhere, or not priced."),
    "method": _text("The appraisal method."),
    "asset": _text("The asset, or project for costs that belong to none."),
    "amount": _money("Undiscounted: the first purchase, one year's running cost, or all replacements."),
    "present_cost": _money("Discounted to the project's start."),
    "annuity": _money("The equal yearly payment that has this present cost."),
    "discount_factor": _ratio("At the project's rate."),
    "step": Column("integer", None, "The row of the series, from 0."),
    "hours": Column("number", "hour", "The step's length."),
    "revenue": _money("Earned by trading electricity; not part of the total."),
    "npc_difference": _money("From the first method."),
    "lcoe_unit": _text("The unit of lcoe."),
    "present_capex": _money("Purchases and one-off costs, less salvage."),
    "present_opex": _money("Running costs, less revenue."),
    "ignored": _text("Fields that the project gives and the method has no term for."),
    "remark": _text("Why a method has no answer."),
    "by": _text("total, technology or country."),
    "name": _text("The technology or country, or total."),
    "mean": _money("The mean of the draws."),
    "p5": _money("5% of the draws are lower."),
    "p50": _money("The median."),
    "p95": _money("5% of the draws are higher."),
    "baseline": _text("The scenario that the differences are from."),
    **{f"difference_{name}": _money(f"The {name} of the differences.") for name in ("mean", "p5", "p50", "p95")},
    "parameter": _text("The WACC, or the input of it that is varied."),
    "operation": _text("add, times or set."),
    "share": _ratio("Of the total's variance, in a linear fit. What the shares lack to 1 is not linear."),
    "npc_per_deviation": _money("What a draw adds that is one standard deviation higher."),
    "equity_irr": _ratio("The internal rate of return of the owners' cash flow."),
    "project_irr": _ratio("That of the cash flow without debt."),
    "equity_npv": _money("The owners' cash flow, discounted at the project's rate."),
    "project_npv": _money("The cash flow without debt, discounted at the project's rate."),
    "debt": _money("Drawn at the start."),
    "min_dscr": _ratio("The lowest yearly dscr."),
    "breakeven_price": _measured("The first year's price at which the owners earn target_return."),
    "price_unit": _text("The unit of breakeven_price."),
    "target_return": _ratio("The section's own, or else the project's rate."),
    "project_payback_years": Column("number", "year", "Until the cash flow without debt has repaid the investment."),
    "dscr": _ratio("The debt service cover ratio: ebitda over debt_service."),
}

# Where a table uses a name in a sense of its own; None stands for every column not named otherwise.
OWN_COLUMNS: dict[str, dict[str | None, Column]] = {
    "npc": {"technology": _NPC_OF_PART, "carrier": _NPC_OF_PART, "system": _NPC_OF_PART},
    "npc_node": {
        "technology": _NPC_OF_PART,
        "carrier": _NPC_OF_PART,
        None: _money("That component's net present cost."),
    },
    "lcoe": {
        "basis": _text("plan, or new capacity where the plan has no activity."),
        None: _measured("A part of lcoe."),
    },
    "supply": {"unit": _text("The unit of cost_of_supply."), "cost": _money("One year's cost of what is delivered.")},
    "uncertainty": {"unit": _text("The currency.")},
    "uncertainty_lcoe": {name: _measured(COLUMNS[name].meaning) for name in ("mean", "p5", "p50", "p95")},
    "drivers": {
        "rank": Column("integer", None, "1 for the largest share."),
        "name": _text("The location or technology that has these draws to itself, or else what the entry selects."),
        "origin": _text("The file and line of the entry."),
    },
    "returns": {"payback_years": Column("number", "year", "Until the owners' cash flow has repaid their equity.")},
    "statement": {
        "year": Column("integer", None, "From the project's start, which is 0."),
        "output": _measured("In the unit that the price refers to."),
        "revenue": _money("Output times price."),
        "opex": _money("Running costs."),
        "ebitda": _money("Revenue less opex."),
        "investment": _money("The first purchases and one-off costs."),
        "replacements": _money("Later purchases."),
        "salvage": _money("What is left at the end."),
        "debt_drawn": _money("The loan."),
        "interest": _money("On the balance at the year's start."),
        "principal": _money("Repaid."),
        "debt_service": _money("Interest and principal."),
        "debt_balance": _money("At the year's end."),
        "depreciation": _money("Written off against tax."),
        "tax": _money("Negative where a loss lowers the owners' other taxes."),
        "investment_credit": _money("Received."),
        "equity_flow": _money("What is left for the owners; negative where they pay."),
        "project_flow": _money("The same without debt."),
    },
    "cash_flow": {"year": Column("number", "year", "From the project's start; running costs fall at a year's end.")},
    "step_costs": {
        "total": _money("All that is paid in the step."),
        None: _money("That component's cost in the step; negative where it earns."),
    },
}


def column(table: str, name: str) -> Column:
    """What a column means in this table."""
    own = OWN_COLUMNS.get(table, {})
    if name in own:
        return own[name]
    if name in COLUMNS:
        return COLUMNS[name]
    return own[None]
