"""Serves the world as a stream of integers over TCP; see docs/reference/vision-stream.md."""

import asyncio
import math
import socket
import struct
from enum import IntEnum
from typing import cast

from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.identity import Team
from robosoccer_core.settings.game import Pitch
from robosoccer_core.world import World

MAX_CLIENTS = 256
_HEADER = struct.Struct(">ii")
_MAX_ARGUMENTS = 64
_SEND_BUFFER = 8192  # bytes, in the kernel and again here: some seconds of frames
_AUTO_START_DELAY = 0.2  # s after which a client that has asked for nothing gets frames anyway
_MAX_AGE = 0.1  # s unseen, after which a body is reported as not visible
_MAX_MAGNITUDE = 10**9


class Request(IntEnum):
    ACK, PITCH, START, STOP, RESET = range(5)


class Reply(IntEnum):
    ACK, PITCH, FRAME = range(3)


def encode(kind: Reply, *arguments: float) -> bytes:
    numbers = [round(value) if abs(value) < _MAX_MAGNITUDE else 0 for value in arguments]
    return struct.pack(f">{2 + len(numbers)}i", kind, len(numbers), *numbers)


def pitch_message(pitch: Pitch) -> bytes:
    posts = (500 * (pitch.width - pitch.goal_width), 500 * (pitch.width + pitch.goal_width))
    return encode(Reply.PITCH, 1000 * pitch.length, 1000 * pitch.width, *posts, *posts)


def frame_message(world: World, pitch: Pitch) -> bytes:
    def flat(vectors: list[Vec]) -> list[float]:
        return [value for x, y in vectors for value in (1000 * x, -1000 * y)]

    corner = Vec(-pitch.length / 2, pitch.width / 2)
    robots = [min(world.team(team), default=None) for team in (Team.BLUE, Team.YELLOW)]
    bodies = [world.ball, *robots]
    return encode(
        Reply.FRAME,
        *flat([body.position - corner if body else ZERO for body in bodies]),
        *flat([Vec.polar(r.heading) if r and math.isfinite(r.heading) else ZERO for r in robots]),
        *(bool(body and body.age <= _MAX_AGE) for body in bodies),
        *flat([body.velocity if body else ZERO for body in bodies]),
    )


class VisionStream:
    """Sends each world to every streaming client. Call it only from its event loop."""

    def __init__(self, pitch: Pitch) -> None:
        self.pitch = pitch
        self.clients: set[_Client] = set()

    async def listen(self, host: str, port: int) -> asyncio.Server:
        loop = asyncio.get_running_loop()
        return await loop.create_server(lambda: _Client(self), host, port, backlog=MAX_CLIENTS)

    def publish(self, world: World) -> None:
        message = frame_message(world, self.pitch)
        for client in self.clients:
            if client.streaming:
                client.transport.write(message)


class _Client(asyncio.Protocol):
    transport: asyncio.Transport

    def __init__(self, stream: VisionStream) -> None:
        self.streaming = False
        self._stream = stream
        self._unread = b""
        self._auto_start = asyncio.get_running_loop().call_later(_AUTO_START_DELAY, self._start)

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self.transport = cast(asyncio.Transport, transport)
        if len(self._stream.clients) >= MAX_CLIENTS:
            self.transport.abort()
            return
        self._stream.clients.add(self)
        connection = transport.get_extra_info("socket")
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _SEND_BUFFER)
        self.transport.set_write_buffer_limits(_SEND_BUFFER)

    def connection_lost(self, error: Exception | None) -> None:
        self._stream.clients.discard(self)

    def pause_writing(self) -> None:
        """Drops a client that has stopped reading."""
        self.streaming = False
        self.transport.abort()

    def eof_received(self) -> bool:
        return True  # it has no more to ask, but may go on listening

    def data_received(self, data: bytes) -> None:
        self._auto_start.cancel()
        self._unread += data
        while len(self._unread) >= _HEADER.size and not self.transport.is_closing():
            kind, count = _HEADER.unpack_from(self._unread)
            size = _HEADER.size + 4 * count
            if not (Request.ACK <= kind <= Request.RESET and 0 <= count <= _MAX_ARGUMENTS):
                self.transport.abort()
            elif len(self._unread) >= size:
                self._unread = self._unread[size:]
                self._answer(Request(kind))
            else:
                return

    def _answer(self, request: Request) -> None:
        if request is Request.PITCH:
            self.transport.write(pitch_message(self._stream.pitch))
        elif request is Request.START:
            self._start()
        elif request is not Request.ACK:
            self.streaming &= request is not Request.STOP
            self.transport.write(encode(Reply.ACK))

    def _start(self) -> None:
        self.streaming = True
