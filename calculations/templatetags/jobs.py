from django import template

from calculations.jobs import doorbell

register = template.Library()
register.simple_tag(doorbell.broker_is_down)
