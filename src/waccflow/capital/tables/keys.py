"""The keys with which the capital file says how to read a table."""

from waccflow.capital.schema_parts import NAME, NUMBER, VALUE, YEAR, about, closed
from waccflow.files.schema_check import Schema


def _names_in_table(description: str) -> Schema:
    return {"type": "object", "additionalProperties": NAME, "description": description}


TABLE = closed(
    {
        "file": {"type": "string", "minLength": 1, "description": "A CSV file or a workbook, as it was published."},
        "sheet": about(NAME, "The workbook's sheet. It is needed where several sheets could hold the table."),
        "range": {
            "type": "string",
            "description": "The cells that hold the table, with its header: `D1:E200` or `A:B`. Also for a CSV file.",
        },
        "columns": about(
            closed(dict.fromkeys(("location", "technology", "year"), NAME)),
            "Which columns hold the `location`, the `technology` and the `year`, each by its header or its letter.",
        ),
        "column": about(NAME, "The column of values, by its header or its letter."),
        "where": {
            "type": "object",
            "additionalProperties": {"type": ["string", "number", "boolean"]},
            "description": "`{column: label}` selects the rows that have this label in this column.",
        },
        "aggregate": {
            "enum": ["mean", "median"],
            "description": "`mean` or `median`, for several values of one site and year: answers, months or days.",
        },
        "unit": {
            "enum": ["%", "1", 1],
            "description": "`%`, or `1` for fractions. It holds for the values whose unit the table does not state.",
        },
        "year": about(YEAR, "The values of this year hold in every year."),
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
