"""Real processes on loopback. Tests wait on conditions, with a patience that only a fault uses up."""

import os
import signal
import socket
import subprocess
import time
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PATIENCE_S = 400


def wait_for(condition, what):
    deadline_s = time.monotonic() + PATIENCE_S
    while not (value := condition()):
        assert time.monotonic() < deadline_s, f"gave up waiting for {what}"
        time.sleep(0.2)
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Process:
    """In a process group of its own, so that killing it takes its children too, as a power cut would."""

    def __init__(self, command, log_path, environment=None, folder=ROOT):
        self.log_path = log_path
        with log_path.open("wb") as log:
            self.popen = subprocess.Popen(
                command, stdout=log, stderr=log, env=environment, cwd=folder, start_new_session=True
            )

    @property
    def output(self):
        return self.log_path.read_text(errors="replace")

    def wait_to_print(self, text):
        wait_for(lambda: text in self.output or self.popen.poll() is not None, f"“{text}”")
        assert text in self.output

    def send(self, signal_number):
        with suppress(ProcessLookupError):
            os.killpg(self.popen.pid, signal_number)

    def kill(self):
        if self.popen.returncode is None:
            self.send(signal.SIGKILL)
            self.popen.wait()
