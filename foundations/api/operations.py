"""What the OpenAPI file says of every route: the token, the errors, the conditional headers and the inputs."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema

from foundations.api.errors import Errors
from foundations.api.typed import JSON, patch_of, takes, typed

REFUSALS = {
    "400": "The input cannot be used.",
    "401": "The token is missing, unknown or expired.",
    "403": "The role or the token does not allow this.",
    "404": "There is no such thing or page, or it is in someone else's project.",
    "409": "The record's state rules this out.",
    "412": "Someone else has changed the record since the version in If-Match.",
    "413": "The request is too large.",
    "415": "The request's Content-Type is not one that this route reads.",
    "429": "Too many requests. Retry-After gives the seconds to wait.",
}
_OF_EVERY_REQUEST = ("400", "401", "403", "404", "429")


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = "foundations.api.gate.BearerToken"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer", "description": "Make a token on your account page."}


class Operation(AutoSchema):
    def get_request_serializer(self) -> Any:
        input_type = getattr(self.view, "input_type", None)
        action = getattr(self.view, "action", None)
        if input_type and action == "partial_update":
            return {JSON: patch_of(input_type)}
        if input_type and action in ("create", "update"):
            return takes(input_type)
        return super().get_request_serializer()

    def get_operation(self, *args: Any, **options: Any) -> Any:
        operation = super().get_operation(*args, **options)
        if not operation:
            return operation
        codes = [*_OF_EVERY_REQUEST, *(() if self.method == "GET" else ("409", "412", "413", "415"))]
        responses = operation["responses"]
        for code in codes:
            responses.setdefault(code, {"$ref": f"#/components/responses/{code}"})
        if self.method == "GET":
            responses["304"] = {"description": "The answer still has the ETag in If-None-Match."}
            _add_header(operation, "If-None-Match", "The ETag of the answer that the client holds.")
        elif self.method != "POST" and self._has_versions():
            _add_header(operation, "If-Match", "The record's ETag. Without it, the edit applies to any version.")
        if JSON in operation.get("requestBody", {}).get("content", {}) and self.method != "PATCH":
            operation["requestBody"].setdefault("required", True)
        operation["responses"] = dict(sorted(responses.items()))
        return operation

    def _has_versions(self) -> bool:
        return "version" in getattr(self._get_serializer(), "fields", ())  # type: ignore[no-untyped-call]


def _add_header(operation: dict[str, Any], name: str, description: str) -> None:
    parameters = operation.setdefault("parameters", [])
    if all(parameter["name"] != name for parameter in parameters):
        parameters.append({"in": "header", "name": name, "schema": {"type": "string"}, "description": description})


def add_refusals(result: dict[str, Any], **_context: Any) -> dict[str, Any]:
    content = {JSON: {"schema": typed(Errors)}}
    result["components"]["responses"] = {
        code: {"description": description, "content": content} for code, description in REFUSALS.items()
    }
    return result
