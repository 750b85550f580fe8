import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404

from foundations import editing
from foundations.domain.errors import InputError
from foundations.models import Boring, Pile
from foundations.models.record import ImmutableError
from tests import records


def paths_of(refusal):
    return [problem.path for problem in refusal.value.problems]


def test_the_second_of_two_editors_is_told_and_overwrites_nothing(boring, engineer, admin):
    theirs = Boring.objects.get(pk=boring.pk)
    theirs.log["groundwater_depth_m"] = 3.0
    editing.save(theirs, admin)
    boring.log["groundwater_depth_m"] = 4.0
    with pytest.raises(editing.StaleEditError):
        editing.save(boring, engineer)
    assert Boring.objects.get().log["groundwater_depth_m"] == 3.0


def test_only_engineers_and_admins_edit(boring, checker, viewer, outsider):
    for user, refusal in ((checker, PermissionDenied), (viewer, PermissionDenied), (outsider, Http404)):
        with pytest.raises(refusal):
            editing.delete(boring, user)
    assert Boring.objects.exists()


def test_a_name_is_used_once_in_a_project(project, boring, engineer):
    with pytest.raises(InputError) as refusal:
        records.make_boring(project, engineer)
    assert paths_of(refusal) == ["name"]


def test_a_pile_longer_than_its_log_leaves_nothing_behind(project, pile_type, boring, engineer):
    events = project.events.count()
    with pytest.raises(InputError, match=r"its tip is at 32 m, and the log ends at 30 m"):
        records.make_pile(pile_type, boring, engineer, head_depth_m=10)
    assert (Pile.objects.count(), project.events.count()) == (0, events)


def test_a_pile_cannot_borrow_another_projects_boring(pile_type, engineer):
    elsewhere = records.make_boring(editing.create_project(engineer, {"name": "Other"}), engineer)
    with pytest.raises(InputError) as refusal:
        records.make_pile(pile_type, elsewhere, engineer)
    assert paths_of(refusal) == ["boring"]


def test_a_type_in_use_stays(pile, engineer):
    with pytest.raises(InputError, match="still in use"):
        editing.delete(pile.pile_type, engineer)


def test_every_edit_joins_the_chain(project, pile):
    events = list(project.events.all())
    assert [event.verb for event in events] == ["project.created", "piletype.created", "boring.created", "pile.created"]
    assert [event.previous_sha256 for event in events] == ["", *(event.sha256 for event in events[:-1])]
    assert all(event.sha256 == event.compute_sha256() for event in events)
    with pytest.raises(ImmutableError):
        events[0].save()
