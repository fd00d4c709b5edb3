"""Where the page listens: on this computer only."""

import socket

from ..core.errors import InputError

HOST = "127.0.0.1"
# A browser keeps the user's work by address, so the port should be the same from day to day.
USUAL_PORT = 8426


def listening_socket(port: int | None) -> socket.socket:
    """On `port`; for None on the usual port if that is free, and for 0 on any."""
    try:
        return socket.create_server((HOST, USUAL_PORT if port is None else port))
    except OSError:
        if port is None:
            return listening_socket(0)
        raise InputError(
            f"port {port} is in use or not allowed. Choose another, or leave --port out."
        ) from None
