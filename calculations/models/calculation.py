"""A calculation: a pile or a boring, a method, and options."""

from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext

from calculations.methods import get_method
from calculations.methods.core.method import Method
from foundations.domain.errors import InputError, Problem
from foundations.domain.schema import Model, words
from foundations.domain.text import Text, _
from foundations.models import Boring, EditableRecord, Pile


class Labelled(Model):
    label: str = words(_("Label"), 200, default="", hint=_("Tells apart two calculations of one method on one pile."))


class Calculation(EditableRecord):
    class Origin(models.TextChoices):
        HAND = "hand"
        SITE = "site"  # the site run made it, and sets its options
        ADJUSTED = "adjusted"  # the site run made it, and someone has edited it since

    method = models.CharField(max_length=60)
    options = models.JSONField(default=dict, blank=True)
    label = models.CharField(max_length=200, blank=True)
    pile = models.ForeignKey(Pile, models.SET_NULL, null=True, blank=True)
    boring = models.ForeignKey(Boring, models.SET_NULL, null=True, blank=True)  # only where there is no pile
    subject = models.CharField(max_length=200, blank=True)  # the pile's or boring's name, which outlives them
    uses_layout = models.BooleanField(default=False)  # the option `neighbours` comes from the piles' positions
    origin = models.CharField(max_length=10, choices=Origin, default=Origin.HAND)

    # The outcome of the last run. Only jobs write these, and they do not raise the version.
    latest = models.ForeignKey("Revision", models.SET_NULL, null=True, blank=True, related_name="+")
    refusal = models.JSONField(default=list, blank=True)  # as `Problem.to_data` gives them
    job = models.ForeignKey("Job", models.SET_NULL, null=True, blank=True)

    class Meta:
        default_related_name = "calculations"
        ordering = ["id"]

    def __str__(self) -> str:
        return " · ".join(part for part in (self.subject, self.method, self.label) if part)

    def get_absolute_url(self) -> str:
        return reverse("calculation", args=[self.pk])

    @property
    def definition(self) -> Method[Any]:
        return get_method(self.method)

    @property
    def title(self) -> str:
        """In the reader's language."""
        parts = (self.subject_name, self.definition.title.translated(gettext), self.label)
        return " · ".join(part for part in parts if part)

    @property
    def name_in_history(self) -> Text:
        """The title, to be read later in any language."""
        parts = {"subject": self.subject, "method": self.definition.title, "label": self.label}
        return Text(" · ".join(f"{{{key}}}" for key, part in parts.items() if part), parts)

    @property
    def subject_name(self) -> str:
        return str(self.pile or self.boring or self.subject)

    @property
    def lost_subject(self) -> Text | None:
        """Says so if its pile or boring has been deleted."""
        if self.pile_id or self.boring_id or not self.subject:
            return None
        return _("“{name}”, which this calculation was made for, has been deleted.", name=self.subject)

    @property
    def ground(self) -> Boring | None:
        return self.pile.boring if self.pile else self.boring

    @property
    def problems(self) -> list[Problem]:
        return [Problem.from_data(data) for data in self.refusal]

    def validate(self) -> None:
        get_method(self.method)
        Labelled.parse({"label": self.label})
        self.require_same_project("pile", "boring")
        if self.pile and self.boring:
            raise InputError.at("boring", _("A calculation on a pile takes the pile's boring. Leave this empty."))
        self.subject = str(self.pile or self.boring or "")
        if self.pk:  # a job may have finished since this was loaded
            self.refresh_from_db(fields=["latest", "refusal", "job"])
            self._note_adjustment()

    def _note_adjustment(self) -> None:
        stored = Calculation.objects.filter(pk=self.pk).exclude(origin=self.Origin.HAND).first()
        if stored is None:
            return
        if (stored.method, stored.pile_id) != (self.method, self.pile_id):
            self.origin = self.Origin.HAND
        elif (stored.options, stored.uses_layout) != (self.options, self.uses_layout):
            self.origin = self.Origin.ADJUSTED
        else:
            self.origin = stored.origin
