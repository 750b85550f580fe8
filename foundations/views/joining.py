"""The one-time links that make an account: the first admin's, and invitations."""

from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.cache import never_cache

from foundations.people import first_admin
from foundations.people.forms import NewAccountForm
from foundations.views.shortcuts import REFUSED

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


def dead_link(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/dead_link.html", status=404)


urlpatterns = [
    path("setup/<str:secret>/", set_up, name="first-admin"),
]
