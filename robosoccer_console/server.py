"""The console's web server. It knows a blackboard and actions, and nothing of ROS or football."""

import asyncio
import json
import re
import socket
import threading
import time
from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from aiohttp import web
from pydantic import ConfigDict, ValidationError, validate_call

from robosoccer_console.access import EVERYWHERE, LOOPBACK, AccessControl
from robosoccer_console.board import STATE, Blackboard
from robosoccer_core.errors import UserError

Action = Callable[..., Awaitable[str | None]]
"""An async handler of a button. It may return text, and raises a UserError to refuse.

Its arguments are the request's JSON object, checked by their annotations.
"""

_Result = TypeVar("_Result")

_validated = validate_call(config=ConfigDict(allow_inf_nan=False))
_STATIC = Path(__file__).with_name("static")
_INCLUDE = re.compile(rb'<!--#include file="([\w.-]+)" -->')
_STATE_PERIOD = 1 / 30  # s
_PICTURE_PERIOD = 1 / 15  # s
_LONG_POLL_TIMEOUT = 1.0  # s, after which a browser is told that nothing has changed
_SHUTDOWN_TIMEOUT = 0.1  # s
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'self'; img-src 'self' blob:; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Server:
    """Listens from the moment it is made, and answers while `serve` runs."""

    def __init__(
        self,
        board: Blackboard,
        actions: Mapping[str, Action],
        port: int,
        *,
        host: str = LOOPBACK[0],
        token: str | None = None,
        page: str = "index.html",
    ) -> None:
        """`page` is a file in static/. Off loopback it requires `token`, or one that it makes."""
        self._board, self._page_file = board, _STATIC / page
        self._actions = {name: _validated(action) for name, action in actions.items()}
        self._access = AccessControl(host, token)
        self._socket = _listen(host, port)
        self.token = self._access.token
        name = socket.gethostname() if host in ("", EVERYWHERE) else host
        self.url = f"http://{name}:{self._socket.getsockname()[1]}"

    def serve(self, until: threading.Event) -> None:
        asyncio.run(self._serve(until))

    async def _serve(self, until: threading.Event) -> None:
        app = web.Application(middlewares=[self._access.admit])
        app.on_response_prepare.append(_add_headers)
        app.router.add_get("/", self._page)
        app.router.add_static("/static", _STATIC)
        app.router.add_get("/stream", self._stream)
        app.router.add_get("/pictures/{name}", self._picture)
        app.router.add_post("/actions/{name}", self._action)
        runner = web.AppRunner(app, access_log=None, shutdown_timeout=_SHUTDOWN_TIMEOUT)
        await runner.setup()
        try:
            await web.SockSite(runner, self._socket).start()
            await asyncio.to_thread(until.wait)
        finally:
            await runner.cleanup()

    async def _page(self, _: web.Request) -> web.Response:
        """Returns the page, with each `<!--#include file="NAME" -->` replaced by static/NAME."""
        try:
            page = self._page_file.read_bytes()
            page = _INCLUDE.sub(lambda match: (_STATIC / match[1].decode()).read_bytes(), page)
        except OSError as error:
            raise web.HTTPNotFound(text=f"cannot read {Path(error.filename).name}") from None
        return web.Response(body=page, content_type="text/html")

    async def _stream(self, request: web.Request) -> web.WebSocketResponse:
        """Answers each message with what has changed, so a slow browser has nothing piling up."""
        stream = web.WebSocketResponse(compress=False)
        await stream.prepare(request)
        known: dict[str, Any] = {}
        with suppress(ConnectionError):
            async for _ in stream:
                self._board.request(STATE, time.monotonic())
                changes = await _long_poll(lambda: self._board.changes(known), _STATE_PERIOD)
                known.update(changes)
                await stream.send_str(json.dumps(changes, separators=(",", ":")))
        return stream

    async def _picture(self, request: web.Request) -> web.Response:
        """Returns the newest picture, once its serial differs from `?seen=`."""
        name, seen = request.match_info["name"], request.query.get("seen")
        pictures = self._board.pictures
        if name not in pictures:
            raise web.HTTPNotFound(text=f"no such picture; use {', '.join(pictures)}")
        self._board.request(name, time.monotonic())
        picture = await _long_poll(
            lambda: newest if (newest := pictures[name]) and str(newest.serial) != seen else None,
            _PICTURE_PERIOD,
        )
        if not picture:
            return web.Response(status=204)
        headers = {"Picture-Serial": str(picture.serial)}
        return web.Response(body=picture.jpeg, content_type="image/jpeg", headers=headers)

    async def _action(self, request: web.Request) -> web.Response:
        action = self._actions.get(request.match_info["name"])
        if not action:
            raise web.HTTPNotFound(text=f"no such action; use {', '.join(self._actions)}")
        try:
            arguments = json.loads(await request.read() or "{}")
        except ValueError:
            arguments = None
        if not isinstance(arguments, dict):
            raise web.HTTPBadRequest(text="send the arguments as one JSON object")
        try:
            answer = await action(**arguments)
        except ValidationError as error:
            first = error.errors()[0]
            name = ".".join(map(str, first["loc"]))
            raise web.HTTPBadRequest(text=f"{name}: {first['msg']}") from None
        except UserError as error:
            raise web.HTTPConflict(text=str(error)) from None
        return web.Response(status=204) if answer is None else web.Response(text=answer)


async def _long_poll(poll: Callable[[], _Result], period: float) -> _Result:
    """Polls every `period` s until a result or the time-out. Sleeping first caps the rate."""
    deadline = time.monotonic() + _LONG_POLL_TIMEOUT
    while True:
        await asyncio.sleep(period)
        if (found := poll()) or time.monotonic() > deadline:
            return found


def _listen(host: str, port: int) -> socket.socket:
    with suppress(OSError):
        return socket.create_server((host, port))
    try:
        return socket.create_server((host, 0))
    except OSError as error:
        raise UserError(
            f"console.host: cannot listen on '{host}' ({error.strerror}); give an IPv4 address of "
            f"this machine, or {EVERYWHERE} for all of them"
        ) from None


async def _add_headers(_: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(_HEADERS)
