"""Pydantic types in the OpenAPI file: `@extend_schema(request=takes(Input), responses=gives(Output))`."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from pydantic import BaseModel, TypeAdapter
from rest_framework import serializers

JSON = "application/json"
_MARK = "x-python-type"
_types: list[Any] = []


def typed(python_type: Any) -> dict[str, Any]:
    """A placeholder. `fill_in_types` writes all of them out together, so that shared models get one name each."""
    if python_type not in _types:
        _types.append(python_type)
    return {_MARK: _types.index(python_type)}


def takes(python_type: Any) -> dict[str, Any]:
    return {JSON: typed(python_type)}


def gives(python_type: Any, code: int = 200) -> dict[Any, Any]:
    return {(code, JSON): typed(python_type)}


def gives_file(*content_types: str) -> dict[Any, Any]:
    return {(200, content_type.partition(";")[0]): OpenApiTypes.BINARY for content_type in content_types}


def patch_of(model: type[BaseModel]) -> dict[str, Any]:
    """A merge patch may leave out any key at any depth, so the model's own schema would be too strict."""
    properties = {key: {"description": "As for PUT."} for key in model.model_fields}
    description = "A JSON merge patch: objects merge key by key, null removes a key, and anything else replaces."
    return {"type": "object", "description": description, "properties": properties}


def json_field(python_type: Any, **options: Any) -> Any:
    """A serializer's field that passes stored JSON through, and has this type in the OpenAPI file."""
    field_class = extend_schema_field(typed(python_type))(type("TypedJson", (serializers.ReadOnlyField,), {}))
    return field_class(**options)


def fill_in_types(result: dict[str, Any], **_context: Any) -> dict[str, Any]:
    adapters: Any = [(index, "validation", TypeAdapter(python_type)) for index, python_type in enumerate(_types)]
    schemas, shared = TypeAdapter.json_schemas(adapters, ref_template="#/components/schemas/{model}")
    components = result["components"].setdefault("schemas", {})
    if clashes := components.keys() & shared["$defs"].keys():
        raise ValueError(f"a serializer and a pydantic model have the same name: {sorted(clashes)}")
    result["components"]["schemas"] = dict(sorted((components | shared["$defs"]).items()))

    def fill(node: Any) -> Any:
        if isinstance(node, list):
            return [fill(item) for item in node]
        if not isinstance(node, dict):
            return node
        written = fill(schemas[node[_MARK], "validation"]) if _MARK in node else {}
        return written | {key: fill(value) for key, value in node.items() if key != _MARK}

    filled: dict[str, Any] = fill(result)
    return filled
