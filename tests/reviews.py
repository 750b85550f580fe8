"""Submissions for tests."""

from calculations import review


def submit(actor, *calculations, **cover):
    return review.submit(calculations[0].project, actor, [calculation.pk for calculation in calculations], **cover)
