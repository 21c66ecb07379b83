"""The plan's four tables."""

from waccflow.dataset.declared.dataset_schemas import HOUR, TEXT, YEAR, row_schema
from waccflow.typed.amounts.ranges import LARGEST

DIRECTIONS = ("import", "export", "shed")
_VALUE = {"type": "number", "minimum": -LARGEST, "maximum": LARGEST}
_SITE = {"technology": TEXT, "location": TEXT, "year": YEAR, "value": _VALUE}
_FLOW = {
    "carrier": TEXT,
    "node": TEXT,
    "direction": {"enum": list(DIRECTIONS)},
    "year": YEAR,
    "value": _VALUE,
}
_CAPACITY_TYPE = {"enum": ["power", "energy"]}

# Unknown columns are refused, because a misspelt optional column would change what the values mean.
TABLES = {
    name: row_schema(f"{name}.csv", required, optional, closed=True)
    for name, required, optional in (
        ("capacity_addition", _SITE, {"capacity_type": _CAPACITY_TYPE, "unit": TEXT}),
        ("activity", _SITE, {"step": HOUR, "unit": TEXT}),
        ("carrier_flow", _FLOW, {"step": HOUR, "unit": TEXT}),
        ("steps", {"year": YEAR, "time": HOUR, "step": HOUR}, {"representative": HOUR}),
    )
}
