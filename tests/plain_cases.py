"""Small cases whose answers can be worked out by hand."""


def layer(bottom_m, soil, n_value=None, **more):
    return {"bottom_m": bottom_m, "soil": soil} | ({} if n_value is None else {"n_value": n_value}) | more


def pile(construction="cast-in-place", length_m=10, section=None, **more):
    """A solid pile of 1 m diameter, unless `section` says otherwise."""
    shape = {"length_m": length_m, "material": "concrete", "diameter_m": 1.0} | (section or {})
    return {"construction": construction, "sections": [shape], **more}


def case(method, layers, its_pile=None, boring=None, **options):
    return {"method": method, "boring": {"layers": layers, **(boring or {})}, "pile": its_pile, "options": options}


def steps(result, symbol):
    return [step for step in result["steps"] if step["symbol"] == symbol]


def checks(result):
    return {check["key"]: check for check in result["checks"]}


def warns(result, words):
    return any(words in warning for warning in result["warnings"])
