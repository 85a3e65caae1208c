"""The web server: where it listens, and what it refuses to do."""

from __future__ import annotations

import contextlib
import errno
import io
import os
import socket
from collections.abc import Iterator
from typing import Any

import viser

LOOPBACK = "127.0.0.1"
USUAL_PORT = 8080


class _Server(viser.ViserServer):
    def request_share_url(self, verbose: bool = True) -> None:
        """Hiding the button is not enough: any page may ask for a tunnel to viser's relay."""


@contextlib.contextmanager
def serve(host: str = LOOPBACK, port: int | None = None) -> Iterator[viser.ViserServer]:
    """Listen on `port` or fail. With none given, take the usual port, or else any free one."""
    if port is None:
        try:
            _try_port(host, port := USUAL_PORT)
        except ValueError:
            port = 0
    _try_port(host, port)  # viser would move to the next port, or hang on a bad host
    with _quiet():
        server = _Server(host, port, label="Feelbert", verbose=False)
    try:
        server.gui.configure_theme(
            dark_mode=True, show_logo=False, show_share_button=False, brand_color=(25, 100, 210)
        )
        yield server
    finally:
        with _quiet():
            server.stop()


def address_of(server: viser.ViserServer) -> str:
    host = {"0.0.0.0": LOOPBACK, "::": "::1"}.get(server.get_host(), server.get_host())
    return f"http://{f'[{host}]' if ':' in host else host}:{server.get_port()}"


def _quiet() -> Any:
    """viser prints a banner and a farewell, however it is set."""
    return contextlib.redirect_stdout(io.StringIO())


def _try_port(host: str, port: int) -> None:
    if not 0 <= port <= 65535:
        raise ValueError(f"the port must be from 0 to 65535, not {port}")
    if not host.strip():
        raise ValueError("the host is empty")
    try:
        family, kind, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        with socket.socket(family, kind) as probe:
            if os.name == "posix":  # as asyncio does, so that a restart finds its port free
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind(address)
    except (socket.gaierror, UnicodeError):
        raise ValueError(f"'{host}' is not a host name or an address") from None
    except OSError as error:
        reasons = {
            errno.EADDRINUSE: "it is in use; choose another with --port",
            errno.EADDRNOTAVAIL: "that is not an address of this computer",
        }
        reason = reasons.get(error.errno or 0, error.strerror)
        raise ValueError(f"cannot listen on port {port} of {host}: {reason}") from None
