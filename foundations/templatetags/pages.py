"""Filters that every template has."""

from django import template
from django.utils.translation import gettext

from foundations.domain.text import Text, say_unit
from foundations.domain.units import format_number

register = template.Library()


@register.filter
def say(message: object) -> str:
    """A `Text` in the reader's language. Any other string is a user's, and stays as it is."""
    return message.translated(gettext) if isinstance(message, Text) else str(message or "")


@register.filter
def unit(symbol: str) -> str:
    return say_unit(symbol, gettext)


@register.filter
def figure(value: object, digits: int = 4) -> str:
    """A number with sensible digits, or a dash."""
    return format_number(value, digits, grouped=True) if isinstance(value, int | float) else "–"


@register.filter
def ratio(value: float | None) -> str:
    """Two decimals, but a ratio that fails never reads as 1.00."""
    if value is None:
        return "–"
    return f"{max(value, 1.01) if value > 1 else value:.2f}"
