"""A project's own load-transfer curves, kept under a name."""

import json

from django.db import models
from django.urls import reverse

from calculations.methods.settlement.custom_curves import CurveSet
from calculations.models.calculation import Calculation
from foundations.domain.errors import InputError
from foundations.domain.text import _
from foundations.models import EditableRecord


class ProjectCurveSet(EditableRecord):
    """`constants` is the option `curve_set`. A calculation takes a copy, so a later edit here changes none."""

    constants = models.JSONField()
    name = models.CharField(max_length=200)  # a copy from `constants`
    source = models.ForeignKey(Calculation, models.SET_NULL, null=True, blank=True)

    class Meta:
        default_related_name = "curve_sets"
        ordering = ["name", "id"]
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="one_curve_set_of_a_name")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("curve-set", args=[self.pk])

    @property
    def constants_json(self) -> str:
        return json.dumps(self.constants)

    def validate(self) -> None:
        curves = CurveSet.parse(self.constants)
        self.name = curves.name.strip()
        if not self.name:
            raise InputError.at("name", _("A value is required."))
        if not curves.groups:
            raise InputError.at("groups", _("Give at least one curve."))
        self.constants = curves.to_json() | {"name": self.name}
        self.require_same_project("source")
        self.require_unique("name")
