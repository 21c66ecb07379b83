"""Every scenario against a baseline."""

from collections.abc import Sequence

import pandas as pd

from waccflow.report.figures import Figures

COLUMNS = ["scenario", "baseline", "plan", "by", "name", "npc", "baseline_npc", "difference", "unit"]


def baseline_of(scenarios: Sequence[Figures], wanted: str) -> Figures:
    """A run that leaves the baseline out compares with its first scenario."""
    return next((figures for figures in scenarios if figures["scenario"] == wanted), scenarios[0])


def comparison(scenarios: Sequence[Figures], baseline: str) -> pd.DataFrame:
    base, rows = baseline_of(scenarios, baseline), []
    for figures in scenarios:
        groups = {"total": ({"total": figures["npc"]}, {"total": base["npc"]})}
        groups |= {by: (values, base["by"][by]) for by, values in figures["by"].items()}
        for by, (own, usual) in groups.items():
            # A technology that a scenario lacks costs nothing there; a method that it lacks has no answer.
            absent = float("nan") if by == "method" else 0.0
            for name in own | usual:
                npc, baseline_npc = own.get(name, absent), usual.get(name, absent)
                difference = npc - baseline_npc if figures["unit"] == base["unit"] else float("nan")
                rows.append(
                    (
                        figures["scenario"],
                        base["scenario"],
                        figures["plan"],
                        by,
                        name,
                        npc,
                        baseline_npc,
                        difference,
                        figures["unit"],
                    )
                )
    return pd.DataFrame(rows, columns=COLUMNS)
