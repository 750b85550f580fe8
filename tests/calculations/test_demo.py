import re

import pytest

from calculations.demo.build import ensure_demo
from calculations.models import Calculation, Submission
from foundations.domain.units import TF
from foundations.models import Project, User


@pytest.mark.django_db
def test_the_demo_is_computed_and_added_once():
    passwords = ensure_demo()
    assert all(User.objects.get(username=name).check_password(passwords[name]) for name in ("engineer", "checker"))
    assert sorted(Submission.objects.values_list("state", flat=True)) == ["approved", "submitted"]
    assert not Calculation.objects.filter(latest=None).exists()
    assert {each.pile.mark for each in Calculation.objects.filter(latest__passed=False)} == {"E-3"}

    printed = Calculation.objects.filter(label__endswith=" tf")
    assert printed.count() == 13
    for each in printed:
        printed_tf = float(re.search(r"[\d.]+", each.label)[0])
        assert each.latest.summary["max_force_kn"] / TF == pytest.approx(printed_tf, rel=0.03)

    assert ensure_demo() == {}
    assert Project.objects.count() == 2


def test_the_demo_gains_no_rights_over_a_site_in_use(admin):
    ensure_demo()
    assert not User.objects.filter(is_superuser=True).exists()
