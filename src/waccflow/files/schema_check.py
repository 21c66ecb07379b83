"""Check a mapping against a JSON Schema, and report each violation as a finding."""

import math
from collections.abc import Callable, Iterator
from typing import Any

from jsonschema import Draft202012Validator, ValidationError

from waccflow.findings import Finding, Findings, Place, codes, did_you_mean, listing, shown

Schema = dict[str, Any]
Locate = Callable[..., Place]

DIALECT = "https://json-schema.org/draft/2020-12/schema"
TYPE_WORDS = {
    "object": "a mapping of keys to values",
    "array": "a list",
    "string": "text",
    "number": "a number",
    "integer": "a whole number",
    "boolean": "true or false",
    "null": "empty",
}
BOUND_WORDS = {
    "minimum": "at least",
    "maximum": "at most",
    "exclusiveMinimum": "above",
    "exclusiveMaximum": "below",
}


def check_schema(data: Any, schema: Schema, locate: Locate) -> None:
    """Refuse data that breaks the schema. `locate` turns a path of keys into a place."""
    Findings(schema_findings(data, schema, locate)).raise_errors()


def schema_findings(data: Any, schema: Schema, locate: Locate) -> Iterator[Finding]:
    for error in Draft202012Validator(schema).iter_errors(data):
        yield from _explain(error, locate)


def _explain(error: ValidationError, locate: Locate) -> Iterator[Finding]:
    # Of several alternatives, the one whose type fits the value is the one that the user meant.
    meant = [e for e in error.context or () if e.validator != "type" or e.relative_path]
    if meant:
        yield from _explain(meant[0], locate)
        return
    path = tuple(error.absolute_path)
    schema: Any = error.schema
    rule: Any = error.validator_value
    value: Any = error.instance
    subject = next((key for key in reversed(path) if isinstance(key, str)), "The content")
    if error.validator == "additionalProperties":
        known = schema.get("properties", {})
        unknown = [key for key in value if key not in known]
        for key in unknown:
            hint = did_you_mean(str(key), known, f"Use one of {listing(known, most=20)}.")
            if str(key)[:1].isdigit() and value[key] is None:
                hint = "Inside { }, a comma ends a value. Put a number that holds a comma in quotes."
            yield codes.SCHEMA.at(locate(*path, key), f"The key {shown(key)} is not known here.", hint)
    elif error.validator == "required":
        missing = [key for key in rule if key not in value]
        for key in missing:
            slip = did_you_mean(key, map(str, value)).removeprefix("Did you mean ").rstrip("?")
            hint = f"Is {slip} meant to be {key!r}?" if slip else f"Add {key!r}."
            yield codes.SCHEMA.at(locate(*path), f"The key {key!r} is missing.", hint)
    elif error.validator in BOUND_WORDS:
        bound = f"{BOUND_WORDS[str(error.validator)]} {rule:g}"
        message = f"{subject} is {value:g}, but must be {bound}."
        if error.validator in ("maximum", "exclusiveMaximum") and 0 < rule <= 1 <= value <= 100 * rule:
            yield codes.PERCENT.at(locate(*path), message, f"For {value:g}%, write {value / 100:g}.")
        else:
            code = codes.LIMIT if schema.get("$comment") == "limit" and value > rule else codes.RANGE
            yield code.at(locate(*path), message, f"Give a value that is {bound}.")
    else:
        expected = _expected(error.validator, rule, schema)
        choices = [choice for choice in schema.get("enum", ()) if isinstance(choice, str)]
        found = "empty" if value is None or (isinstance(value, float) and math.isnan(value)) else shown(value)
        yield codes.SCHEMA.at(
            locate(*path),
            f"{subject} is {found}, but must be {expected}.",
            did_you_mean(str(value), choices, f"Make it {expected}."),
        )


def _expected(keyword: Any, rule: Any, schema: Schema) -> str:
    """A schema's `$comment` says in words what a pattern or a set of alternatives accepts."""
    match keyword:
        case "type" if schema.get("$comment", "limit") == "limit":
            return " or ".join(TYPE_WORDS[name] for name in ([rule] if isinstance(rule, str) else rule))
        case "enum":
            return f"one of {listing(rule, most=20)}"
        case "minItems" | "maxItems":
            return f"a list of at {'least' if keyword == 'minItems' else 'most'} {rule}"
        case "uniqueItems":
            return "a list without repeats"
        case "minLength" | "minProperties":
            return "filled in"
    return str(schema.get("$comment", f"in line with the rule {keyword}: {shown(rule)}"))
