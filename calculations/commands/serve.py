import argparse
import signal
from contextlib import suppress

from foundations.config import start_django

HELP = "Upgrade the database and serve the site."
HIGHEST_PORT = 65535


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="add the demo project and its users, once")
    parser.add_argument("--host", metavar="H", default="127.0.0.1", help="default: %(default)s")
    parser.add_argument("--port", metavar="P", type=_port, default=8000, help="default: %(default)s; 0 takes any")


def run(args: argparse.Namespace) -> int:
    start_django()
    from django.conf import settings

    from calculations.jobs import doorbell
    from foundations.operations import database, server
    from foundations.people import first_admin_link_path

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # The port comes first, so that a second start does not migrate under the first.
    with suppress(KeyboardInterrupt), server.listen(args.host, args.port) as listener:
        if copy := database.upgrade():
            print(f"The database was upgraded. Its former state is kept in {copy}", flush=True)
        address = settings.PUBLIC_URL or server.address_of(listener)
        if args.demo:
            _add_demo()
        elif link_path := first_admin_link_path():
            print(f"Set up the first admin at {address}{link_path}")
        doorbell.start_thread()
        print(f"Foundations is serving at {address}/", flush=True)
        server.serve(listener)
    return 0


def _add_demo() -> None:
    from calculations.demo.build import ensure_demo

    passwords = ensure_demo()
    for username, password in passwords.items():
        print(f"Sign in as {username} with the password {password}")
    if not passwords:
        print("The demo's users are engineer and checker. For a new password, run: foundations password engineer")


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > HIGHEST_PORT:
        raise argparse.ArgumentTypeError(f"must be a whole number from 0 to {HIGHEST_PORT}")
    return int(text)
