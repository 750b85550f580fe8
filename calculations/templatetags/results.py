from django import template
from django.utils.safestring import SafeString, mark_safe

from calculations.presentation.mathml import mathml
from calculations.presentation.typeset import Box

register = template.Library()


@register.filter
def math(box: Box) -> SafeString:
    return mark_safe(mathml(box))  # every leaf is escaped there
