"""The kinds of finding about projects."""

from waccflow.findings import Code

SERIES_GAP = Code("series-gap", "error", "A project's time series skips, repeats or leaves out a step.")
NO_METHOD = Code("no-method", "error", "None of the chosen appraisal methods is defined for the project.")
METHOD_UNDEFINED = Code("method-undefined", "warning", "An appraisal method has no answer for an asset.")
REPLACEMENT_SKIPPED = Code("replacement-skipped", "warning", "Offgridders' rule leaves out a needed purchase.")
FIELD_IGNORED = Code("field-ignored", "note", "An appraisal method has no term for a field that is given.")
SERIES_SCALED = Code("series-scaled", "note", "A project's time series is scaled to one year.")
