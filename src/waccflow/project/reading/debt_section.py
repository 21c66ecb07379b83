"""The `debt` of a project's finance section."""

from waccflow.finance import Loan
from waccflow.findings import codes
from waccflow.project.reading.fields import Fields
from waccflow.typed.amounts.ranges import RATE, SHARE, Range

COVER = Range(0.1, 20)
# Lenders write a cover as 1.30x or 1.3:1.
TIMES = r"(?<=[\d\s])(x|×|times|:\s*1)\s*$"
SIZINGS = ("share", "cover")


def read_loan(debt: Fields) -> Loan:
    debt = _with_latest_sizing(debt)
    is_sculpted = "cover" in debt
    repayment = debt.data.get("repayment", "sculpted" if is_sculpted else "annuity")
    if not is_sculpted and "share" not in debt:
        message = "Nothing says how large the debt is."
        raise codes.SCHEMA.refusal(debt.locate(), message, "Add a share of the investment, a cover, or both.")
    if is_sculpted != (repayment == "sculpted"):
        message = "Debt with a cover is sculpted, and debt without one cannot be."
        hint = "Give a share, repaid as annuity or equal_principal; or a cover, with or without a share that caps it."
        raise codes.SCHEMA.refusal(debt.locate(), message, hint)
    years = debt.whole_years("years")
    if years > debt.years:
        message = f"The debt runs for {years} years, and the project for {debt.years}."
        raise codes.RANGE.refusal(debt.locate("years"), message, "Repay it within the project's years.")
    return Loan(
        interest=debt.rate("interest", RATE),
        years=years,
        repayment=repayment,
        share=debt.rate("share", SHARE) if "share" in debt else None,
        cover=debt.without_ending("cover", TIMES).number("cover", COVER, default=1) if is_sculpted else None,
    )


def _with_latest_sizing(debt: Fields) -> Fields:
    """A scenario that sizes the debt in the other way replaces the project's way, and its repayment."""
    changes_sizing = any(debt.is_from_scenario(key) for key in SIZINGS)
    removed = [key for key in SIZINGS if debt.data.get(key) is None]
    replaced = debt.without(removed).replaced_among(*SIZINGS)
    for key in replaced:
        message = f"The scenario sizes the debt in its own way, so the project's {key} does not apply to it."
        hint = "To size it by both, give the scenario both share and cover."
        debt.findings.add(codes.FIELD_UNUSED.at(debt.locate(), message, hint))
    debt = debt.without([*removed, *replaced])
    fits = ("cover" in debt) == (debt.data.get("repayment") == "sculpted")
    if changes_sizing and not fits and not debt.is_from_scenario("repayment"):
        return debt.without(["repayment"])
    return debt
