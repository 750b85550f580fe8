"""The forms on the review pages."""

from django.contrib import messages
from django.contrib.auth import authenticate
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from calculations import comments, review, standing
from calculations.models import Submission
from calculations.recompute import recompute
from calculations.views.review.item import difference_rows, show_item
from calculations.views.review.parts import Refusal, title_of
from calculations.views.review.submission import show_submission
from calculations.views.showing import reader_for
from foundations import __version__
from foundations.access import Right
from foundations.domain.errors import InputError
from foundations.domain.text import _
from foundations.views.shortcuts import Request, project_page, record_for, whole_number


@require_POST
def approve(request: Request, submission_id: int) -> HttpResponse:
    submission, note = record_for(request, Submission, submission_id), request.POST.get("note", "")
    review.require_independent_checker(submission, request.user)
    try:
        # Through the sign-in's own backends, so that wrong guesses here lock the account out as they do there.
        if authenticate(request, username=request.user.username, password=request.POST.get("password", "")) is None:
            raise InputError.at("password", _("The password is wrong."))
        review.approve(submission, request.user, note=note)
    except InputError as error:
        return show_submission(request, submission, Refusal("approve", error, note))
    signed = gettext("Signed. The submission now awaits a second approver.")
    messages.success(request, signed if submission.is_waiting else gettext("Approved."))
    return redirect(submission)


@require_POST
def send_back(request: Request, submission_id: int) -> HttpResponse:
    submission, reason = record_for(request, Submission, submission_id), request.POST.get("reason", "")
    try:
        review.send_back(submission, request.user, reason)
    except InputError as error:
        return show_submission(request, submission, Refusal("return", error, reason))
    return redirect(submission)


@require_POST
def withdraw(request: Request, submission_id: int) -> HttpResponse:
    submission, reason = record_for(request, Submission, submission_id), request.POST.get("reason", "")
    try:
        review.withdraw(submission, request.user, reason)
    except InputError as error:
        return show_submission(request, submission, Refusal("withdraw", error, reason))
    return redirect(submission)


@require_POST
def comment(request: Request, submission_id: int) -> HttpResponse:
    submission, text = record_for(request, Submission, submission_id, Right.COMMENT), request.POST.get("text", "")
    position = whole_number(request.POST.get("position"))
    revision_id = get_object_or_404(submission.items, position=position).revision_id if position else None
    step = whole_number(request.POST.get("step"))
    try:
        added = comments.add(submission, request.user, text, revision_id=revision_id, step=step)
    except InputError as error:
        return _refuse(request, submission, Refusal("comment", error, text))
    return _back_to(request, submission, added.pk)


@require_POST
def answer(request: Request, submission_id: int, comment_id: int) -> HttpResponse:
    """Reply, or resolve or reopen with whatever reply has been typed."""
    submission, text = record_for(request, Submission, submission_id, Right.COMMENT), request.POST.get("text", "")
    thread, resolved = get_object_or_404(standing.threads(submission), pk=comment_id), request.POST.get("resolved")
    try:
        if resolved is None:
            comments.reply(thread, request.user, text)
        else:
            comments.resolve(thread, request.user, resolved=resolved == "1", reply_text=text)
    except InputError as error:
        return _refuse(request, submission, Refusal(f"reply-{thread.pk}", error, text))
    return _back_to(request, submission, thread.pk)


@require_POST
def recompute_page(request: Request, submission_id: int) -> HttpResponse:
    """One batch. The page asks for the next itself, and carries the count of those that differed."""
    submission, reader = record_for(request, Submission, submission_id), reader_for(request.user)
    first, last, differing = (whole_number(request.POST.get(name)) for name in ("first", "last", "differing"))
    batch = recompute(submission, request.user, first or 1, last)
    found = [
        {"outcome": each, "title": title_of(each.item.revision), "rows": difference_rows(each.differences, reader)}
        for each in batch.outcomes
        if not each.agrees
    ]
    context = {
        "tab": "review",
        "submission": submission,
        "found": found,
        "next_position": batch.next_position,
        "last": last,
        "done": (whole_number(request.POST.get("done")) or 0) + len(batch.outcomes),
        "differing": (differing or 0) + len(found),
        "version": __version__,
    }
    if request.headers.get("HX-Request"):
        return render(request, "review/recomputed.html", context)
    return project_page(request, submission.project, "review/recompute.html", context)


def _refuse(request: Request, submission: Submission, refusal: Refusal) -> HttpResponse:
    position = whole_number(request.POST.get("position"))
    return (
        show_item(request, submission, position, refusal) if position else show_submission(request, submission, refusal)
    )


def _back_to(request: Request, submission: Submission, thread_id: int) -> HttpResponse:
    position = whole_number(request.POST.get("position"))
    page = reverse("submitted-item", args=[submission.pk, position]) if position else submission.get_absolute_url()
    return redirect(f"{page}#comment-{thread_id}")


urlpatterns = [
    path("submissions/<int:submission_id>/approve/", approve, name="approve-submission"),
    path("submissions/<int:submission_id>/return/", send_back, name="return-submission"),
    path("submissions/<int:submission_id>/withdraw/", withdraw, name="withdraw-submission"),
    path("submissions/<int:submission_id>/recompute/", recompute_page, name="recompute-submission"),
    path("submissions/<int:submission_id>/comments/", comment, name="new-comment"),
    path("submissions/<int:submission_id>/comments/<int:comment_id>/", answer, name="answer-comment"),
]
