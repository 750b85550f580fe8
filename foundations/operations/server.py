"""The web server."""

import errno
import os
import socket
import sys
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.http.request import split_domain_port
from waitress.server import BaseWSGIServer, create_server

from foundations.commands import CommandError
from foundations.operations.channel import Channel

EVERY_ADDRESS = {"0.0.0.0", "::"}
MAX_CONNECTIONS = 500
SWITCH_INTERVAL_S = 0.001  # after each query, a request waits this long for a thread that is computing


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
    """Until interrupted. The site always answers to the address that it listens on."""
    settings.ALLOWED_HOSTS.append(split_domain_port(urlsplit(address_of(listener)).netloc)[0])
    proxy: dict[str, Any] = {}
    if settings.TRUSTED_PROXY:
        proxy = {"trusted_proxy": settings.TRUSTED_PROXY, "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}
    server = create_server(
        get_wsgi_application(),
        sockets=[listener],
        threads=settings.SERVER_THREADS,
        connection_limit=MAX_CONNECTIONS,
        asyncore_use_poll=True,
        max_request_body_size=settings.MAX_UPLOAD_BYTES + 1,  # for bodies that declare no length
        ident="foundations",
        **proxy,
    )
    assert isinstance(server, BaseWSGIServer)
    server.channel_class = Channel
    sys.setswitchinterval(SWITCH_INTERVAL_S)
    server.run()
