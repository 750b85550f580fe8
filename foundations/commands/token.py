import argparse

from foundations.config import start_django

HELP = "Print a new API token for a user."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("user", metavar="USER", help="the username")
    parser.add_argument("--read-only", action="store_true", help="the token may change nothing")


def run(args: argparse.Namespace) -> int:
    start_django()
    from foundations.models import ApiToken
    from foundations.operations.database import named_user

    print(ApiToken.issue(named_user(args.user), "foundations token", read_only=args.read_only))
    return 0
