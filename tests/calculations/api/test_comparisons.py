from tests.api_client import api_for, errors

ASSUMED = {"surface_settlement_mm": 200, "settling_bottom_m": 18}


def test_each_compared_method_gives_what_its_options_give_alone(viewer, pile):
    api = api_for(viewer)
    downdrag = api.post(f"/api/v1/piles/{pile.pk}/downdrag/", ASSUMED).json()["methods"]
    springs = api.get(f"/api/v1/piles/{pile.pk}/springs/").json()["methods"]
    assert {"downdrag-takahashi", "load-transfer"} <= {row["method"] for row in downdrag + springs if row["result"]}
    for row in downdrag + springs:
        case = pile.with_its_ground() | {"method": row["method"], "options": row["options"]}
        assert api.post("/api/v1/evaluate/", case).json() == (row["result"] or {"errors": row["errors"]})


def test_a_missing_assumption_or_boring_is_named(engineer, pile):
    api, url = api_for(engineer), f"/api/v1/piles/{pile.pk}/downdrag/"
    assert list(errors(api.post(url, {"surface_settlement_mm": 200}))) == ["settling_bottom_m"]
    api.delete(f"/api/v1/borings/{pile.boring_id}/")
    layered, *others = api.post(url, ASSUMED).json()["methods"]
    assert layered["errors"][0]["path"] == "boring"
    assert all(row["errors"] and row["result"] is None for row in others)
