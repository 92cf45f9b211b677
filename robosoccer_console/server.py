"""The console's web server. It knows a board and some actions, and nothing of ROS or football."""

import asyncio
import json
import socket
import threading
import time
from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from aiohttp import web
from pydantic import ConfigDict, ValidationError, validate_call

from robosoccer_console.access import EVERYWHERE, LOOPBACK, Door
from robosoccer_console.board import STATE, Board
from robosoccer_core.errors import UserError

Action = Callable[..., Awaitable[str | None]]
"""What a button does. Its arguments are the request's JSON object, checked by their annotations.

It may return text for the page, and raises a UserError to tell the person why it could not.
"""

_News = TypeVar("_News")

_checked = validate_call(config=ConfigDict(allow_inf_nan=False))
_STATIC = Path(__file__).with_name("static")
_STATE_PERIOD = 1 / 30  # s
_PICTURE_PERIOD = 1 / 15  # s
_LONGEST_SILENCE = 1.0  # s, after which a browser is told that there is no news
_SHUTDOWN = 0.1  # s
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
        board: Board,
        actions: Mapping[str, Action],
        port: int,
        *,
        host: str = LOOPBACK[0],
        token: str | None = None,
        page: str = "index.html",
    ) -> None:
        """Off loopback it demands `token`, or one of its own making. `page` is in static/."""
        self._board, self._first_page = board, _STATIC / page
        self._actions = {name: _checked(action) for name, action in actions.items()}
        self._door = Door(host, token)
        self._socket = _listen(host, port)
        self.token = self._door.token
        name = socket.gethostname() if host in ("", EVERYWHERE) else host
        self.url = f"http://{name}:{self._socket.getsockname()[1]}"

    def serve(self, until: threading.Event) -> None:
        asyncio.run(self._serve(until))

    async def _serve(self, until: threading.Event) -> None:
        app = web.Application(middlewares=[self._door.admit])
        app.on_response_prepare.append(_add_headers)
        app.router.add_get("/", self._page)
        app.router.add_static("/static", _STATIC)
        app.router.add_get("/stream", self._stream)
        app.router.add_get("/pictures/{name}", self._picture)
        app.router.add_post("/actions/{name}", self._act)
        runner = web.AppRunner(app, access_log=None, shutdown_timeout=_SHUTDOWN)
        await runner.setup()
        try:
            await web.SockSite(runner, self._socket).start()
            await asyncio.to_thread(until.wait)
        finally:
            await runner.cleanup()

    async def _page(self, _: web.Request) -> web.FileResponse:
        return web.FileResponse(self._first_page)

    async def _stream(self, request: web.Request) -> web.WebSocketResponse:
        """Answers each message with what has changed, so a slow browser has nothing piling up."""
        stream = web.WebSocketResponse(compress=False)
        await stream.prepare(request)
        known: dict[str, Any] = {}
        with suppress(ConnectionError):
            async for _ in stream:
                self._board.ask(STATE, time.monotonic())
                changes = await _news(lambda: self._board.changes(known), _STATE_PERIOD)
                known.update(changes)
                await stream.send_str(json.dumps(changes, separators=(",", ":")))
        return stream

    async def _picture(self, request: web.Request) -> web.Response:
        """The newest picture, once it is another than the one whose serial is `?seen=`."""
        name, seen = request.match_info["name"], request.query.get("seen")
        pictures = self._board.pictures
        if name not in pictures:
            raise web.HTTPNotFound(text=f"no such picture; use {', '.join(pictures)}")
        self._board.ask(name, time.monotonic())
        picture = await _news(
            lambda: newest if (newest := pictures[name]) and str(newest.serial) != seen else None,
            _PICTURE_PERIOD,
        )
        if not picture:
            return web.Response(status=204)
        headers = {"Picture-Serial": str(picture.serial)}
        return web.Response(body=picture.jpeg, content_type="image/jpeg", headers=headers)

    async def _act(self, request: web.Request) -> web.Response:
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


async def _news(look: Callable[[], _News], period: float) -> _News:
    """What `look` finds, or its empty answer after a while. Waiting first sets the top rate."""
    deadline = time.monotonic() + _LONGEST_SILENCE
    while True:
        await asyncio.sleep(period)
        if (found := look()) or time.monotonic() > deadline:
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
