"""The role of each column of a published table."""

from waccflow.capital.tables.directions import LabelRoles
from waccflow.capital.tables.request import Request
from waccflow.capital.tables.value_columns import ValueColumns
from waccflow.typed.tables.table import Table


class Layout(LabelRoles):
    """Where the labels stand, and which columns hold the values."""

    def __init__(self, table: Table, request: Request) -> None:
        super().__init__(table, request)
        self.values = ValueColumns(self, request).find()
