import asyncio
import contextlib
import socket
import struct
from collections import deque

from support.graph import PATIENCE, Running

from robosoccer_console.vision_stream import VisionStream, frame_message
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.ros import topics
from robosoccer_core.settings.game import Pitch
from robosoccer_core.world import Ball, Robot, World

START, STOP, PITCH = (struct.pack(">ii", kind, 0) for kind in (2, 3, 1))


def world(frame):
    blue = Robot(RobotId(Team.BLUE, 0), Vec(-1.0, -1.0), 1.5708, Vec(0.0, 0.25))
    return World(1.0 + frame, frame, Ball(Vec(frame / 1000, 0.5), Vec(1.0, 0.0)), (blue,))


def read(stream):
    kind, count = struct.unpack(">ii", stream.read(8))
    return kind, struct.unpack(f">{count}i", stream.read(4 * count))


def answer(stream):
    """The next message that is no frame."""
    return next(message for message in iter(lambda: read(stream), None) if message[0] != 2)


def test_a_frame_is_84_bytes_in_the_paper_s_order():
    assert struct.unpack(">21i", frame_message(world(0), Pitch())) == (
        *(2, 19, 1500, 600, 500, 2100, 0, 0),
        *(0, -1000, 0, 0, 1, 1, 0),
        *(1000, 0, 0, -250, 0, 0),
    )


def test_a_hundred_clients_get_every_frame_of_a_match(tmp_path):
    (tmp_path / "pitch.yaml").write_text("stream: {port: 0}\ngame: 1v1")
    arguments = ("match", "--headless", "--stream", "--config", tmp_path / "pitch.yaml")
    with Running(*arguments) as match, contextlib.ExitStack() as stack:
        address = "127.0.0.1", int(match.line("Vision stream").rpartition(":")[2])
        match.watcher.next(topics.WORLD, lambda seen: len(seen.robots) == 2)

        def connect(*requests):
            client = stack.enter_context(socket.create_connection(address, PATIENCE))
            for request in requests:
                client.sendall(request)
            return client, client.makefile("rb")

        (_, silent), asking = connect(), [connect(PITCH[:3], PITCH[3:] + START) for _ in range(98)]
        assert read(silent)[0] == 2
        for _, stream in asking:
            assert answer(stream) == (1, (2440, 1220, 310, 910, 310, 910))

        last, its_stream = connect(START)
        frames = [read(its_stream) for _ in range(20)]
        assert len(set(frames)) > 1
        assert all(kind == 2 and frame[11:13] == (1, 1) for kind, frame in frames)
        for stream in (silent, *(stream for _, stream in asking)):
            newest = deque(maxlen=len(frames))
            assert any(newest.append(read(stream)) or list(newest) == frames for _ in range(900))
        last.sendall(STOP)
        assert answer(its_stream) == (0, ())


def test_a_stalled_or_babbling_client_is_dropped_and_the_rest_lose_nothing():
    async def serve():
        stream = VisionStream(Pitch())
        async with await stream.listen("127.0.0.1", 0) as server:
            address = server.sockets[0].getsockname()
            reader, writer = await asyncio.open_connection(*address)
            with socket.socket() as stalled, socket.create_connection(address) as babbling:
                stalled.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 2048)
                stalled.connect(address)
                stalled.sendall(START)
                babbling.sendall(b"GET / HTTP/1.1\r\n")
                writer.write(START)
                while [client.streaming for client in stream.clients] != [True, True]:
                    await asyncio.sleep(0)
                for frame in range(1000):
                    stream.publish(world(frame))
                    assert struct.unpack(">21i", await reader.readexactly(84))[2] == 1500 + frame
                assert len(stream.clients) == 1
            writer.close()
            for client in stream.clients:
                client.transport.abort()

    asyncio.run(serve())
