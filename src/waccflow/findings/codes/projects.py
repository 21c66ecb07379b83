"""Findings about projects."""

from waccflow.findings.finding import Code

NO_METHOD = Code("no-method", "error", "None of the chosen appraisal methods is defined for the project.")
METHOD_UNDEFINED = Code("method-undefined", "warning", "An appraisal method has no answer for an asset.")
REPLACEMENT_SKIPPED = Code("replacement-skipped", "warning", "Offgridders' rule leaves out a needed purchase.")
BASIS_DIFFERS = Code("basis-differs", "warning", "Amounts of different price years, or of heat and power, are mixed.")
OPTION_UNUSED = Code("option-unused", "warning", "An option is given that does not apply to this kind of input.")
FIELD_IGNORED = Code("field-ignored", "note", "An appraisal method has no term for a field that is given.")
SERIES_SCALED = Code("series-scaled", "note", "A project's time series is scaled to one year.")
NO_IRR = Code("no-irr", "warning", "A project's cash flow has no internal rate of return.")
SEVERAL_IRRS = Code("several-irrs", "warning", "A project's cash flow has more than one internal rate of return.")
DEBT_EXCEEDS = Code("debt-exceeds", "warning", "Debt that is sized by its cover comes to more than the investment.")
LOW_COVER = Code("low-cover", "warning", "A year's earnings are less than its debt service.")
