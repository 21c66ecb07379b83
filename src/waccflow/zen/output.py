"""A ZEN-garden run, as a plan. It needs no ZEN-garden installed."""

import json
import posixpath
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property

import h5py
import numpy as np
import pandas as pd

from waccflow.dataset.grid import Positions
from waccflow.dataset.outline import Outline
from waccflow.files import limits
from waccflow.files.folder import File
from waccflow.findings import InvalidInputError, Place, listing
from waccflow.plan.fit import SOLVER_NOISE
from waccflow.plan.rows import PlanRows, Rows
from waccflow.zen import codes
from waccflow.zen.folders import SEQUENCE_FILE, VARIABLE_FILES, WINDOW
from waccflow.zen.variables import read_variable

SITE_FLOWS = ("flow_storage_charge", "flow_storage_discharge", "flow_transport")
CONVERSION_FLOWS = ("flow_conversion_input", "flow_conversion_output")
TRADE = {"import": "flow_import", "export": "flow_export", "shed": "shed_demand"}


class Output:
    def __init__(self, files: tuple[File, ...], outline: Outline) -> None:
        self.files, self.outline = files, outline
        self.place = Place(posixpath.dirname(files[0].label))
        self.years = np.array(outline.system.years)

    def plan_rows(self) -> PlanRows:
        return {
            name: Rows({column: table[column].to_numpy() for column in map(str, table)}, lambda _: self.place)
            for name, table in self.plan_tables().items()
        }

    def plan_tables(self) -> dict[str, pd.DataFrame]:
        with self._reading():
            self._check_model()
            additions = self._decided("capacity_addition", "technology", "capacity_type", "location", "period")
            activity = [self._flows(name, "technology", "location") for name in SITE_FLOWS]
            activity += [self._reference_flows(name) for name in CONVERSION_FLOWS]
            trade = [self._flows(name, "carrier", "node").assign(direction=way) for way, name in TRADE.items()]
            periods, steps, _ = self._steps
            hours = np.tile(np.arange(self.outline.system.hours), len(self.years))
            sequence = self._sequence["operation"]
            step_table = pd.DataFrame({"year": self.years[periods[sequence]], "time": hours, "step": steps[sequence]})
        return {
            "capacity_addition": _summed([additions], "technology", "capacity_type", "location", "year"),
            "activity": _summed(activity, "technology", "location", "year", "step"),
            "carrier_flow": _summed(trade, "carrier", "node", "direction", "year", "step"),
            # Without aggregation, each hour is its own step, and an empty table says so.
            "steps": step_table.iloc[:0] if (step_table["step"] == hours).all() else step_table,
        }

    def yearly(self, name: str) -> pd.Series:
        """A variable that has one value for each year, such as cost_total."""
        with self._reading():
            return self._decided(name, "period").set_index("year")["value"].reindex(self.years, fill_value=0.0)

    def _check_model(self) -> None:
        solved, system = json.loads(self._file("system.json").read(limits.MAPPING_BYTES)), self.outline.system
        keys = ("reference_year", "optimized_years", "interval_between_years", "unaggregated_time_steps_per_year")
        if other := [f"{key} {solved[key]}, not {system[key]}" for key in keys if solved[key] != system[key]]:
            message = f"This run has {listing(other)}, so it does not fit the scenario {self.outline.entry.name}."
            raise codes.ZEN_OUTPUT.refusal(self.place, message, "Solve the scenario with the dataset's settings.")

    @cached_property
    def _sequence(self) -> dict[str, Positions]:
        """For each hour of the horizon its step and period, and the periods that open a window."""
        file, keys = self._file(SEQUENCE_FILE), ("operation", "yearly", "optimized_time_steps")
        if file.name.endswith(".json"):
            stored: Mapping[str, object] = json.loads(file.read(limits.TABLE_BYTES))
            return {key: np.atleast_1d(np.array(stored[key], dtype=np.intp)) for key in keys}
        with h5py.File(file.path(), locking=False) as store:
            return {key: store[key]["values"][()].astype(np.intp).ravel() for key in keys}

    @cached_property
    def _steps(self) -> tuple[Positions, Positions, Positions]:
        """For each of ZEN-garden's steps, which run through all years: its period, number in its year, and hours."""
        _, first, hours = np.unique(self._sequence["operation"], return_index=True, return_counts=True)
        periods = self._sequence["yearly"][first]
        return periods, np.asarray(pd.Series(periods).groupby(periods).cumcount(), dtype=np.intp), hours

    def _windows(self) -> Iterator[tuple[File, range]]:
        """Each solve's file, and the periods that it decides; a rolling horizon revises the rest later."""
        files = {posixpath.basename(posixpath.dirname(f.relative)): f for f in self.files if f.name in VARIABLE_FILES}
        starts = self._sequence["optimized_time_steps"].tolist()
        for start, end in zip(starts, [*starts[1:], len(self.years)], strict=True):
            file = files.get(f"{WINDOW}{start}") if len(starts) > 1 else next(iter(files.values()))
            if file is None:
                raise self._incomplete(f"{WINDOW}{start}")
            yield file, range(start, end)

    def _decided(self, name: str, *keys: str) -> pd.DataFrame:
        parts = []
        for file, periods in self._windows():
            with h5py.File(file.path(), locking=False) as store:
                if "capacity_addition" not in store or "flow_import" not in store:
                    raise self._incomplete("the variables of a plan")
                table = read_variable(store, name, keys)
            period = table["period"].to_numpy(int) if "period" in keys else self._steps[0][table["time"].to_numpy(int)]
            parts.append(table.assign(year=self.years[period])[np.isin(period, periods)])
        return pd.concat(parts)

    def _flows(self, name: str, *keys: str) -> pd.DataFrame:
        table = self._decided(name, *keys, "time")
        table = table[table["value"].abs() > SOLVER_NOISE**2]
        (_, steps, hours), times = self._steps, table["time"].to_numpy(int)
        return table.assign(step=steps[times], value=table["value"] * hours[times])

    def _reference_flows(self, name: str) -> pd.DataFrame:
        table = self._flows(name, "technology", "carrier", "location")
        references = {technology.name: c.reference.name for technology, c in self.outline.carriers_of.items()}
        wanted = table["technology"].map(references)
        # A technology that the scenario lacks stays in, so that the plan is refused, not trimmed.
        return table[wanted.isna() | (wanted == table["carrier"])]

    def _file(self, prefix: str) -> File:
        for file in self.files:
            if file.name.startswith(prefix):
                return file
        raise self._incomplete(prefix)

    def _incomplete(self, part: str) -> InvalidInputError:
        hint = "Check that the solve finished and saved all variables, and copy the whole folder."
        return codes.ZEN_OUTPUT.refusal(self.place, f"The output lacks {part}.", hint)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except InvalidInputError:
            raise
        except (OSError, LookupError, ValueError, TypeError, RuntimeError) as error:
            message = f"The output cannot be read ({type(error).__name__}: {error})."
            hint = "Check that it is whole, and from ZEN-garden 2.0, 2.13 or 3.4."
            raise codes.ZEN_OUTPUT.refusal(self.place, message, hint) from None


def _summed(tables: list[pd.DataFrame], *keys: str) -> pd.DataFrame:
    filled = [table for table in tables if len(table)] or tables[:1]
    table = pd.concat(filled).groupby(list(keys), as_index=False)[["value"]].sum()
    # No variable of a plan can be negative, so a negative value is the solver's tolerance.
    return table[table["value"] > SOLVER_NOISE**2].reset_index(drop=True)
