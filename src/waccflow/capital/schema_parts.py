"""The pieces that the schemas of the capital file and of its tables share."""

from waccflow.files.schema_check import Schema

NUMBER: Schema = {"type": ["number", "string"]}
NAME: Schema = {"type": ["string", "integer"]}
NAMES: Schema = {"type": ["string", "array"], "items": NAME, "minItems": 1}
YEAR: Schema = {"type": "integer", "minimum": 1900, "maximum": 9999}
VALUE: Schema = {"$ref": "#/$defs/value"}


def closed(properties: Schema, *required: str) -> Schema:
    return {"type": "object", "properties": properties, "required": list(required), "additionalProperties": False}


def about(schema: Schema, description: str) -> Schema:
    return schema | {"description": description}
