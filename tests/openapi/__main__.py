"""Write docs/openapi.json from the code."""

import argparse
import json

from foundations.config import start_django
from tests.openapi import COMMITTED, RELEASED
from tests.openapi.compatibility import essentials

parser = argparse.ArgumentParser(prog="python -m tests.openapi", description=__doc__)
parser.add_argument("--release", action="store_true", help="also make it the contract that later versions must keep")
arguments = parser.parse_args()
start_django()

from foundations.api.schema import openapi_text  # noqa: E402

COMMITTED.write_text(openapi_text(), "utf-8", newline="\n")
if arguments.release:
    RELEASED.write_text(json.dumps(essentials(json.loads(openapi_text()))) + "\n", "utf-8", newline="\n")
