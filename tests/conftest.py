import os
from pathlib import Path

import pytest
from hypothesis import settings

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
