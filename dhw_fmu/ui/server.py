"""Serves the page's files and its requests until it is interrupted."""

import signal
import socket
import tempfile
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cache
from pathlib import Path

import uvicorn
from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp

from ..analysis.report import ASSETS
from . import manual
from .api import Api
from .guard import guarded
from .moved import MOVED

STATIC = Path(__file__).with_name("static")
# Not from `mimetypes`, which asks Windows' registry, where .js is often plain text.
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}


def serve(listener: socket.socket) -> None:
    config = uvicorn.Config(
        application(),
        log_level="error",
        ws="none",
        proxy_headers=False,
        timeout_graceful_shutdown=1,
    )
    server = uvicorn.Server(config)
    if hasattr(signal, "SIGHUP"):  # a closed terminal must not leave the user's files behind
        signal.signal(signal.SIGHUP, server.handle_exit)
    server.run([listener])


def application() -> ASGIApp:
    routes = [
        Route("/api/{name}", _api, methods=["POST"]),
        Route("/help/{name:path}", _help),
        Route("/{name:path}", _static),
    ]
    return guarded(Starlette(routes=routes, lifespan=_lifespan))


@asynccontextmanager
async def _lifespan(_: Starlette) -> AsyncIterator[dict[str, Api]]:
    with tempfile.TemporaryDirectory(prefix="dhw-fmu-", ignore_cleanup_errors=True) as folder:
        api = Api(Path(folder))
        try:
            yield {"api": api}
        finally:
            api.close()


async def _api(request: Request) -> Response:
    api: Api = request.state.api
    return await api.answer(request)


def _help(request: Request) -> Response:
    name = request.path_params["name"]
    if name not in manual.files():
        if name in MOVED:
            return RedirectResponse(f"/help/{MOVED[name]}")
        return Response("The manual has no such page.", 404, media_type="text/plain")
    content, media_type = manual.content(name)
    return Response(content, media_type=media_type)


def _static(request: Request) -> Response:
    name = request.path_params["name"] or "index.html"
    if name not in _files():
        return Response(status_code=404)
    return Response(_files()[name], media_type=_TYPES[Path(name).suffix])


@cache
def _files() -> dict[str, bytes]:
    """All that can be fetched. A request chooses among these, and never names a path."""
    from plotly.offline import get_plotlyjs

    paths = (path for path in (*ASSETS.iterdir(), *STATIC.iterdir()) if path.suffix in _TYPES)
    return {path.name: path.read_bytes() for path in paths} | {"plotly.js": get_plotlyjs().encode()}
