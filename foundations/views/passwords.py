"""Forgotten passwords, and the page for those who are locked out."""

from typing import Any

from axes.utils import reset as lift_lockout
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import PasswordResetConfirmView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse_lazy
from django.utils.translation import gettext as _

from foundations.people import mail, site_accounts
from foundations.people.forms import EmailForm
from foundations.views.joining import dead_link
from foundations.views.shortcuts import REFUSED


@login_not_required
def forgot_password(request: HttpRequest) -> HttpResponse:
    form = EmailForm(request.POST if request.method == "POST" else None)
    if mail.is_set_up() and form.is_valid():
        site_accounts.mail_reset_links(form.cleaned_data["email"], mail.site_address(request))
        messages.success(request, _("If an account has this address, a link is on its way to it."))
        return redirect("sign-in")
    context = {"form": form, "mail_is_set_up": mail.is_set_up()}
    return render(request, "accounts/forgot_password.html", context, status=REFUSED if form.errors else 200)


class ResetPassword(PasswordResetConfirmView):
    template_name = "accounts/reset_password.html"
    success_url = reverse_lazy("sign-in")

    def form_valid(self, form: Any) -> HttpResponse:
        lift_lockout(username=form.user.username)
        messages.success(self.request, _("Your password is set. Sign in with it."))
        return super().form_valid(form)

    def render_to_response(self, context: dict[str, Any], **options: Any) -> HttpResponse:
        if not context["validlink"]:
            return dead_link(self.request)
        return super().render_to_response(context, status=REFUSED if context["form"].errors else 200)


def locked_out(request: HttpRequest, *_details: object) -> HttpResponse:
    wait_s = int(settings.AXES_COOLOFF_TIME.total_seconds())
    response = render(request, "accounts/locked_out.html", {"minutes": wait_s // 60}, status=429)
    response["Retry-After"] = wait_s
    return response


urlpatterns = [
    path("password/forgotten/", forgot_password, name="forgot-password"),
    path("password/reset/<uidb64>/<token>/", ResetPassword.as_view(), name="reset-password"),
]
