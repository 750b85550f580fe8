"""Paths such as `layers[2].qu_kpa`, in the words that the user sees on the form."""

import re
from collections.abc import Iterable

from foundations.domain.text import Text, _
from foundations.forms.spec import Spec


def name_of_path(spec: Spec, path: str) -> Text:
    """`path` is relative to `spec`. A key that the model does not know stays as it is."""
    words: list[Text | str] = []
    places: Iterable[Spec] = [spec]
    for index, key in re.findall(r"\[(\d+)\]|([^.\[\]]+)", path):
        if index:
            words.append(_("row {number}", number=int(index) + 1))
        elif found := next((child for place in places if (child := place.child(key))), None):
            words.append(found.label)
            places = found.children if found.kind == "union" else [found]
        elif key != "kind":
            words.append(key)
    return Text("{words}", {"words": [word for word in words if word]})
