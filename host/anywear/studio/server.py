"""Serves the page and its actions, on loopback alone."""

import json
import logging
import mimetypes
import re
import socket
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Any

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.middleware import Middleware
from starlette.middleware.base import BaseHTTPMiddleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from anywear.studio import actions
from anywear.studio.actions.diary import FORMS, written_as
from anywear.studio.actions.record import add_export
from anywear.studio.guard import Guard
from anywear.studio.jobs import JobAudience, explained
from anywear.studio.studio import Studio
from anywear.support.errors import AnywearError
from anywear.support.feedback import shown_to

MAX_UPLOAD_BYTES = 2 << 30

_MAX_REQUEST_BYTES = 4 << 20
_PAGE = Path(__file__).with_name("page")
# The diary's page has its styles within it, runs no script, and is shown inside the studio's.
_DIARY_POLICY = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'self'"


def serve(folder: Path, board: str | None, http_port: int, ready: Callable[[str], None]) -> None:
    """Until Ctrl-C. `ready` gets the page's address."""
    try:
        listener = socket.create_server(("127.0.0.1", http_port))
    except OSError as error:
        raise AnywearError(
            f"Cannot listen on port {http_port}: {error.strerror}. Leave --http-port out."
        ) from None
    with (
        listener,
        closing(Studio(folder, board)) as studio,
        shown_to(JobAudience(studio.folder.shown)),
    ):
        guard = Guard(listener.getsockname()[1])
        app = Starlette(
            routes=[
                Route("/api/add_export", _upload, methods=["POST"]),
                Route("/api/{action}", _act, methods=["POST"]),
                Route("/diary.{form}", _diary),
                Mount("/", StaticFiles(directory=_PAGE, html=True)),
            ],
            middleware=[Middleware(BaseHTTPMiddleware, dispatch=guard)],
        )
        app.state.studio = studio
        config = uvicorn.Config(app, log_level=logging.ERROR, timeout_graceful_shutdown=2)
        ready(guard.address)
        uvicorn.Server(config).run([listener])


async def _act(request: Request) -> Response:
    try:
        body = b""
        async for chunk in request.stream():
            if len(body := body + chunk) > _MAX_REQUEST_BYTES:
                raise AnywearError(f"A request may take {_MAX_REQUEST_BYTES >> 20} MB.")
        name, studio = request.path_params["action"], request.app.state.studio
        return _json(await run_in_threadpool(actions.call, studio, name, body))
    except Exception as error:
        return _json({"error": explained(error)}, 400)


async def _upload(request: Request) -> Response:
    """The body is the file. It waits in the data folder, hidden, until it has been read."""
    studio, given = request.app.state.studio, dict(request.query_params)
    too_large = f"The studio takes {MAX_UPLOAD_BYTES >> 30} GB at most. Use `anywear convert`."
    try:
        if int(request.headers.get("content-length", 0)) > MAX_UPLOAD_BYTES:
            raise AnywearError(too_large)
        with studio.folder.arriving(given.get("name", "")) as path:
            with path.open("wb") as file:
                async for chunk in request.stream():
                    if file.write(chunk) and file.tell() > MAX_UPLOAD_BYTES:
                        raise AnywearError(too_large)
            return _json(await run_in_threadpool(add_export, studio, path, given))
    except ClientDisconnect:
        return Response(status_code=400)
    except Exception as error:
        return _json({"error": explained(error)}, 400)


def _diary(request: Request) -> Response:
    form, count = request.path_params["form"], request.query_params.get("days", "")
    if form not in FORMS or not re.fullmatch("[1-9][0-9]{0,5}", count):
        return Response(status_code=404)
    try:
        content = written_as(request.app.state.studio, form, int(count))
    except Exception as error:
        return Response(explained(error), 400, media_type="text/plain")
    kind = mimetypes.types_map[f".{form}"]
    return Response(content, headers={"Content-Security-Policy": _DIARY_POLICY}, media_type=kind)


def _json(content: Any, status: int = 200) -> Response:
    return Response(json.dumps(content, allow_nan=False), status, media_type="application/json")
