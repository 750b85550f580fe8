"""Reads JSON that people and programs send, and refuses what `json.loads` would let through silently."""

import json
import re
from collections import Counter
from itertools import accumulate
from typing import Any

from foundations.domain.errors import InputError
from foundations.domain.text import _

MAX_NESTING = 32

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_BRACKET = re.compile(r"[\[\]{}]")


def read_json(content: bytes) -> Any:
    try:
        text = content.decode(json.detect_encoding(content))
    except UnicodeDecodeError:
        raise InputError.at("", _("The JSON is not in UTF-8 or UTF-16. Save it as UTF-8.")) from None
    depths = accumulate(1 if bracket in "[{" else -1 for bracket in _BRACKET.findall(_STRING.sub("", text)))
    if any(depth > MAX_NESTING for depth in depths):
        raise InputError.at("", _("The JSON is nested more than {limit} levels deep.", limit=MAX_NESTING))
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        message = _("This is not JSON: see line {line}, column {column}.", line=error.lineno, column=error.colno)
        raise InputError.at("", message) from None
    except InputError:
        raise
    except ValueError:
        raise InputError.at("", _("The JSON holds a number with too many digits.")) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        [(key, _count)] = Counter(key for key, _value in pairs).most_common(1)
        raise InputError.at(key, _("This key is given twice."))
    return members
