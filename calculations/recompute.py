"""Runs stored cases again with today's engine. It stores nothing."""

import logging
import time
from dataclasses import dataclass

from calculations.methods import evaluate
from calculations.models import Revision, Submission, SubmittedRevision
from calculations.presentation.differences import Difference, differences
from foundations.access import Right, require
from foundations.domain.errors import InputError, Problem
from foundations.domain.text import _
from foundations.models import User

logger = logging.getLogger(__name__)
BATCH_SIZE = 200
BATCH_S = 3.0


@dataclass(frozen=True)
class Outcome:
    item: SubmittedRevision
    differences: list[Difference]
    refusal: tuple[Problem, ...] = ()  # why today's engine does not take the case

    @property
    def agrees(self) -> bool:
        return not self.differences and not self.refusal


@dataclass(frozen=True)
class Batch:
    outcomes: list[Outcome]
    next_position: int | None  # where to go on, if there is more


def recompute(submission: Submission, actor: User, first: int = 1, last: int | None = None) -> Batch:
    """The items from `first` to `last`, or as many of them as fit into one request."""
    require(actor, submission.project, Right.COMMENT)
    last = min(last or submission.revision_count, submission.revision_count)
    items = submission.items.filter(position__gte=first, position__lte=last).select_related("revision")
    outcomes, started_s = [], time.monotonic()
    for item in items[:BATCH_SIZE]:
        outcomes.append(_outcome(item, item.revision))
        if time.monotonic() - started_s > BATCH_S:
            break
    has_more = outcomes and outcomes[-1].item.position < last
    return Batch(outcomes, outcomes[-1].item.position + 1 if has_more else None)


def _outcome(item: SubmittedRevision, revision: Revision) -> Outcome:
    try:
        return Outcome(item, differences(revision.result, evaluate(revision.case)))
    except InputError as error:
        return Outcome(item, [], error.problems)
    except (ArithmeticError, LookupError, TypeError, ValueError):  # one case must not hide the others
        logger.exception("Revision %s could not be recomputed.", revision.pk)
        message = _("This case met a fault in the program. The server's log has the details.")
        return Outcome(item, [], (Problem("", message),))
