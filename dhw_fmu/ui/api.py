"""The requests that the page makes. Bad input is an answer like any other: {"fault": ...}."""

import asyncio
import json
import traceback
from pathlib import Path
from typing import Any
from urllib.parse import quote

from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response

from ..core.errors import InputError, refusal
from ..core.messages import message_of
from ..writing.languages import LANGUAGES
from . import downloads, form, limits
from .messages import fault, texts, unforeseen
from .processes import Abandoned, Worker
from .tools import TOOLS
from .uploads import Uploads

# Long jobs have a worker of their own, so that the picture keeps up with the form meanwhile.
_QUICK_JOBS = ("opened", "picture", "all_figures", "instructions", "week_table", "place")
_LONG_JOBS = ("download", "fit", "store_size", "peaks")


class Api:
    def __init__(self, folder: Path) -> None:
        self._uploads = Uploads(folder)
        self._quick, self._long = Worker(limits.PICTURE_S), Worker(limits.DOWNLOAD_S)

    def close(self) -> None:
        self._quick.stop()
        self._long.stop()

    async def answer(self, request: Request) -> Response:
        name, language = request.path_params["name"], request.query_params.get("language", "en")
        if language not in LANGUAGES:
            return Response(status_code=404)
        try:
            return await self._answer(name, language, request)
        except InputError as error:
            return _json(fault(message_of(error), language))
        except (Abandoned, ClientDisconnect):
            return Response(status_code=204)
        except Exception:  # such as a full disk
            traceback.print_exc()
            return _json(fault(unforeseen(), language))

    async def _answer(self, name: str, language: str, request: Request) -> Response:
        if name == "start":
            return _json(await asyncio.to_thread(_start, language))
        if name == "progress":
            return _json({"share": self._long.share_done})
        if name == "upload":
            content = await _body(request, limits.UPLOAD_BYTES)
            return _json(await self._uploads.add(request.query_params.get("name", ""), content))
        if name not in (*_QUICK_JOBS, *_LONG_JOBS):
            return Response(status_code=404)
        order = _order(await _body(request, limits.REQUEST_BYTES))
        if order is None:
            return Response(status_code=400)
        return await self._work(name, order | {"language": language}, request)

    async def _work(self, job: str, order: dict[str, Any], request: Request) -> Response:
        worker = self._quick if job in _QUICK_JOBS else self._long
        with self._uploads.laid_out(source["files"] for source in order["sources"]) as folder:
            answer = await worker.ask(job, order, folder, request.is_disconnected)
            if job != "download" or "fault" in (made := json.loads(answer)):
                return Response(answer, media_type="application/json")
            paths = [folder / name for name in made["files"]]
            name, content = await asyncio.to_thread(
                downloads.packed, paths, folder, made["archive"]
            )
        headers = {
            "Content-Disposition": f"attachment; filename*=UTF-8''{quote(name)}",
            "Notes": quote(json.dumps(made["notes"])),
        }
        return Response(content, headers=headers, media_type="application/octet-stream")


def _json(answer: object) -> Response:
    """In ASCII, which can also hold the broken characters that a request may bring."""
    return Response(json.dumps(answer), media_type="application/json")


def _start(language: str) -> dict[str, Any]:
    return form.declarations(language) | {
        "texts": texts(language),
        "tools": {name: tool.described() for name, tool in TOOLS.items()},
        "uploadBytes": limits.UPLOAD_BYTES,
    }


async def _body(request: Request, most_bytes: int) -> bytes:
    body = bytearray()
    async for piece in request.stream():
        body += piece
        if len(body) > most_bytes:
            raise refusal(
                "This is larger than the page's limit of {size} MB. The command line takes more.",
                size=most_bytes // 10**6,
            )
    return bytes(body)


def _order(body: bytes) -> dict[str, Any] | None:
    """None unless it has what the server itself relies on: two sources at most, and their files."""
    try:
        order = json.loads(body)
        digests = [digest for source in order["sources"] for digest in source["files"].values()]
        sound = len(order["sources"]) <= 2 and all(isinstance(one, str) for one in digests)
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        return None
    return order if sound else None
