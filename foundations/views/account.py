"""The user's own account."""

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.forms import model_to_dict
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from foundations.people import account
from foundations.people.forms import DetailsForm, PasswordForm, TokenForm, refusals_into
from foundations.views.shortcuts import REFUSED, Request, posted_to


@never_cache
@sensitive_post_parameters()
def account_page(request: Request) -> HttpResponse:
    user, new_token = request.user, None
    stored = model_to_dict(user, fields=DetailsForm.base_fields, exclude=["password"])
    details = DetailsForm(posted_to(request, "details"), initial=stored, auto_id="details-%s")
    password = PasswordForm(posted_to(request, "password"), auto_id="password-%s")
    token = TokenForm(posted_to(request, "token"), auto_id="token-%s")
    if details.is_valid():
        with refusals_into(details):
            account.change_details(user, details.cleaned_data)
            messages.success(request, _("Saved."))
            return redirect("account")
    if password.is_valid():
        with refusals_into(password):
            account.change_password(user, password.cleaned_data)
            update_session_auth_hash(request, user)
            messages.success(request, _("Your password is changed, and your other browsers are signed out."))
            return redirect("account")
    if token.is_valid():
        with refusals_into(token):
            new_token = account.make_token(user, token.cleaned_data)
            token = TokenForm(auto_id="token-%s")
    context = {
        "details_form": details,
        "password_form": password,
        "token_form": token,
        "tokens": user.api_tokens.all(),
        "new_token": new_token,
        "now": timezone.now(),
    }
    refused = details.errors or password.errors or token.errors
    return render(request, "people/account.html", context, status=REFUSED if refused else 200)


@require_POST
def revoke_token(request: Request, token_id: int) -> HttpResponse:
    token = get_object_or_404(request.user.api_tokens, pk=token_id)
    token.delete()
    messages.success(request, _("Revoked the token “%(name)s”.") % {"name": token.name})
    return redirect("account")


urlpatterns = [
    path("account/", account_page, name="account"),
    path("account/tokens/<int:token_id>/revoke/", revoke_token, name="revoke-token"),
]
