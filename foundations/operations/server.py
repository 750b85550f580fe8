"""The web server."""

import errno
import os
import socket

from django.conf import settings
from waitress import create_server

from foundations.commands import CommandError
from foundations.config.wsgi import application

EVERY_ADDRESS = {"0.0.0.0", "::"}


def listen(host: str, port: int) -> socket.socket:
    try:
        family, _kind, _protocol, _name, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        return socket.create_server(address, family=family, backlog=1024)
    except socket.gaierror:
        raise CommandError(f"“{host}” is not an address of this machine.") from None
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise CommandError(f"Port {port} is in use. Stop what uses it, or choose another with --port.") from None
        raise CommandError(f"Cannot serve on {host}, port {port}: {os.strerror(error.errno or 0)}.") from None


def address_of(listener: socket.socket) -> str:
    """Without a closing slash."""
    host, port = listener.getsockname()[:2]
    host = "127.0.0.1" if host in EVERY_ADDRESS else host
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def serve(listener: socket.socket) -> None:
    """Until interrupted."""
    create_server(application, sockets=[listener], threads=settings.SERVER_THREADS, ident="foundations").run()
