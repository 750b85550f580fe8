"""The types that the OpenAPI file gives to cases and calculations: one for each method, told apart by `method`."""

import operator
from collections.abc import Iterable
from functools import reduce
from typing import Annotated, Any, Literal

from pydantic import Field, create_model

from calculations.methods import all_methods
from calculations.methods.core.method import Method
from foundations.domain.schedule import Loads
from foundations.domain.schema import Model


def any_case() -> Any:
    return _by_method(method.case_type for method in all_methods().values())


def any_calculation(base: type[Model]) -> Any:
    return _by_method(_calculation_type(base, method) for method in all_methods().values())


def _by_method(types: Iterable[type[Model]]) -> Any:
    return Annotated[reduce(operator.or_, types), Field(discriminator="method")]


def _calculation_type(base: type[Model], method: Method[Any]) -> type[Model]:
    stem = method.name.title().replace("-", "")
    options = method.options
    # A load that the case requires may come from the pile.
    loads: dict[str, Any] = {
        key: (float | None, Loads.model_fields[key])
        for key, option in options.model_fields.items()
        if key in Loads.model_fields and option.is_required()
    }
    if loads:
        options = create_model(f"{stem}CalculationOptions", __base__=options, **loads)
    needed = any(option.is_required() for option in options.model_fields.values())
    fields: dict[str, Any] = {
        "method": (Literal[method.name], ...),
        "options": (options, ... if needed else Field(default_factory=options)),
    }
    return create_model(f"{stem}CalculationInput", __base__=base, **fields)
