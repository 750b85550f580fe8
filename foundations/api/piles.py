"""`pile-types/` and `piles/`."""

from django_filters import CharFilter
from rest_framework import serializers

from foundations.api.base import EditableRoutes, Id, InProject, related
from foundations.api.filters import EditableFilters, IdFilter
from foundations.api.typed import json_field
from foundations.domain.pile import PileMake
from foundations.domain.schedule import Named, ScheduleLine
from foundations.models import Boring, Pile, PileType


class PileTypeInput(Named, InProject):
    make: PileMake


class PileTypeRecordSerializer(serializers.ModelSerializer[PileType]):
    make = json_field(PileMake)

    class Meta:
        model = PileType
        fields = read_only_fields = ("id", "project", "name", "make", "version", "created_at", "updated_at")


class PileTypeRoutes(EditableRoutes):
    """The sections and construction that many piles share."""

    queryset = PileType.objects.order_by("id")
    serializer_class = PileTypeRecordSerializer
    input_type = PileTypeInput

    def fill(self, record: PileType, given: PileTypeInput) -> None:
        record.name, record.make = given.name, given.make.to_json()


class PileInput(ScheduleLine, InProject):
    pile_type: Id
    boring: Id | None = None


class PileRecordSerializer(serializers.ModelSerializer[Pile]):
    class Meta:
        model = Pile
        fields = read_only_fields = ("id", *PileInput.model_fields, "version", "created_at", "updated_at")


class PileFilters(EditableFilters):
    mark = CharFilter()
    pile_type = IdFilter("pile_type_id")
    boring = IdFilter("boring_id")


class PileRoutes(EditableRoutes):
    """A pile: its mark, position, type, boring and loads."""

    queryset = Pile.objects.all()
    serializer_class = PileRecordSerializer
    filterset_class = PileFilters
    input_type = PileInput

    def fill(self, record: Pile, given: PileInput) -> None:
        record.set_line(given.model_dump(include=set(ScheduleLine.model_fields)))
        record.pile_type = related(PileType, record.project, given.pile_type, "pile_type")
        record.boring = related(Boring, record.project, given.boring, "boring")


ROUTES = {"pile-types": PileTypeRoutes, "piles": PileRoutes}
