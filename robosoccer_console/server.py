"""The console's web server. It knows a board and some actions, and nothing of ROS or football."""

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
from aiohttp.typedefs import Handler

from robosoccer_console.board import STATE, Board
from robosoccer_core.errors import UserError

Action = Callable[[], Awaitable[None]]
"""What a button does. It raises a UserError to tell the person why it could not."""

_News = TypeVar("_News")

_LOOPBACK = "127.0.0.1"
_STATIC = Path(__file__).with_name("static")
_LOCAL_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:\d+)?")  # any port, for a tunnel's sake
_STATE_PERIOD = 1 / 30  # s
_PICTURE_PERIOD = 1 / 15  # s
_LONGEST_SILENCE = 1.0  # s, after which a browser is told that there is no news
_SHUTDOWN = 0.1  # s
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'self'; img-src 'self' blob:; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Server:
    """Listens from the moment it is made, and answers while `serve` runs."""

    def __init__(self, board: Board, actions: Mapping[str, Action], port: int) -> None:
        self._board, self._actions = board, actions
        try:
            self._socket = socket.create_server((_LOOPBACK, port))
        except OSError:
            self._socket = socket.create_server((_LOOPBACK, 0))
        self.url = f"http://{_LOOPBACK}:{self._socket.getsockname()[1]}"

    def serve(self, until: threading.Event) -> None:
        asyncio.run(self._serve(until))

    async def _serve(self, until: threading.Event) -> None:
        app = web.Application(middlewares=[_refuse_strangers])
        app.on_response_prepare.append(_add_headers)
        app.router.add_get("/", _page)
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
            await action()
        except UserError as error:
            raise web.HTTPConflict(text=str(error)) from None
        return web.Response(status=204)


async def _news(look: Callable[[], _News], period: float) -> _News:
    """What `look` finds, or its empty answer after a while. Waiting first sets the top rate."""
    deadline = time.monotonic() + _LONGEST_SILENCE
    while True:
        await asyncio.sleep(period)
        if (found := look()) or time.monotonic() > deadline:
            return found


async def _page(_: web.Request) -> web.FileResponse:
    return web.FileResponse(_STATIC / "index.html")


@web.middleware
async def _refuse_strangers(request: web.Request, handler: Handler) -> web.StreamResponse:
    """Any site that the user visits can aim requests at loopback, or point its own name there."""
    host = request.headers.get("Host", "").lower()
    own_origin = f"http://{host}"
    foreign = request.headers.get("Origin", own_origin) != own_origin
    # An <img> sends no Origin. A link from elsewhere to the page itself is welcome.
    embedded = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
    if not _LOCAL_HOST.fullmatch(host) or foreign or (embedded and request.path != "/"):
        raise web.HTTPForbidden(text="The console answers only its own page, at 127.0.0.1.")
    return await handler(request)


async def _add_headers(_: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(_HEADERS)
