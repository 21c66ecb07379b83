"""Findings about ZEN-garden's runs and exports."""

from waccflow.findings.finding import Code, Harm

ZEN_OUTPUT = Code("zen-output", "error", "A ZEN-garden output folder is incomplete, damaged or of another model.")
NOT_EXPORTABLE = Code("not-exportable", "error", "ZEN-garden 3.4 cannot express something in the scenario.")
SOLVER_MISSING = Code("solver-missing", "error", "ZEN-garden or its solver is not installed.")
SOLVE_FAILED = Code("solve-failed", "error", "The model is infeasible or unbounded, or ZEN-garden stopped.")
NOT_RECONCILED = Code(
    "not-reconciled",
    "warning",
    "waccflow's costs differ from ZEN-garden's for the same plan. For a solve, this is an error.",
    Harm.TOTAL_DIFFERS,
)
OTHER_WACC = Code("other-wacc", "warning", "A run was solved under another cost of capital.", Harm.TOTAL_DIFFERS)
OTHER_RUN = Code("other-run", "warning", "An output has no run of a scenario as it now stands.", Harm.NUMBER_WRONG)
