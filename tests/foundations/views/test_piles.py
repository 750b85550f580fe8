import pytest
from django.urls import reverse

from foundations.models import Pile
from tests.html_forms import sent_by_a_browser


@pytest.fixture
def signed_in(client, engineer):
    client.force_login(engineer)
    return client


def test_a_pile_longer_than_the_log_is_refused_and_what_was_typed_stays(signed_in, project, pile_type, boring):
    url = reverse("new-pile", args=[project.pk])
    response = signed_in.post(url, sent_by_a_browser(signed_in.get(url).content) | {"head_depth_m": "9.5"})
    assert response.status_code == 422
    assert "its tip is at 31.5 m, and the log ends at 30 m" in response.text
    assert sent_by_a_browser(response.content)["head_depth_m"] == "9.5"
    assert not Pile.objects.exists()


def test_saving_an_untouched_type_changes_nothing_in_it(signed_in, pile_type):
    before, url = pile_type.make, pile_type.get_absolute_url()
    assert signed_in.post(url, sent_by_a_browser(signed_in.get(url).content)).status_code == 302
    pile_type.refresh_from_db()
    assert pile_type.make == before


def test_the_second_editor_is_told_and_may_then_replace_on_purpose(signed_in, pile):
    url = reverse("edit-pile", args=[pile.pk])
    opened = sent_by_a_browser(signed_in.get(url).content)
    signed_in.post(url, opened | {"head_load_kn": "1000"})
    told = signed_in.post(url, opened | {"head_load_kn": "1100"})
    assert "Someone else has changed this" in told.text
    assert Pile.objects.get().head_load_kn == 1000
    signed_in.post(url, sent_by_a_browser(told.content))
    assert Pile.objects.get().head_load_kn == 1100


def test_lengthening_a_type_beyond_the_log_marks_its_piles(signed_in, project, pile):
    assert "Does not fit" not in signed_in.get(reverse("piles", args=[project.pk])).text
    url = pile.pile_type.get_absolute_url()
    longer = sent_by_a_browser(signed_in.get(url).content) | {"sections[0].length_m": "45"}
    assert "its tip is at 45 m, and the log ends at 30 m" in signed_in.post(url, longer, follow=True).text
