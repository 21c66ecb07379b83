"""The kinds of finding about exporting and solving."""

from waccflow.findings import Code

ZEN_OUTPUT = Code("zen-output", "error", "A ZEN-garden output folder is incomplete, damaged or of another model.")
NOT_EXPORTABLE = Code("not-exportable", "error", "ZEN-garden 3.4 cannot express something in the scenario.")
SOLVER_MISSING = Code("solver-missing", "error", "ZEN-garden or its solver is not installed.")
SOLVE_FAILED = Code("solve-failed", "error", "The model is infeasible or unbounded, or ZEN-garden stopped.")
NOT_RECONCILED = Code("not-reconciled", "error", "waccflow's total differs from the solver's for the same plan.")
