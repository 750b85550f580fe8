"""Every route of the URLconf, and a project that has one of everything for them to point at."""

import re
from datetime import timedelta
from typing import NamedTuple

from django.urls import URLResolver, get_resolver, reverse
from django.utils import timezone

from calculations import comments, review
from calculations.models import ProjectCurveSet
from foundations import editing
from foundations.models import ApiToken, Invitation, SourceFile
from tests import records
from tests.reviews import submit

SECRET = "Confidential"  # in the name of everything in the project


class Route(NamedTuple):
    name: str
    method: str
    parameters: tuple[str, ...]

    @property
    def is_api(self):
        return self.name.startswith("api:")


def all_routes(patterns=None, namespace="", prefix=""):
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        path = prefix + str(entry.pattern)
        if isinstance(entry, URLResolver):
            yield from all_routes(
                entry.url_patterns, namespace + (f"{entry.namespace}:" if entry.namespace else ""), path
            )
            continue
        methods = [method for method in getattr(entry.callback, "actions", ("get", "post")) if method != "head"]
        for method in methods:
            yield Route(namespace + entry.name, method.upper(), tuple(re.findall(r"<(?:\w+:)?(\w+)>", path)))


class World:
    """Its work is by `author`, whom no test signs in as, so that every role is free to check it."""

    def __init__(self):
        owner = records.make_user("owner")
        self.project = project = editing.create_project(owner, {"name": f"{SECRET} project"})
        author = records.make_user("author", project, "engineer")
        boring = records.make_boring(project, author, name=f"{SECRET} boring")
        boring.source_file = SourceFile.objects.create(project=project, name="log.xml", content=b"<log/>")
        editing.save(boring, author)
        pile_type = records.make_pile_type(project, author, f"{SECRET} type")
        pile = records.make_pile(pile_type, boring, author, f"{SECRET} pile", head_load_kn=900)
        calculation = records.make_calculation(pile, author)
        review.send_back(submit(author, calculation), owner, f"{SECRET} reason")
        submission = submit(author, calculation, title=f"{SECRET} submission")
        comment = comments.add(submission, owner, f"{SECRET} comment")
        comments.resolve(comment, owner)
        expires_at = timezone.now() + timedelta(days=1)
        invitation = Invitation.objects.create(
            project=project, email="new@example.org", role="viewer", invited_by=owner, expires_at=expires_at
        )
        curve = {"part": "shaft", "soil": "sandy", "stiffness_kn_m3": 1e4, "limit_kpa": 50}
        curve_set = records.saved(
            ProjectCurveSet(project=project, constants={"name": f"{SECRET} curves", "groups": [curve]}), author
        )
        ApiToken.issue(author)
        self.values = {
            "project_id": project.pk,
            "boring_id": boring.pk,
            "pile_type_id": pile_type.pk,
            "pile_id": pile.pk,
            "calculation_id": calculation.pk,
            "revision_id": calculation.latest_id,
            "job_id": calculation.job_id,
            "submission_id": submission.pk,
            "comment_id": comment.pk,
            "curve_set_id": curve_set.pk,
            "member_id": author.memberships.get().pk,
            "invitation_id": invitation.pk,
            "user_id": author.pk,
            "account_id": author.pk,
            "token_id": author.api_tokens.get().pk,
            "position": 1,
            "name": "load-transfer",
            "key": "pile",
            "kind": "csv",
            "sheet": "results",
            **dict.fromkeys(("secret", "uidb64", "token"), "unknown"),
        }

    def url(self, route, **others):
        values = self.values | others
        if "pk" in route.parameters:  # `api:pile-types-detail` takes the pile type's id
            kinds = [key for key in values if route.name.startswith(f"api:{key[:-3].replace('_', '-')}s-")]
            assert kinds, f"World needs a record for {route.name}"
            values["pk"] = values[kinds[0]]
        assert set(route.parameters) <= set(values), f"World needs values for {route}"
        return reverse(route.name, kwargs={name: values[name] for name in route.parameters})
