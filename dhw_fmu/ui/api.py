"""The requests that the page makes. Bad input is an answer like any other: {"fault": ...}."""

import asyncio
import json
from pathlib import Path
from typing import Any
from urllib.parse import quote

from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response

from ..analysis.language import LANGUAGES
from ..core.errors import InputError
from . import downloads, form, limits
from .messages import fault, page_language, translated
from .processes import Abandoned, Worker, run_command
from .tools import TOOLS
from .uploads import Uploads

_QUESTIONS = ("opened", "picture", "instructions", "week_table")  # jobs that only answer
_MAKERS = {"download": "instructions", "fit": "fitting"}  # and the job that gives the commands


class Api:
    def __init__(self, folder: Path) -> None:
        self._uploads, self._worker = Uploads(folder), Worker()
        self._commands_at_once = asyncio.Semaphore(2)

    def close(self) -> None:
        self._worker.stop()

    async def answer(self, request: Request) -> Response:
        name, language = request.path_params["name"], request.query_params.get("language", "en")
        if language not in LANGUAGES or name not in ("start", "upload", *_QUESTIONS, *_MAKERS):
            return Response(status_code=404)
        try:
            if name == "start":
                return JSONResponse(_start(language))
            if name == "upload":
                content = await _body(request, limits.UPLOAD_BYTES)
                kept = await self._uploads.add(request.query_params.get("name", ""), content)
                return JSONResponse(kept)
            order = _order(await _body(request, limits.REQUEST_BYTES))
            if order is None:
                return Response(status_code=400)
            return await self._work(name, order | {"language": language}, request)
        except InputError as error:
            return JSONResponse(fault(str(error), language))
        except (Abandoned, ClientDisconnect):
            return Response(status_code=204)

    async def _work(self, name: str, order: dict[str, Any], request: Request) -> Response:
        gone = request.is_disconnected
        with self._uploads.laid_out(source["files"] for source in order["sources"]) as folder:
            answer = await self._worker.ask(_MAKERS.get(name, name), order, folder, gone)
            if name in _QUESTIONS or "fault" in (plan := json.loads(answer)):
                return Response(answer, media_type="application/json")
            async with self._commands_at_once:
                for command in plan["commands"]:
                    before = downloads.files_in(folder)
                    notes = await run_command(command, folder, gone)
            made = downloads.files_in(folder) - before
            file, content = await asyncio.to_thread(downloads.packed, made, folder, plan["archive"])
        # What was read from a meter's file stands beside its fields already.
        told = [translated(one, order["language"]) for one in notes if not one.startswith("Read ")]
        headers = {
            "Content-Disposition": f"attachment; filename*=UTF-8''{quote(file)}",
            "Notes": quote(json.dumps(told)),
            "Command": quote(plan["lines"][-1]) if name == "fit" else "",
        }
        return Response(content, headers=headers, media_type="application/octet-stream")


def _start(language: str) -> dict[str, Any]:
    return form.declarations() | {
        "texts": page_language(language).texts,
        "tools": {name: tool.label for name, tool in TOOLS.items()},
        "uploadBytes": limits.UPLOAD_BYTES,
    }


async def _body(request: Request, most_bytes: int) -> bytes:
    body = bytearray()
    async for piece in request.stream():
        body += piece
        if len(body) > most_bytes:
            raise InputError(
                f"this is larger than the page's limit of {most_bytes // 10**6} MB. "
                "The commands take more."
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
