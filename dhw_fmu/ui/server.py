"""Runs the page's server until it is interrupted."""

import socket

import uvicorn
from starlette.applications import Starlette


def serve(listener: socket.socket) -> None:
    uvicorn.Server(uvicorn.Config(Starlette(), log_level="error")).run([listener])
