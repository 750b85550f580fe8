"""A project's members and invitations."""

from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from foundations.access import Right
from foundations.api.base import ProjectPartRoutes
from foundations.api.typed import takes
from foundations.api.wire import body
from foundations.models import Invitation, Member
from foundations.people import invitations, mail, members


class MemberSerializer(serializers.ModelSerializer[Member]):
    username = serializers.CharField(source="user.username", read_only=True)
    full_name = serializers.CharField(source="user.full_name", read_only=True)
    is_active = serializers.BooleanField(source="user.is_active", read_only=True)

    class Meta:
        model = Member
        fields = read_only_fields = ("id", "user", "username", "full_name", "is_active", "role")


class MemberRoutes(mixins.ListModelMixin, mixins.RetrieveModelMixin, ProjectPartRoutes):
    """Who is in the project. Admins change it, anyone may leave, and the project keeps an admin."""

    queryset = Member.objects.select_related("user")
    serializer_class = MemberSerializer

    @extend_schema(request=takes(members.MemberInput))
    def create(self, request: Request, project_id: int) -> Response:
        member = members.add(self.project, self.actor, body(request))
        return Response(self.get_serializer(member).data, status.HTTP_201_CREATED)

    @extend_schema(request=takes(members.RoleInput))
    def partial_update(self, request: Request, project_id: int, pk: int) -> Response:
        member = self.get_object()
        members.set_role(member, self.actor, body(request))
        return Response(self.get_serializer(member).data)

    def destroy(self, request: Request, project_id: int, pk: int) -> Response:
        members.remove(self.get_object(), self.actor)
        return Response(status=status.HTTP_204_NO_CONTENT)


class InvitationSerializer(serializers.ModelSerializer[Invitation]):
    class Meta:
        model = Invitation
        fields = read_only_fields = ("id", "email", "role", "created_at", "expires_at")


class InvitedSerializer(serializers.Serializer[invitations.Invited]):
    invitation = InvitationSerializer()
    link = serializers.CharField(allow_null=True, help_text="Null if it was mailed. Otherwise this is its only copy.")


class InvitationRoutes(mixins.ListModelMixin, ProjectPartRoutes):
    """One-time links into the project that have not been used. For its admins."""

    queryset = Invitation.objects.all()
    serializer_class = InvitationSerializer
    right_to_see = Right.MANAGE

    @extend_schema(request=takes(invitations.InvitationInput), responses={201: InvitedSerializer})
    def create(self, request: Request, project_id: int) -> Response:
        invited = invitations.invite(self.project, self.actor, body(request), mail.site_address(request))
        return Response(InvitedSerializer(invited).data, status.HTTP_201_CREATED)

    def destroy(self, request: Request, project_id: int, pk: int) -> Response:
        invitations.withdraw(self.get_object(), self.actor)
        return Response(status=status.HTTP_204_NO_CONTENT)


ROUTES = {
    "projects/<int:project_id>/members": MemberRoutes,
    "projects/<int:project_id>/invitations": InvitationRoutes,
}
