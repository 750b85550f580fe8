"""`account/` and `tokens/` for the caller, and `accounts/` for site admins."""

from typing import Any

from django.db.models import QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from typing_extensions import TypedDict

from foundations.access import require_site_admin
from foundations.api.base import Routes, merge_patch
from foundations.api.typed import gives, takes
from foundations.api.wire import body
from foundations.domain.hashing import sha256_of_text
from foundations.models import ApiToken, Project, User
from foundations.people import account, mail, members, site_accounts

DETAILS = ("full_name", "email", "language", "time_zone", "force_unit")


class AccountSerializer(serializers.ModelSerializer[User]):
    email = serializers.CharField(read_only=True)
    is_site_admin = serializers.BooleanField(source="is_superuser", read_only=True)

    class Meta:
        model = User
        fields = read_only_fields = ("id", "username", *DETAILS, "is_active", "is_site_admin", "last_login")


class OwnAccountRoutes(Routes):
    """The caller's account."""

    serializer_class = AccountSerializer

    def retrieve(self, request: Request) -> Response:
        return Response(self.get_serializer(self.actor).data)

    @extend_schema(request=takes(account.AccountInput))
    def partial_update(self, request: Request) -> Response:
        """Keys that are left out stay as they are."""
        stored = {key: getattr(self.actor, key) for key in DETAILS}
        account.change_details(self.actor, merge_patch(stored, body(request)))
        return self.retrieve(request)

    @extend_schema(request=takes(account.PasswordInput), responses={204: None})
    def password(self, request: Request) -> Response:
        """Change the password. Browsers are signed out, and tokens go on working."""
        account.change_password(self.actor, body(request))
        return Response(status=status.HTTP_204_NO_CONTENT)


class TokenSerializer(serializers.ModelSerializer[ApiToken]):
    class Meta:
        model = ApiToken
        fields: tuple[str, ...] = ("id", "name", "read_only", "created_at", "expires_at", "last_used_at")
        read_only_fields = fields


class NewTokenSerializer(TokenSerializer):
    token = serializers.SerializerMethodField(help_text="Its only copy.")

    class Meta(TokenSerializer.Meta):
        fields = (*TokenSerializer.Meta.fields, "token")

    def get_token(self, stored: ApiToken) -> str:
        return str(self.context["text"])


class TokenRoutes(mixins.ListModelMixin, mixins.DestroyModelMixin, Routes):
    """The caller's API tokens."""

    queryset = ApiToken.objects.all()
    serializer_class = TokenSerializer

    def get_queryset(self) -> QuerySet[Any]:
        return super().get_queryset().filter(user_id=self.request.user.pk or 0)

    @extend_schema(request=takes(account.TokenInput), responses={201: NewTokenSerializer})
    def create(self, request: Request) -> Response:
        """The new token expires no later than the one that asks for it."""
        assert isinstance(request.auth, ApiToken)
        text = account.make_token(self.actor, body(request), parent=request.auth)
        stored = ApiToken.objects.get(sha256=sha256_of_text(text))
        return Response(NewTokenSerializer(stored, context={"text": text}).data, status.HTTP_201_CREATED)


class SiteAdminRoutes(mixins.ListModelMixin, Routes):
    def check_permissions(self, request: Request) -> None:
        super().check_permissions(request)
        require_site_admin(self.actor)


class ResetLink(TypedDict):
    link: str


class SiteAccountRoutes(mixins.RetrieveModelMixin, SiteAdminRoutes):
    """Every account. For site admins."""

    queryset = User.objects.order_by("id")
    serializer_class = AccountSerializer

    @extend_schema(request=takes(site_accounts.StandingInput))
    def partial_update(self, request: Request, pk: int) -> Response:
        """Deactivate or restore someone else's account, or make them a site admin."""
        user = self.get_object()
        site_accounts.set_standing(user, self.actor, body(request))
        return Response(self.get_serializer(user).data)

    @extend_schema(request=None, responses=gives(ResetLink))
    @action(["POST"], detail=True, url_path="reset-link")
    def reset_link(self, request: Request, pk: int) -> Response:
        """A link that sets a new password. It works once, for a day."""
        link = site_accounts.reset_link_for(self.get_object(), self.actor, mail.site_address(request))
        return Response({"link": link})


class ProjectNameSerializer(serializers.ModelSerializer[Project]):
    class Meta:
        model = Project
        fields = read_only_fields = ("id", "name")


class OrphanRoutes(SiteAdminRoutes):
    """The projects whose admins have all been deactivated. For site admins."""

    queryset = members.projects_without_an_admin()
    serializer_class = ProjectNameSerializer

    @extend_schema(request=takes(members.UsernameInput), responses={204: None})
    @action(["POST"], detail=True)
    def appoint(self, request: Request, pk: int) -> Response:
        """Make someone its admin."""
        members.appoint_admin(self.get_object(), self.actor, body(request))
        return Response(status=status.HTTP_204_NO_CONTENT)


ROUTES = {"tokens": TokenRoutes, "accounts": SiteAccountRoutes, "accounts/projects-without-admin": OrphanRoutes}
urlpatterns = [
    path("account/", OwnAccountRoutes.as_view({"get": "retrieve", "patch": "partial_update"}), name="account"),
    path("account/password/", OwnAccountRoutes.as_view({"post": "password"}), name="password"),
]
