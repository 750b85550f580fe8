import os
from pathlib import Path

import pytest
from hypothesis import settings

from calculations import review
from foundations import editing
from tests import records

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


def skip_without(what):
    """Skip for want of something that the machine lacks. CI has everything, so there the skip is a failure."""
    if os.environ.get("CI"):
        pytest.fail(f"CI needs {what}")
    pytest.skip(f"needs {what}")


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "boreholes").is_dir():
        skip_without("the real borehole and load-test files in ../shared")
    return SHARED


@pytest.fixture
def admin(db):
    return records.make_user("admin")


@pytest.fixture
def project(admin):
    return editing.create_project(admin, {"name": "Warehouse"})


@pytest.fixture
def engineer(project):
    return records.make_user("engineer", project)


@pytest.fixture
def checker(project):
    return records.make_user("checker", project)


@pytest.fixture
def viewer(project):
    return records.make_user("viewer", project)


@pytest.fixture
def outsider(db):
    return records.make_user("outsider")


@pytest.fixture
def boring(project, engineer):
    return records.make_boring(project, engineer)


@pytest.fixture
def pile_type(project, engineer):
    return records.make_pile_type(project, engineer)


@pytest.fixture
def pile(pile_type, boring, engineer):
    return records.make_pile(pile_type, boring, engineer, head_load_kn=900)


@pytest.fixture
def calculation(pile, engineer):
    return records.make_calculation(pile, engineer)


@pytest.fixture
def submission(calculation, engineer):
    return review.submit(calculation.project, engineer, [calculation.pk], title="Piles of the east wing")
