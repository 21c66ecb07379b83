"""The names in a dataset's results folder."""

from waccflow.plan.plan_schemas import TABLES

# Receipts, logs and intermediate files.
STATE = ".state"
SCENARIO_STATES = f"{STATE}/scenarios"
RUNS = f"{STATE}/runs"
# The output of the checkpoint for generated inputs. `round` is a digest of their paths.
AWAITED = STATE + "/awaited/{round}"
DROPPED = f"{STATE}/dropped"

SOLVED_PLAN = tuple(f"plan/{name}" for name in TABLES)

FINDINGS = "validation.json"
COMPARISON = "comparison.csv"
EFFECTS = f"{STATE}/effects.json"
REPORT = "report.html"

# In these paths, and in those of `table`, `filled` puts the scenario's name.
DESCRIPTOR = "{scenario}/datapackage.json"
FIGURES = SCENARIO_STATES + "/{scenario}/figures.json"
SPREAD_FIGURES = SCENARIO_STATES + "/{scenario}/spread.json"
SOLVE_RECORD = SCENARIO_STATES + "/{scenario}/solved.json"


def table(name: str) -> str:
    return f"{{scenario}}/{name}.csv"


def filled(pattern: str, scenario: str) -> str:
    return pattern.replace("{scenario}", scenario)
