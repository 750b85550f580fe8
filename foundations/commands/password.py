import argparse
import secrets

from foundations.config import start_django

HELP = "Give a user a new random password, print it, and lift their lock-out."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("user", metavar="USER", help="the username")


def run(args: argparse.Namespace) -> int:
    start_django()
    from axes.utils import reset

    from foundations.operations.database import named_user

    user, password = named_user(args.user), secrets.token_urlsafe(12)
    user.set_password(password)
    user.save(update_fields=["password"])
    reset(username=user.username)
    print(password)
    return 0
