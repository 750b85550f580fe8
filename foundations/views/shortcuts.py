"""What every page does first: find the project or the record, and check the reader's role."""

from typing import Any, TypeVar

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext

from foundations import editing
from foundations.access import Right, require
from foundations.domain.errors import InputError
from foundations.models import EditableRecord, Project, ProjectRecord, User

Record = TypeVar("Record", bound=ProjectRecord)
REFUSED = 422


class Request(HttpRequest):
    """The middleware lets only signed-in users reach a page."""

    user: User


def project_for(request: Request, project_id: int, right: Right = Right.VIEW) -> Project:
    project = get_object_or_404(Project.objects.visible_to(request.user), pk=project_id)
    require(request.user, project, right)
    return project


def record_for(
    request: Request, records: type[Record] | QuerySet[Record], record_id: int, right: Right = Right.VIEW
) -> Record:
    found: Any = records if isinstance(records, QuerySet) else records.objects
    record: Record = get_object_or_404(found.visible_to(request.user), pk=record_id)
    require(request.user, record.project, right)
    return record


def project_page(
    request: Request, project: Project, template: str, context: dict[str, Any], *, refused: bool = False
) -> HttpResponse:
    """Render a template that extends `project.html`. It gets `project`, `role`, `may.edit`, `may.check` and so on."""
    role = require(request.user, project, Right.VIEW)
    may = {right.name.lower(): role in right.value for right in Right}
    context = {"project": project, "role": role, "may": may, **context}
    return render(request, template, context, status=REFUSED if refused else 200)


def posted_to(request: HttpRequest, form_name: str) -> QueryDict | None:
    """For a page with several forms, each of which has a hidden field `form`."""
    return request.POST if request.POST.get("form") == form_name else None


def whole_number(typed: str | None) -> int | None:
    """An id or a version from a query or a form."""
    return int(typed) if typed and typed.isascii() and typed.isdigit() and len(typed) < 16 else None


def version_to_resend(request: Request, error: InputError) -> int | None:
    """After being told of someone else's edit, the user may save again and replace it."""
    theirs = error.version if isinstance(error, editing.StaleEditError) else None
    if theirs:
        messages.warning(
            request, gettext("Open this page in another tab to see their version. Saving again replaces it.")
        )
    return theirs or whole_number(request.POST.get("version"))


def flash_problems(request: HttpRequest, error: InputError) -> None:
    for problem in error.problems:
        messages.error(request, problem.message.translated(gettext))


def delete_and_leave(request: Request, record: EditableRecord, list_route: str) -> HttpResponse:
    name = str(record)
    try:
        editing.delete(record, request.user, version=whole_number(request.POST.get("version")))
    except InputError as error:
        flash_problems(request, error)
        return redirect(record)
    messages.success(request, gettext("Deleted “%(name)s”.") % {"name": name})
    return redirect(list_route, record.project_id)
