"""The JSON Schema of the capital file, which gives a dataset its cost of capital from outside."""

from waccflow.capital.schema_parts import NAMES, NUMBER, VALUE, YEAR, closed
from waccflow.capital.tables.keys import TABLE
from waccflow.files import limits
from waccflow.files.schema_check import DIALECT, Schema
from waccflow.typed.amounts.ranges import RATE, SHARE, TAX_RATE

WACC = "WACC"
TECHNOLOGY_INPUTS = ("debt_ratio", "technology_premium")
COUNTRY_INPUTS = ("tax_rate", "interest_rate", "equity_margin")
INPUTS = (*TECHNOLOGY_INPUTS, *COUNTRY_INPUTS)
RATES = (WACC, *INPUTS)
RANGES = dict.fromkeys(RATES, RATE) | {"debt_ratio": SHARE, "tax_rate": TAX_RATE}
OPERATIONS = ("set", "add", "times", "cap", "floor")
DRAWN_OPERATIONS = ("add", "times", "set")
DISTRIBUTIONS = {"uniform": 2, "normal": 2, "triangular": 3}

_SELECTION: Schema = {"technologies": NAMES, "locations": NAMES}
_CONVERGENCE = closed(
    {"across": {"enum": ["locations", "technologies"]}, "to": {"enum": ["lowest", "mean"]}, "from": YEAR, "by": YEAR},
    "across",
    "to",
)
_VALUES: Schema = {"type": ["number", "string", "array"], "items": NUMBER, "minItems": 1}
_CHANGE = closed({**dict.fromkeys(OPERATIONS, _VALUES), "converge": _CONVERGENCE, "from": YEAR, **_SELECTION})
POLICY: Schema = {**_CHANGE, "type": ["object", "array"], "items": _CHANGE, "minItems": 1}

_DISTRIBUTION = closed(
    {
        name: {"type": "array", "items": NUMBER, "minItems": count, "maxItems": count}
        for name, count in DISTRIBUTIONS.items()
    }
)
_VARIATION = closed(
    {
        "parameter": {"enum": list(RATES)},
        **dict.fromkeys(DRAWN_OPERATIONS, _DISTRIBUTION),
        "each": {"enum": ["location", "technology"]},
        **_SELECTION,
    },
    "parameter",
)
UNCERTAINTY = closed(
    {
        "draws": {"type": "integer", "minimum": 20, "maximum": limits.DRAWS, "$comment": "limit"},
        "seed": {"type": "integer", "minimum": 0},
        "vary": {"type": "array", "items": _VARIATION, "minItems": 1, "maxItems": limits.VARIATIONS},
    },
    "vary",
)

CAPITAL: Schema = {
    "$schema": DIALECT,
    "title": "capital.yaml",
    **closed(
        {
            **dict.fromkeys(RATES, VALUE),
            "construction_interest": {"type": "boolean"},
            "tax_depreciation": _VALUES,
            "scenarios": {"type": "object", "additionalProperties": POLICY},
            "uncertainty": UNCERTAINTY,
        }
    ),
    "$defs": {
        "value": {
            "type": ["number", "string", "object"],
            "description": "A number, a mapping by technology or by node, or a table.",
            "if": {"anyOf": [{"required": [key]} for key in TABLE["properties"]]},
            "then": {key: rule for key, rule in TABLE.items() if key != "type"},
            "else": {"additionalProperties": VALUE},
        }
    },
}
