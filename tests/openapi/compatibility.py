"""The ways in which a new OpenAPI document would break a client that was written for an old one."""

LOWER_BOUNDS = ("minimum", "exclusiveMinimum", "minLength", "minItems")
UPPER_BOUNDS = ("maximum", "exclusiveMaximum", "maxLength", "maxItems")
TAGS = ("method", "kind")


def essentials(node, is_keyed_by_name=False):
    """Without the prose, which no client depends on."""
    if isinstance(node, list):
        return [essentials(item) for item in node]
    if not isinstance(node, dict):
        return node
    return {
        key: essentials(value, key == "properties" and not is_keyed_by_name)
        for key, value in node.items()
        if is_keyed_by_name or not (key in ("title", "description") or key.startswith("x-"))
    }


def breaking_changes(old, new):
    return sorted(set(Comparison(old, new).routes()))


class Comparison:
    def __init__(self, old, new):
        self.old, self.new = old, new
        self.compared = set()

    def routes(self):
        for path, operations in self.old["paths"].items():
            for verb, old in operations.items():
                place = f"{verb.upper()} {path}"
                if new := self.new["paths"].get(path, {}).get(verb):
                    yield from self.operation(place, old, new)
                else:
                    yield f"{place}: removed"

    def operation(self, place, old, new):
        yield from self.schema(f"{place} parameters", _as_object(old), _as_object(new), sent=True)
        old_body, new_body = old.get("requestBody", {}), new.get("requestBody", {})
        if new_body.get("required") and not old_body.get("required"):
            yield f"{place} request: newly required"
        yield from self.content(f"{place} request", old_body, new_body, sent=True)
        for code, response in old["responses"].items():
            if code in new["responses"]:
                pair = _resolved(self.old, response), _resolved(self.new, new["responses"][code])
                yield from self.content(f"{place} {code}", *pair, sent=False)
            elif code.startswith("2"):
                yield f"{place} {code}: removed"

    def content(self, place, old, new, sent):
        for media_type, media in old.get("content", {}).items():
            if media_type in new.get("content", {}):
                yield from self.schema(place, media["schema"], new["content"][media_type]["schema"], sent)
            else:
                yield f"{place} {media_type}: removed"

    def schema(self, place, old, new, sent):
        """`sent` is true of what the client sends, and false of what it reads."""
        if "$ref" in old and "$ref" in new:
            if (old["$ref"], new["$ref"], sent) in self.compared:
                return
            self.compared.add((old["$ref"], new["$ref"], sent))
        olds, news = _variants(self.old, old), _variants(self.new, new)
        for name, variant in olds.items():
            wider = {"integer": "number"}.get(name) if sent else None
            match = next((news[key] for key in (name, wider, "any") if key in news), None)
            if match is not None:
                yield from self.variant(f"{place}[{name}]" if "=" in name else place, variant, match, sent)
            elif sent or "=" in name:
                yield f"{place}: {name} removed"
        if not sent and "any" not in olds:
            yield from (f"{place}: may now be {name}" for name in news.keys() - olds.keys() if "=" not in name)

    def variant(self, place, old, new, sent):
        if (values := _values(new)) is not None:
            if _values(old) is None and sent:
                yield f"{place}: now takes only listed values"
            yield from (f"{place}: value {value!r} removed" for value in _values(old) or () if value not in values)
        if sent:
            yield from (f"{place}: {bound} tightened" for bound in _tightened(old, new))
        was_required, is_required = set(old.get("required", ())), set(new.get("required", ()))
        for name, part in old.get("properties", {}).items():
            if name not in new.get("properties", {}):
                yield f"{place}.{name}: removed"
                continue
            yield from self.schema(f"{place}.{name}", part, new["properties"][name], sent)
            if not sent and name in was_required - is_required:
                yield f"{place}.{name}: no longer always given"
        if sent:
            yield from (f"{place}.{name}: newly required" for name in is_required - was_required)
        for key in ("items", "additionalProperties"):
            if isinstance(old.get(key), dict) and isinstance(new.get(key), dict):
                yield from self.schema(f"{place}[]", old[key], new[key], sent)


def _as_object(operation):
    parameters = operation.get("parameters", [])
    return {
        "properties": {parameter["name"]: parameter["schema"] for parameter in parameters},
        "required": [parameter["name"] for parameter in parameters if parameter.get("required")],
    }


def _resolved(document, node):
    while "$ref" in node or len(node.get("allOf", ())) == 1:
        if "$ref" in node:
            group, name = node["$ref"].split("/")[-2:]
            node = document["components"][group][name]
        else:
            node = node["allOf"][0]
    return node


def _variants(document, schema):
    """A schema's alternatives, each by its tag or else its type, so that renaming a model breaks nothing."""
    schema = _resolved(document, schema)
    if members := schema.get("oneOf") or schema.get("anyOf"):
        return {name: variant for member in members for name, variant in _variants(document, member).items()}
    for tag in TAGS:
        if value := schema.get("properties", {}).get(tag, {}).get("const"):
            return {f"{tag}={value}": schema}
    types = schema.get("type", "any")
    return dict.fromkeys([types] if isinstance(types, str) else types, schema)


def _values(schema):
    return [schema["const"]] if "const" in schema else schema.get("enum")


def _tightened(old, new):
    for bounds, sign in ((LOWER_BOUNDS, 1), (UPPER_BOUNDS, -1)):
        yield from (key for key in bounds if key in new and (key not in old or sign * new[key] > sign * old[key]))
