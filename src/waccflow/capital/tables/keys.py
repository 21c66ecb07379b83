"""The keys with which the capital file says how to read a table."""

from waccflow.capital.schema_parts import NAME, NUMBER, VALUE, YEAR, about, closed
from waccflow.files.schema_check import Schema


def _names_in_table(description: str) -> Schema:
    return {"type": "object", "additionalProperties": NAME, "description": description}


TABLE = closed(
    {
        "file": {"type": "string", "minLength": 1, "description": "A CSV file or a workbook, as it was published."},
        "sheet": about(NAME, "The workbook's sheet; by default the first that fits."),
        "unit": {"enum": ["%", "1", 1], "description": "`%`, unless the cells, the header or a unit column say so."},
        "column": about(NAME, "The column of values, where the table leaves a choice."),
        "where": {
            "type": "object",
            "additionalProperties": {"type": ["string", "number", "boolean"]},
            "description": "`{column: value}` selects rows, where the table leaves a choice.",
        },
        "year": about(YEAR, "Use this year's values throughout."),
        "technologies": _names_in_table("From the dataset's technologies, or patterns, to the table's."),
        "locations": _names_in_table("From the dataset's nodes and edges, or patterns, to the table's."),
        "basis": {
            "enum": ["nominal", "real"],
            "description": "Whether a WACC, interest rate or cost of equity is `nominal` (the default) or `real`.",
        },
        "plus": about(NUMBER, "Added to each of the table's values, as a market's premium is to a country's."),
        "otherwise": about(VALUE, "For what the table does not cover: a number, a mapping or another table."),
    },
    "file",
)
