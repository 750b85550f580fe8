"""What people type about themselves."""

from typing import TYPE_CHECKING

from django.contrib.auth.forms import UserCreationForm

from foundations.models import User

if TYPE_CHECKING:
    _CreationForm = UserCreationForm[User]
else:
    _CreationForm = UserCreationForm


class NewAccountForm(_CreationForm):
    class Meta:
        model = User
        fields = ("username", "full_name", "email")
