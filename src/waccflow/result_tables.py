"""The tables that a scenario's results can have, declared so that an editor completes them."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray

Columns = dict[str, "NDArray[Any]"]


class Tables:
    """Each is the DataFrame behind the CSV file of its name, computed when first asked for.

    `docs/reference/outputs.md` lists their columns. A table of the other kind of input raises AttributeError.
    """

    # Of a dataset

    @cached_property
    def wacc(self) -> "pd.DataFrame":
        return self._table("wacc")

    @cached_property
    def annuity(self) -> "pd.DataFrame":
        return self._table("annuity")

    @cached_property
    def capex_yearly(self) -> "pd.DataFrame":
        return self._table("capex_yearly")

    @cached_property
    def capacity(self) -> "pd.DataFrame":
        return self._table("capacity")

    @cached_property
    def npc_technology(self) -> "pd.DataFrame":
        return self._table("npc_technology")

    @cached_property
    def npc_carrier(self) -> "pd.DataFrame":
        return self._table("npc_carrier")

    @cached_property
    def npc_system(self) -> "pd.DataFrame":
        return self._table("npc_system")

    @cached_property
    def npc(self) -> "pd.DataFrame":
        return self._table("npc")

    @cached_property
    def npc_node(self) -> "pd.DataFrame":
        return self._table("npc_node")

    @cached_property
    def lcoe(self) -> "pd.DataFrame":
        return self._table("lcoe")

    @cached_property
    def supply(self) -> "pd.DataFrame":
        return self._table("supply")

    @cached_property
    def financing(self) -> "pd.DataFrame":
        return self._table("financing")

    @cached_property
    def sensitivity(self) -> "pd.DataFrame":
        return self._table("sensitivity")

    @cached_property
    def beyond_horizon(self) -> "pd.DataFrame":
        return self._table("beyond_horizon")

    # Of a dataset whose capital file has `uncertainty`

    @cached_property
    def uncertainty(self) -> "pd.DataFrame":
        return self._table("uncertainty")

    @cached_property
    def uncertainty_lcoe(self) -> "pd.DataFrame":
        return self._table("uncertainty_lcoe")

    @cached_property
    def drivers(self) -> "pd.DataFrame":
        return self._table("drivers")

    # Of a project

    @cached_property
    def rates(self) -> "pd.DataFrame":
        return self._table("rates")

    @cached_property
    def costs(self) -> "pd.DataFrame":
        return self._table("costs")

    @cached_property
    def cash_flow(self) -> "pd.DataFrame":
        return self._table("cash_flow")

    @cached_property
    def step_costs(self) -> "pd.DataFrame":
        return self._table("step_costs")

    @cached_property
    def methods(self) -> "pd.DataFrame":
        return self._table("methods")

    # Of a project with `finance`

    @cached_property
    def returns(self) -> "pd.DataFrame":
        return self._table("returns")

    @cached_property
    def statement(self) -> "pd.DataFrame":
        return self._table("statement")

    def columns(self, table: str) -> Columns:
        """The table of that name, as an array for each column."""
        return {name: column.to_numpy() for name, column in getattr(self, table).items()}

    def _table(self, name: str) -> "pd.DataFrame":
        raise AttributeError(f"These results have no table {name}: see docs/reference/outputs.md.")
