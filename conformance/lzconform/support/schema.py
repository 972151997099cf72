"""Checks JSON from outside against one of our schemas."""

import json
from pathlib import Path

from lzconform.support.errors import SetupError
from lzconform.support.paths import SCHEMAS


def check_against_schema(document: object, schema_name: str, path: Path) -> None:
    from jsonschema import Draft202012Validator  # Slow to import, and most runs never get here.
    from jsonschema.exceptions import best_match

    schema = json.loads((SCHEMAS / f"{schema_name}.schema.json").read_bytes())
    if error := best_match(Draft202012Validator(schema).iter_errors(document)):
        raise SetupError(f"{path} is not a {schema_name}: at {error.json_path}, {error.message[:200]}")
