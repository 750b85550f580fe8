"""`calculations/`."""

from functools import cached_property
from typing import Any, Literal, get_args

from django.db.models import QuerySet
from django.utils.translation import gettext
from django_filters import ChoiceFilter
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_view
from pydantic import Field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calculations.api.case_types import any_calculation, any_case
from calculations.api.jobs import JobSerializer, accepted
from calculations.cases import Cases, with_inputs
from calculations.jobs import queue
from calculations.methods import all_methods
from calculations.methods.core.registry import parse_case
from calculations.methods.core.result import Scalar
from calculations.models import Calculation
from calculations.models.calculation import Labelled
from foundations.access import Right
from foundations.api.base import EditableRoutes, Id, InProject, related
from foundations.api.errors import Error
from foundations.api.filters import EditableFilters, FlagFilter, IdFilter
from foundations.api.typed import gives, json_field, takes, typed
from foundations.api.wire import body
from foundations.domain.errors import InputError, Problem, refuse_if_any
from foundations.domain.text import _
from foundations.models import Boring, Pile

State = Literal["waiting", "refused", "out-of-date", "current"]
MOST_IN_A_RUN = 30_000


def state_of(calculation: Calculation, cases: Cases) -> State:
    if calculation.job and calculation.job.is_open:
        return "waiting"
    if cases.is_current(calculation):
        return "current"
    return "refused" if calculation.refusal else "out-of-date"


class CalculationInput(Labelled, InProject):
    method: str
    pile: Id | None = None
    boring: Id | None = Field(None, description="Only for a calculation that has no pile.")
    options: dict[str, Any] = {}
    uses_layout: bool = Field(False, strict=True, description="Take the option `neighbours` from the piles' positions.")


class RunInput(InProject):
    calculations: tuple[Id, ...] | None = Field(None, max_length=MOST_IN_A_RUN, description="All, if left out.")


class CalculationSerializer(serializers.ModelSerializer[Calculation]):
    subject = serializers.CharField(source="subject_name", read_only=True, allow_blank=True)
    options = json_field(dict[str, Any])
    state = serializers.SerializerMethodField()
    out_of_date = serializers.SerializerMethodField(help_text="No revision answers the inputs as they are now.")
    latest_revision = serializers.IntegerField(source="latest_id", read_only=True, allow_null=True)
    summary = json_field(dict[str, Scalar] | None, source="latest.summary", default=None)
    errors = serializers.SerializerMethodField(help_text="Why the last run was refused.")  # type: ignore[assignment]

    class Meta:
        model = Calculation
        fields = read_only_fields = (
            *("id", *CalculationInput.model_fields, "subject", "state", "out_of_date", "latest_revision", "summary"),
            *("errors", "job", "version", "created_at", "updated_at"),
        )

    @cached_property
    def cases(self) -> Cases:
        return Cases()

    def get_state(self, calculation: Calculation) -> State:
        return state_of(calculation, self.cases)

    def get_out_of_date(self, calculation: Calculation) -> bool:
        return not self.cases.is_current(calculation)

    @extend_schema_field(typed(list[Error]))
    def get_errors(self, calculation: Calculation) -> list[dict[str, str]]:
        return [problem.to_json(gettext) for problem in calculation.problems]


class CalculationFilters(EditableFilters):
    pile = IdFilter("pile_id")
    job = IdFilter("job_id", help_text="The job that last ran it.")
    method = ChoiceFilter(choices=[(name, name) for name in all_methods()])
    # These come last, since they look at each calculation that is left.
    state = ChoiceFilter(choices=[(state, state) for state in get_args(State)], method="by_state")
    out_of_date = FlagFilter(method="by_being_out_of_date")

    def by_state(self, found: QuerySet[Calculation], name: str, state: State) -> QuerySet[Calculation]:
        cases = Cases()
        return found.filter(pk__in=[each.pk for each in found.iterator() if state_of(each, cases) == state])

    def by_being_out_of_date(self, found: QuerySet[Calculation], name: str, wanted: bool) -> QuerySet[Calculation]:
        cases = Cases()
        return found.filter(pk__in=[each.pk for each in found.iterator() if cases.is_current(each) != wanted])


_typed_by_method = extend_schema(request=takes(any_calculation(CalculationInput)))


@extend_schema_view(create=_typed_by_method, update=_typed_by_method)
class CalculationRoutes(EditableRoutes):
    """A pile or a boring, a method, and options. Saving one also queues its run, as the job `job`."""

    queryset = with_inputs(Calculation.objects.all())
    serializer_class = CalculationSerializer
    filterset_class = CalculationFilters
    input_type = CalculationInput

    def fill(self, record: Calculation, given: CalculationInput) -> None:
        if record.pk:  # its revisions, and the approvals of them, must stay about one thing
            settled = {"method": record.method, "pile": record.pile_id, "boring": record.boring_id}
            refuse_if_any(
                Problem(key, _("This cannot change. Make a new calculation."))
                for key, value in settled.items()
                if value and getattr(given, key) != value
            )
        if given.uses_layout and given.options.get("neighbours", []) != []:
            raise InputError.at("options.neighbours", _("Leave this out, since the piles' positions give it."))
        record.method, record.options = given.method, given.options
        record.label, record.uses_layout = given.label, given.uses_layout
        record.pile = related(Pile, record.project, given.pile, "pile")
        record.boring = related(Boring, record.project, given.boring, "boring")

    def store(self, record: Calculation, version: int | None) -> None:
        queue.save_and_run(record, self.actor, version=version)

    @extend_schema(responses=gives(any_case()))
    @action(["GET"], detail=True)
    def case(self, request: Request, pk: int) -> Response:
        """The case that a run would compute now."""
        return Response(parse_case(Cases().case(self.get_object())).to_json())

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(["POST"], detail=True)
    def run(self, request: Request, pk: int) -> Response:
        """Queue a run. It makes a revision only if the inputs or the engine have changed."""
        return accepted(queue.queue(self.get_object().project, self.actor, [pk]))

    @extend_schema(operation_id="calculations_run_many", request=takes(RunInput), responses={202: JobSerializer})
    @action(["POST"], detail=False, url_path="run")
    def run_many(self, request: Request) -> Response:
        """Queue many of a project's calculations as one job. Those that are current are left as they are."""
        given = RunInput.parse(body(request))
        project = self.project_named(given.project, Right.EDIT)
        present = set(project.calculations.values_list("pk", flat=True))
        chosen = present if given.calculations is None else set(given.calculations)
        if missing := sorted(chosen - present):
            raise InputError.at("calculations", _("The project has no calculation {ids}.", ids=missing[:5]))
        return accepted(queue.queue(project, self.actor, sorted(chosen)))


ROUTES = {"calculations": CalculationRoutes}
