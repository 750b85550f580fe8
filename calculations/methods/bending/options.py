"""The options that every bending method has."""

from typing import Any

from calculations.solvers.beam import HOLDS_DEFLECTION, End
from foundations.domain.schema import Model, choice, number
from foundations.domain.text import Text, _

END_LABELS: dict[End, Text] = {
    "free": _("Free"),
    "hinged": _("Hinged: held in place, free to turn"),
    "fixed": _("Fixed: held in place, cannot turn"),
    "no-rotation": _("No rotation: free to move, cannot turn"),
}


def head_field(default: End, hint: Text | None = None) -> Any:
    return choice(_("Head condition"), END_LABELS, default=default, hint=hint)


def tip_field(default: End) -> Any:
    return choice(_("Tip condition"), END_LABELS, default=default)


def load_width_field() -> Any:
    hint = _("The ground presses on this many pile diameters.")
    return number(_("Load width factor"), default=3.0, ge=0, le=20, hint=hint)


class BeamOptions(Model):
    head: End = head_field("hinged")
    tip: End = tip_field("hinged")
    head_displacement_mm: float = number(
        _("Head displacement"),
        "mm",
        default=0.0,
        ge=-5000,
        le=5000,
        when={"head": HOLDS_DEFLECTION},
        hint=_("Across the pile's axis, positive in the direction of the load."),
    )
    head_load_kn: float | None = number(
        _("Head load"), "kN", default=None, ge=-1e6, le=1e6, hint=_("Along the axis. It enters only the stress check.")
    )
    drag_force_kn: float = number(
        _("Drag force"),
        "kN",
        default=0.0,
        ge=0,
        le=1e6,
        hint=_("From a downdrag calculation. The stress check adds it to the head load."),
    )
    deflection_limit_mm: float | None = number(
        _("Deflection limit"), "mm", default=None, ge=0.01, le=5000, hint=_("Empty means no check.")
    )
    kh_kn_m3: float | None = number(
        _("Lateral subgrade modulus kh"),
        "kN/m³",
        default=None,
        ge=1,
        le=1e8,
        advanced=True,
        hint=_("Replaces the kh of every layer, as with a value from a lateral load test."),
    )
    elements: int = number(_("Least number of elements"), default=200, ge=20, le=2000, advanced=True)
