"""Piles, and the types that they share."""

from typing import Any

from django.db import models
from django.urls import reverse

from foundations.domain import pile as domain
from foundations.domain.errors import InputError, Problem
from foundations.domain.nearest import NearestBorings
from foundations.domain.schedule import Loads, NamedMake, ScheduleLine
from foundations.domain.text import Text, _
from foundations.models.boring import Boring
from foundations.models.record import EditableRecord


class PileType(EditableRecord):
    name = models.CharField(max_length=200)
    make = models.JSONField()  # the keys of the case's `pile` that do not depend on where it stands

    class Meta:
        default_related_name = "pile_types"
        ordering = ["name", "id"]
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="one_pile_type_of_a_name")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("pile-type", args=[self.pk])

    def to_domain(self) -> domain.PileMake:
        return domain.PileMake.parse(self.make)

    def validate(self) -> None:
        self.make = NamedMake.parse({**self.make, "name": self.name}).to_json()
        del self.make["name"]
        self.require_unique("name")


class Pile(EditableRecord):
    mark = models.CharField(max_length=200)
    pile_type = models.ForeignKey(PileType, models.RESTRICT)
    boring = models.ForeignKey(Boring, models.SET_NULL, null=True, blank=True)
    x_m = models.FloatField(null=True, blank=True)
    y_m = models.FloatField(null=True, blank=True)
    head_depth_m = models.FloatField(default=0)
    batter_deg = models.FloatField(default=0)
    friction_cut_m = models.FloatField(default=0)
    head_load_kn = models.FloatField(null=True, blank=True)
    short_term_load_kn = models.FloatField(null=True, blank=True)
    head_shear_kn = models.FloatField(null=True, blank=True)
    head_moment_kn_m = models.FloatField(null=True, blank=True)

    class Meta:
        default_related_name = "piles"
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["project", "mark"], name="one_pile_of_a_mark")]

    def __str__(self) -> str:
        return self.mark

    def get_absolute_url(self) -> str:
        return reverse("pile", args=[self.pk])

    @property
    def line(self) -> dict[str, Any]:
        """The fields of a `ScheduleLine` that have a value."""
        return {key: value for key in ScheduleLine.model_fields if (value := getattr(self, key)) is not None}

    def set_line(self, data: object) -> None:
        for key, value in ScheduleLine.parse(data):
            setattr(self, key, value)

    @property
    def loads(self) -> dict[str, float]:
        return {key: float(value) for key in Loads.model_fields if (value := getattr(self, key)) is not None}

    def to_case(self) -> dict[str, Any]:
        """The case's `pile`."""
        return {**self.pile_type.make, **{key: float(getattr(self, key)) for key in domain.Placement.model_fields}}

    def with_its_ground(self) -> dict[str, Any]:
        """The case's `pile`, and its `boring` if it has one."""
        return {"pile": self.to_case()} | ({"boring": self.boring.log} if self.boring else {})

    def to_domain(self) -> domain.Pile:
        return domain.Pile.parse(self.to_case())

    def require_fit(self) -> None:
        """The part of `validate` that needs no query, for those who save many piles at once."""
        self.set_line(self.line)
        pile = self.to_domain()
        if self.boring and self.boring.depth_m:
            try:
                pile.require_within(self.boring.depth_m)
            except InputError as error:
                raise InputError(Problem("pile_type", problem.message) for problem in error.problems) from None

    @property
    def misfit(self) -> Text | None:
        """Why it could not be placed as it now stands: its type or its log may have changed since."""
        try:
            self.require_fit()
        except InputError as error:
            return error.problems[0].message
        return None

    def take_nearest_boring(self) -> Text | None:
        """If it has a position and no boring. Returns what the user should know of the choice."""
        if self.boring_id is not None or self.x_m is None:
            return None
        borings = Boring.objects.filter(project_id=self.project_id).defer("log", "import_warnings")
        self.boring, note = NearestBorings(borings).choose(self.x_m, self.y_m)
        return note

    def validate(self) -> None:
        if self.pile_type_id is None:
            raise InputError.at("pile_type", _("A value is required."))
        self.require_same_project("pile_type", "boring")
        self.set_line(self.line)
        self.take_nearest_boring()
        self.require_fit()
        self.require_unique("mark")
