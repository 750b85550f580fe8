import pytest

from tests.worked_cases import ENTRIES, sound

# Relative, and in metres for depths. The papers round by hand; the references come from a separate program.
TOLERANCES = {"reference": (0.005, 0.15), "published": (0.03, 0.25)}


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: f"{entry['case']['method']}: {entry['name'][:30]}")
def test_agrees_with_the_reference_and_the_paper(entry):
    summary = sound(entry["case"])["summary"]
    for origin, (relative, metres) in TOLERANCES.items():
        for key, expected in entry.get(origin, {}).items():
            if expected is None or isinstance(expected, str):
                assert summary[key] == expected, (origin, key)
                continue
            tolerance = {"abs": metres} if key.endswith("depth_m") else {"rel": relative}
            assert summary[key] == pytest.approx(expected, **tolerance), (origin, key)
