"""A method that takes as long as a test wants. Only the processes that these tests start know it."""

import os
import time
from pathlib import Path
from typing import Literal

from calculations.methods.core.method import Method
from foundations.domain.schema import Model
from foundations.domain.text import Text

LONGER_THAN_A_BATCH_S = 1.5


class HeldOptions(Model):
    manner: Literal["pause", "gate", "deaf", "crash"]


def compute(case, work):
    folder, manner = Path(os.environ["FOUNDATIONS_DATA_DIR"]), case.options.manner
    with (folder / f"{manner}.entered").open("a") as entries:
        entries.write(f"{os.getpid()}\n")
    if manner == "crash":
        os._exit(1)
    time.sleep({"pause": LONGER_THAN_A_BATCH_S, "deaf": 3600}.get(manner, 0))  # one call into compiled code
    try:
        while manner == "gate" and not (folder / "gate.open").exists():
            time.sleep(0.05)
    finally:
        (folder / f"{manner}.left").touch()
    work.report("held", Text("Held"), 1.0, "")


METHOD = Method(
    name="held",
    title=Text("Held"),
    purpose=Text("Waits."),
    family="studies",
    sources=(),
    options=HeldOptions,
    compute=compute,
    boring="unused",
    pile="unused",
    slow=True,
)
