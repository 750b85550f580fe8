"""Every account of the site, for site admins."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from foundations.access import require_site_admin
from foundations.domain.errors import InputError
from foundations.models import Project, User
from foundations.people import mail, members, site_accounts
from foundations.views.shortcuts import Request, flash_problems

ACCOUNTS_A_PAGE = 100


def account_list(request: Request) -> HttpResponse:
    require_site_admin(request.user)
    sought = request.GET.get("q", "").replace("\0", "").strip()[:150]
    matches = Q(username__icontains=sought) | Q(full_name__icontains=sought) | Q(email__icontains=sought)
    page = Paginator(User.objects.filter(matches).order_by("username"), ACCOUNTS_A_PAGE)
    context = {"page": page.get_page(request.GET.get("page")), "q": sought}
    return render(request, "people/accounts.html", context | {"orphans": members.projects_without_an_admin()})


@require_POST
def set_standing(request: Request, user_id: int) -> HttpResponse:
    keys = site_accounts.StandingInput.model_fields
    changes = {key: request.POST[key] == "true" for key in keys if key in request.POST}
    try:
        site_accounts.set_standing(_found(request, User, user_id), request.user, changes)
        messages.success(request, _("Saved."))
    except InputError as error:
        flash_problems(request, error)
    return redirect("accounts")


@never_cache
@require_POST
def reset_link(request: Request, user_id: int) -> HttpResponse:
    person = _found(request, User, user_id)
    try:
        link = site_accounts.reset_link_for(person, request.user, mail.site_address(request))
    except InputError as error:
        flash_problems(request, error)
        return redirect("accounts")
    return render(request, "people/reset_link.html", {"person": person, "link": link})


@require_POST
def appoint_admin(request: Request, project_id: int) -> HttpResponse:
    project = _found(request, Project, project_id)
    try:
        members.appoint_admin(project, request.user, {"username": request.POST.get("username", "")})
        messages.success(request, _("Saved."))
    except InputError as error:
        flash_problems(request, error)
    return redirect("accounts")


def _found(request: Request, model: type[User | Project], pk: int) -> Any:
    require_site_admin(request.user)  # first, so that others do not learn which ids exist
    return get_object_or_404(model, pk=pk)


urlpatterns = [
    path("accounts/", account_list, name="accounts"),
    path("accounts/<int:user_id>/standing/", set_standing, name="set-standing"),
    path("accounts/<int:user_id>/reset-link/", reset_link, name="reset-link"),
    path("accounts/projects/<int:project_id>/admin/", appoint_admin, name="appoint-admin"),
]
