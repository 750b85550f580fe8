"""The product's own settings, with one more method."""

from pathlib import Path

from calculations import methods
from foundations.config.settings import *  # noqa: F403

methods.__path__.append(str(Path(__file__).parent / "methods"))
