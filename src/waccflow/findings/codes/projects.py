"""Findings about projects."""

from waccflow.findings.finding import Code, Harm

NO_METHOD = Code("no-method", "error", "None of the chosen appraisal methods is defined for the project.")
METHOD_UNDEFINED = Code("method-undefined", "warning", "An appraisal method has no answer for an asset.")
REPLACEMENT_SKIPPED = Code("replacement-skipped", "warning", "Offgridders' rule leaves out a needed purchase.")
BASIS_DIFFERS = Code("basis-differs", "warning", "Amounts are mixed that differ in price year, kind of energy or tax.")
OPTION_UNUSED = Code("option-unused", "warning", "An option is given that does not apply to this kind of input.")
FIELD_IGNORED = Code("field-ignored", "note", "An appraisal method has no term for a field that is given.")
SERIES_SCALED = Code("series-scaled", "note", "A project's time series is scaled to one year.")
NO_IRR = Code("no-irr", "warning", "A project's cash flow has no internal rate of return.")
SEVERAL_IRRS = Code("several-irrs", "warning", "A project's cash flow has several rates of return that could count.")
OTHER_IRRS = Code("other-irrs", "note", "A project's cash flow is also worth 0 at another rate than its IRR.")
HIGH_IRR = Code("high-irr", "warning", "A project's internal rate of return is above 100%.", Harm.NUMBER_WRONG)
UNUSUAL_PRICE = Code("unusual-price", "warning", "A price is far from what energy costs.", Harm.NUMBER_WRONG)
TWO_READINGS = Code(
    "two-readings", "warning", "A project's fields can be read in two ways, and one was chosen.", Harm.NUMBER_WRONG
)
PAID_ON_TOP = Code("paid-on-top", "note", "A revenue with a use of its own is added to the price of the whole output.")
ESCALATED = Code("escalated", "note", "An escalation is applied on top of prices that are given by year.")
FIELD_UNUSED = Code("field-unused", "note", "A field of a project is given, but changes no result.")
DEBT_EXCEEDS = Code("debt-exceeds", "warning", "Debt that is sized by its cover comes to more than the investment.")
LOW_COVER = Code("low-cover", "warning", "A year's earnings are less than its debt service.")
