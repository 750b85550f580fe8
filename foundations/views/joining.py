"""The one-time links that make an account: the first admin's, and invitations."""

from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.cache import never_cache

from foundations.domain.errors import InputError
from foundations.models import User
from foundations.people import first_admin, invitations
from foundations.people.forms import NewAccountForm
from foundations.views.shortcuts import REFUSED, flash_problems

PASSWORD_BACKEND = "django.contrib.auth.backends.ModelBackend"


@login_not_required
@never_cache
def set_up(request: HttpRequest, secret: str) -> HttpResponse:
    if not first_admin.link_is_good(secret):
        return dead_link(request)
    form = NewAccountForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        user = form.save(commit=False)
        first_admin.make_first_admin(user)
        login(request, user, PASSWORD_BACKEND)
        return redirect("projects")
    return render(request, "accounts/first_admin.html", {"form": form}, status=REFUSED if form.errors else 200)


@login_not_required
@never_cache
def accept_invitation(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = invitations.find(secret)
    if invitation is None:
        return dead_link(request)
    is_new = not isinstance(request.user, User)
    form = NewAccountForm(
        request.POST if is_new and request.method == "POST" else None, initial={"email": invitation.email}
    )
    if request.method == "POST" and (form.is_valid() or not is_new):
        user = request.user if isinstance(request.user, User) else form.save(commit=False)
        try:
            invitations.accept(invitation, user)
        except InputError as error:
            flash_problems(request, error)
        if is_new:
            login(request, user, PASSWORD_BACKEND)
        return redirect(invitation.project)
    context = {"invitation": invitation, "form": form}
    return render(request, "accounts/invitation.html", context, status=REFUSED if form.errors else 200)


def dead_link(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/dead_link.html", status=404)


urlpatterns = [
    path("setup/<str:secret>/", set_up, name="first-admin"),
    path("join/<str:secret>/", accept_invitation, name="invitation"),
]
