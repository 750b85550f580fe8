"""`projects/`, and each project's history."""

from typing import Any

from django.db import transaction
from django.db.models import OuterRef, QuerySet, Subquery
from django.utils.translation import gettext
from django_filters import CharFilter, ChoiceFilter
from rest_framework import mixins, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from foundations import editing
from foundations.access import Right, require
from foundations.api.base import ProjectPartRoutes, RecordRoutes
from foundations.api.etags import version_to_match
from foundations.api.filters import DateFilters, IdFilter, TimeFilter
from foundations.api.typed import json_field
from foundations.api.wire import body
from foundations.models import Event, Member, Project, Role


class ProjectSerializer(serializers.ModelSerializer[Project]):
    role = serializers.ChoiceField(Role.values, read_only=True, help_text="The caller's.")

    class Meta:
        model = Project
        fields = read_only_fields = (
            *("id", *editing.ProjectSettings.model_fields, "role"),
            *("version", "created_at", "updated_at"),
        )


class ProjectFilters(DateFilters):
    project = IdFilter("id")
    name = CharFilter()
    state = ChoiceFilter(choices=[("active", "active"), ("archived", "archived")], method="by_state")
    changed_since = TimeFilter("updated_at", "gte", help_text="Made or changed at or after this date or time.")

    def by_state(self, found: QuerySet[Project], name: str, state: str) -> QuerySet[Project]:
        return found.filter(is_archived=state == "archived")


class ProjectRoutes(RecordRoutes):
    """The caller's projects. Whoever makes one is its admin. A project is archived, never deleted."""

    queryset = Project.objects.order_by("id")
    serializer_class = ProjectSerializer
    filterset_class = ProjectFilters
    input_type = editing.ProjectSettings

    def get_queryset(self) -> QuerySet[Any]:
        own = Member.objects.filter(project=OuterRef("pk"), user_id=self.request.user.pk or 0)
        projects: QuerySet[Any] = super().get_queryset().annotate(role=Subquery(own.values("role")[:1]))
        return projects

    def create(self, request: Request) -> Response:
        project = editing.create_project(self.actor, self.sent_for(self.input_type, {}))
        return self.show(project.pk, status.HTTP_201_CREATED)

    def update(self, request: Request, pk: int) -> Response:
        project = self.get_object()
        require(self.actor, project, Right.MANAGE)
        body(request)  # a slow upload must not hold the lock
        with transaction.atomic():
            project.lock()
            project.refresh_from_db()
            settings = self.sent_for(self.input_type, self.get_serializer(project).data)
            editing.change_project(project, self.actor, settings, version=version_to_match(request, project.version))
            return self.show(pk)

    def partial_update(self, request: Request, pk: int) -> Response:
        return self.update(request, pk)


class EventSerializer(serializers.ModelSerializer[Event]):
    text = serializers.SerializerMethodField(help_text="`message`, in the reader's language.")
    message = json_field(dict[str, Any])
    data = json_field(dict[str, Any])

    class Meta:
        model = Event
        fields = read_only_fields = (
            *("sequence", "created_at", "actor_id", "actor_name", "verb", "text", "message", "data"),
            *("previous_sha256", "sha256"),
        )

    def get_text(self, event: Event) -> str:
        return event.text.translated(gettext)


class EventFilters(DateFilters):
    after = IdFilter("sequence", "gt", help_text="Only the events after the one with this `sequence`.")
    verb = CharFilter(lookup_expr="startswith", help_text="Such as `submission.approved`, or `boring` for all of its.")


class EventRoutes(mixins.ListModelMixin, ProjectPartRoutes):
    """The project's history, oldest first. Each event holds the hash of the one before."""

    queryset = Event.objects.all()
    serializer_class = EventSerializer
    filterset_class = EventFilters


ROUTES = {"projects": ProjectRoutes, "projects/<int:project_id>/events": EventRoutes}
