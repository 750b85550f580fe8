"""A project's people."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from foundations.access import Right, require
from foundations.domain.errors import InputError
from foundations.models import Invitation, Member, Role
from foundations.people import invitations, mail, members
from foundations.people.forms import InvitationForm, MemberForm, refusals_into
from foundations.views.shortcuts import Request, flash_problems, posted_to, project_for, project_page, record_for


@never_cache
def member_list(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id)
    if request.method == "POST":
        require(request.user, project, Right.MANAGE)
    add_form = MemberForm(posted_to(request, "add"), auto_id="add-%s")
    invite_form = InvitationForm(posted_to(request, "invite"), auto_id="invite-%s")
    invited = None
    if add_form.is_valid():
        with refusals_into(add_form):
            member = members.add(project, request.user, add_form.cleaned_data)
            messages.success(request, _("Added %(name)s.") % {"name": member.user.signature})
            return redirect("members", project.pk)
    if invite_form.is_valid():
        with refusals_into(invite_form):
            invited = invitations.invite(project, request.user, invite_form.cleaned_data, mail.site_address(request))
            if invited.link is None:
                messages.success(request, _("Mailed an invitation to %(email)s.") % {"email": invited.invitation.email})
                return redirect("members", project.pk)
            invite_form = InvitationForm(auto_id="invite-%s")
    context = {
        "tab": "members",
        "members": project.members.select_related("user"),
        "invitations": project.invitations.all(),
        "roles": Role.choices,
        "add_form": add_form,
        "invite_form": invite_form,
        "invited": invited,
        "mail_is_set_up": mail.is_set_up(),
    }
    refused = bool(add_form.errors or invite_form.errors)
    return project_page(request, project, "people/members.html", context, refused=refused)


@require_POST
def set_role(request: Request, member_id: int) -> HttpResponse:
    member = _member(request, member_id)
    try:
        members.set_role(member, request.user, {"role": request.POST.get("role")})
        messages.success(request, _("Saved."))
    except InputError as error:
        flash_problems(request, error)
    return redirect("members", member.project_id)


@require_POST
def remove(request: Request, member_id: int) -> HttpResponse:
    member = _member(request, member_id)
    try:
        members.remove(member, request.user)
    except InputError as error:
        flash_problems(request, error)
        return redirect("members", member.project_id)
    messages.success(request, _("%(name)s is no longer in the project.") % {"name": member.user.signature})
    return redirect("projects") if member.user == request.user else redirect("members", member.project_id)


@require_POST
def withdraw_invitation(request: Request, invitation_id: int) -> HttpResponse:
    invitation = record_for(request, Invitation, invitation_id)
    invitations.withdraw(invitation, request.user)
    messages.success(request, _("The invitation's link no longer works."))
    return redirect("members", invitation.project_id)


def _member(request: Request, member_id: int) -> Member:
    return get_object_or_404(Member, pk=member_id, project__members__user=request.user)


urlpatterns = [
    path("projects/<int:project_id>/members/", member_list, name="members"),
    path("members/<int:member_id>/role/", set_role, name="set-role"),
    path("members/<int:member_id>/remove/", remove, name="remove-member"),
    path("invitations/<int:invitation_id>/withdraw/", withdraw_invitation, name="withdraw-invitation"),
]
