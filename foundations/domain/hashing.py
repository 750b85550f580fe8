"""One spelling of any JSON value, so that equal data has an equal hash."""

import hashlib
import json


def canonical_json(data: object) -> str:
    return json.dumps(data, sort_keys=True, separators=(",", ":"), ensure_ascii=False, allow_nan=False)


def sha256_of_text(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def sha256_of(data: object) -> str:
    return sha256_of_text(canonical_json(data))
