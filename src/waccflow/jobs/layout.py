"""Where a dataset's results lie, and the only code that removes any."""

import contextlib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from waccflow.files.writing import draft_of
from waccflow.plan.schemas import TABLES

STATE = ".state"
CAPITAL_TABLES = ("wacc", "annuity")
CAPEX_TABLES = ("capex_yearly", "capacity")
NPC_TABLES = ("npc_technology", "npc_carrier", "npc_system", "npc", "npc_node")
ANSWER_TABLES = ("lcoe", "financing", "sensitivity", "beyond_horizon")
PLAN_TABLES = (*CAPEX_TABLES, *NPC_TABLES, *ANSWER_TABLES)
PROJECT_TABLES = ("rates", "costs", "cash_flow", "step_costs", "methods")
SOLVED_PLAN = tuple(f"plan/{name}" for name in TABLES)
SUMMARIES = ("validation.json", "comparison.csv", "report.html")


@dataclass(frozen=True)
class Layout:
    """One dataset's results folder. Stamps, logs and intermediate files are in its `.state`."""

    root: Path

    @classmethod
    def around(cls, state_file: str) -> "Layout":
        """From a job's own paths, which stay right when another workflow gives this one a prefix."""
        return cls(next(folder for folder in Path(state_file).parents if folder.name == STATE).parent)

    def state(self, scenario: str | None = None) -> Path:
        return self.root / STATE / "scenarios" / scenario if scenario else self.root / STATE

    def figures(self, scenario: str) -> Path:
        return self.state(scenario) / "figures.json"

    def known_scenarios(self) -> list[str]:
        """Those that waccflow has made a folder for."""
        return sorted(folder.name for folder in (self.state() / "scenarios").glob("*"))

    def clear_summaries(self) -> None:
        _remove(
            [*(self.root / name for name in SUMMARIES), self.state() / "accepted.json", *self.state().glob("*.log")]
        )

    def clear_dataset(self) -> None:
        self.clear_summaries()
        _remove((self.state() / "inputs").glob("*"))

    def clear_plan(self, scenario: str) -> None:
        """What depends on the plan. The descriptor goes first, because it vouches for the rest."""
        folder, state = self.root / scenario, self.state(scenario)
        _remove([folder / "datapackage.json", self.figures(scenario), *(self.root / name for name in SUMMARIES[1:])])
        _remove([folder / "solve.json", *(folder / f"{table}.csv" for table in PLAN_TABLES)])
        _remove([state / "solved.json", *state.glob("*.log"), *(state / "plan").glob("*")])

    def clear_scenario(self, scenario: str, tables: Iterable[str] = ()) -> None:
        self.clear_plan(scenario)
        _remove(self.root / scenario / f"{table}.csv" for table in tables)
        _remove((self.state(scenario) / "inputs").glob("*"))

    def drop_scenario(self, scenario: str, tables: Iterable[str]) -> None:
        """A folder that still holds anything else, such as a solve or the user's notes, stays."""
        self.clear_scenario(scenario, tables)
        state = self.state(scenario)
        for folder in (state / "inputs", state / "plan", state, self.root / scenario):
            with contextlib.suppress(OSError):
                folder.rmdir()


def _remove(paths: Iterable[Path]) -> None:
    for path in list(paths):
        path.unlink(missing_ok=True)
        draft_of(path).unlink(missing_ok=True)
