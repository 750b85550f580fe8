"""The committed OpenAPI file, and the copy that clients of the last release rely on."""

from pathlib import Path

COMMITTED = Path(__file__).resolve().parents[2] / "docs" / "openapi.json"
RELEASED = Path(__file__).with_name("released.json")
