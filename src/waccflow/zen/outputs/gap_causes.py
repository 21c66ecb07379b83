"""Why a run's stored costs are likely to differ from waccflow's."""

import re

from waccflow.dataset.resolved.scenario import Scenario
from waccflow.findings import listing
from waccflow.zen.outputs.gaps import CAPEX, DISCOUNTING, OPEX, TRADE
from waccflow.zen.outputs.output import Output

# The settings of the system file that the costs of a given plan depend on.
COST_SETTINGS = ("use_rolling_horizon", "total_hours_per_year", "use_capacities_existing", "double_capex_transport")
WINDOW_SETTINGS = ("years_in_rolling_horizon", "years_in_decision_horizon")
# The first version that reads depreciation_time.
DEPRECIATION_SINCE = (2, 4)


def likely_cause(parts: list[str], scenario: Scenario, output: Output) -> str:
    """The end of the sentence 'The likely cause is that …'. `parts` are the costs that differ, the largest first."""
    optimiser = output.optimiser
    part = parts[0]
    if settings := _other_settings(scenario, output):
        return f"the run had {'; '.join(settings)}"
    if (objective := optimiser.analysis.get("objective", "total_cost")) != "total_cost":
        return f"the run's objective was {objective}, so the solver had no reason to keep its costs tight"
    if DISCOUNTING in parts:
        return "the run had another discount_rate"
    if part in (OPEX, TRADE) and output.is_aggregated:
        if any(values.by_period for inputs in scenario.inputs.values() for values in inputs.values.values()):
            return "ZEN-garden aggregates a year that has a series of its own from other values than the files give"
        if optimiser.representation != "mean":
            return f"the run represents a step by its {optimiser.representation}, which the output does not give"
    if part == CAPEX and _ignored_depreciation(scenario, output):
        return f"ZEN-garden {output.version} does not read depreciation_time"
    if part in (CAPEX, OPEX) and output.is_rolling and optimiser.solver.get("round_parameters"):
        return "round_parameters drops small additions from one window to the next"
    return f"the inputs behind {part} have changed since the run, or ZEN-garden reads them otherwise"


def _other_settings(scenario: Scenario, output: Output) -> list[str]:
    """The settings in which the run differs from the scenario, each as a phrase."""
    system = scenario.outline.system
    solved = output.system
    keys = [*COST_SETTINGS, *WINDOW_SETTINGS] if output.is_rolling else COST_SETTINGS
    settings = [
        f"{key} {solved[key]}, not {system[key]}" for key in keys if solved.get(key, system[key]) != system[key]
    ]
    selections = {
        "set_nodes": set(scenario.axes.nodes.selected),
        "set_technologies": {technology.name for technology in scenario.outline.technologies},
    }
    for key, selected in selections.items():
        if isinstance(solved.get(key), list) and (others := selected ^ set(map(str, solved[key]))):
            settings.append(f"another {key} ({listing(sorted(others))})")
    return settings


def _ignored_depreciation(scenario: Scenario, output: Output) -> bool:
    """Whether the dataset has a depreciation_time, and the run's version is too old to read it."""
    version = tuple(map(int, re.findall(r"[0-9]{1,6}", output.version)))
    is_given = any(scenario.inputs[t]["depreciation_time"].scalar >= 0 for t in scenario.outline.technologies)
    return is_given and () < version < DEPRECIATION_SINCE
