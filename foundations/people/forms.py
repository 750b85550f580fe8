"""The forms about people. They draw the fields; the functions beside them check what was typed."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from django import forms
from django.conf import settings
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.password_validation import password_validators_help_text_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from foundations.domain.errors import InputError
from foundations.middleware import time_zone_names
from foundations.models import Role, User

if TYPE_CHECKING:
    _CreationForm = UserCreationForm[User]
else:
    _CreationForm = UserCreationForm

BROWSERS_CHOICE = ("", _("As the browser"))


@contextmanager
def refusals_into(form: forms.Form) -> Iterator[None]:
    """Shows an `InputError` at the form's fields."""
    try:
        yield
    except InputError as error:
        for problem in error.problems:
            form.add_error(problem.path if problem.path in form.fields else None, problem.message.translated(gettext))


def _password(label: Any, autocomplete: str, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(label=label, strip=False, widget=widget, **options)


def _time_zones() -> list[tuple[str, Any]]:
    return [BROWSERS_CHOICE, *((name, name) for name in sorted(time_zone_names()))]


class NewAccountForm(_CreationForm):
    class Meta:
        model = User
        fields = ("username", "full_name", "email")


class MemberForm(forms.Form):
    username = forms.CharField(label=_("Username"), help_text=_("It stands on their account page."))
    role = forms.ChoiceField(label=_("Role"), choices=Role.choices, initial=Role.ENGINEER)


class EmailForm(forms.Form):
    email = forms.EmailField(label=_("Email"))


class InvitationForm(EmailForm):
    role = forms.ChoiceField(label=_("Role"), choices=Role.choices, initial=Role.ENGINEER)


class DetailsForm(forms.Form):
    full_name = forms.CharField(label=_("Full name"), required=False, help_text=_("As it stands on a sign-off."))
    language = forms.ChoiceField(label=_("Language"), choices=[BROWSERS_CHOICE, *settings.LANGUAGES], required=False)
    time_zone = forms.ChoiceField(label=_("Time zone"), choices=_time_zones, required=False)
    force_unit = forms.ChoiceField(label=_("Show forces in"), choices=[("kN", "kN"), ("tf", "tf")])
    email = forms.EmailField(label=_("Email"), required=False)
    password = _password(_("Password"), "new-password", required=False, help_text=_("Needed only to change the email."))


class PasswordForm(forms.Form):
    password = _password(_("Present password"), "current-password")
    new_password = _password(_("New password"), "new-password", help_text=password_validators_help_text_html())
    again = _password(_("New password again"), "new-password")

    def clean(self) -> None:
        if self.cleaned_data.pop("again", None) != self.cleaned_data.get("new_password") and not self.errors:
            self.add_error("again", _("The two new passwords differ."))


class TokenForm(forms.Form):
    name = forms.CharField(label=_("Name"), help_text=_("Which program will use it."))
    days = forms.IntegerField(label=_("Days until it expires"), required=False, help_text=_("Empty: it never does."))
    read_only = forms.BooleanField(label=_("Read only"), required=False)
