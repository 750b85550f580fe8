"""Filters of lists. A value that cannot be read is refused: ignoring it would answer another question."""

import re
from datetime import MAXYEAR, MINYEAR, UTC, datetime
from difflib import get_close_matches
from typing import Any

import django_filters
from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext
from django_filters.fields import IsoDateTimeField
from django_filters.rest_framework import DjangoFilterBackend, FilterSet
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework.request import Request

from foundations.domain.errors import Problem, refuse_if_any
from foundations.domain.text import _

MAX_ID = 2**53
NOT_FILTERS = ("page", "page_size", "format")
MISSPELLING_LIKENESS = 0.75


@extend_schema_field(OpenApiTypes.INT)
class IdFilter(django_filters.Filter):  # type: ignore[misc]
    field_class = forms.IntegerField

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, min_value=0, max_value=MAX_ID, **options)


class _FlagField(forms.Field):
    def to_python(self, value: Any) -> bool | None:
        if value and value.lower() not in {"true", "false", "1", "0"}:
            raise ValidationError(gettext("Must be true or false."))
        return value.lower() in {"true", "1"} if value else None


@extend_schema_field(OpenApiTypes.BOOL)
class FlagFilter(django_filters.Filter):  # type: ignore[misc]
    field_class = _FlagField


def _require_plausible_year(time: datetime) -> None:
    if not MINYEAR < time.year < MAXYEAR:  # else its UTC time may not exist
        raise ValidationError(gettext("This year is out of range."))


class _TimeField(IsoDateTimeField):  # type: ignore[misc]
    def to_python(self, value: Any) -> Any:
        """The + of `09:00+09:00` arrives as a space unless the client escapes it."""
        return super().to_python(value and re.sub(r"(:\d\d(?:\.\d+)?) (\d\d:?\d\d)$", r"\1+\2", value))


class TimeFilter(django_filters.IsoDateTimeFilter):  # type: ignore[misc]
    """An ISO 8601 date or time, in UTC unless it says otherwise."""

    field_class = _TimeField

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, validators=[_require_plausible_year], **options)

    def filter(self, found: QuerySet[Any], time: datetime | None) -> Any:
        return super().filter(found, time and time.astimezone(UTC))  # PostgreSQL reads no offset beyond 15:59


class DateFilters(FilterSet):  # type: ignore[misc]
    created_since = TimeFilter("created_at", "gte", help_text="Made at or after this date or time.")
    created_before = TimeFilter("created_at", "lt", help_text="Made before this date or time.")


class RecordFilters(DateFilters):
    project = IdFilter("project_id", help_text="The project's id.")


class EditableFilters(RecordFilters):
    changed_since = TimeFilter("updated_at", "gte", help_text="Made or changed at or after this date or time.")


class CheckedFilters(DjangoFilterBackend):  # type: ignore[misc]
    """Also refuses a misspelt filter: `aproved=true` must not list what nobody has approved."""

    def filter_queryset(self, request: Request, queryset: QuerySet[Any], view: Any) -> Any:
        filters = self.get_filterset_class(view, queryset)
        known = [*(filters.base_filters if filters else ()), *NOT_FILTERS]
        refuse_if_any(
            Problem(key, _("There is no such filter. Did you mean {name}?", name=meant))
            for key in request.query_params
            if key not in known
            for meant in get_close_matches(key.lower()[:100], known, 1, MISSPELLING_LIKENESS)
        )
        return super().filter_queryset(request, queryset, view)
