"""The JSON schema of a study, for editors. Run this module to print it."""

import ast
import inspect
import json
import re
from functools import cached_property
from itertools import pairwise
from typing import Any

from pydantic.json_schema import CoreModeRef, DefsRef, GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from hydrospindle.study.section import Section
from hydrospindle.study.study import StudyDefinition


class _Generator(GenerateJsonSchema):
    """Leave out what a file cannot hold: nulls, and defaults that are already in SI."""

    @cached_property
    def _names(self) -> dict[str, list[CoreModeRef]]:
        return {}

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        described, texts = super().model_schema(schema), _key_docstrings(schema["cls"])
        for name, field in schema["cls"].model_fields.items():
            if name in texts and (key := field.alias or name) in described["properties"]:
                described["properties"][key]["description"] = texts[name]
        return described

    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def get_defs_ref(self, core_mode_ref: CoreModeRef) -> DefsRef:
        # Generic sections would be named after their validators, differently in each pydantic.
        name = re.sub(r"\[.*|:.*", "", core_mode_ref[0]).rsplit(".")[-1]
        known = self._names.setdefault(name, [])
        if core_mode_ref not in known:
            known.append(core_mode_ref)
        number = known.index(core_mode_ref) + 1
        ref = DefsRef(name if number == 1 else f"{name}{number}")
        self._prioritized_defsref_choices[ref] = [ref]
        return ref

    def field_title_should_be_set(self, schema: object) -> bool:
        return False


def _key_docstrings(section: type) -> dict[str, str]:
    """Return the docstring under each key of a section, and of those that it inherits from.

    pydantic can read these itself, but does so at every import, which would slow each run down.
    """
    texts = {}
    for each in reversed(section.__mro__):
        if issubclass(each, Section) and "[" not in each.__name__:
            (definition,) = ast.parse(inspect.getsource(each)).body
            for statements in pairwise(ast.iter_child_nodes(definition)):
                match statements:
                    case ast.AnnAssign(ast.Name(key)), ast.Expr(ast.Constant(str(text))):
                        texts[key] = inspect.cleandoc(text)
    return texts


def study_schema() -> dict[str, Any]:
    """Return the schema, which is generated from the classes that validate a study."""
    schema = StudyDefinition.model_json_schema(schema_generator=_Generator)
    return {"$schema": _Generator.schema_dialect, **schema}


if __name__ == "__main__":
    print(json.dumps(study_schema(), indent=1))
