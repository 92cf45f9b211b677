"""The node that serves the tracked world as the vision stream."""

import asyncio
from collections.abc import Callable

from robosoccer_console.vision_stream import VisionStream
from robosoccer_core.errors import UserError
from robosoccer_core.ros import topics
from robosoccer_core.ros.node import SettingsNode


class StreamNode(SettingsNode):
    def __init__(self) -> None:
        super().__init__("stream", ["stream.host", "stream.port"])
        host, port = self.settings.stream.host, self.settings.stream.port
        stream, self._loop = VisionStream(self.settings.pitch), asyncio.new_event_loop()
        try:
            server = self._loop.run_until_complete(stream.listen(host, port))
        except OSError as error:
            raise UserError(
                f"cannot serve the vision stream on {host}:{port}: {error.strerror}; "
                "change stream.host or stream.port"
            ) from None
        self.get_logger().info(f"Vision stream: {host}:{server.sockets[0].getsockname()[1]}")
        self.subscribe(topics.WORLD, lambda world: self._call_in_loop(stream.publish, world))
        self.start_thread(self._loop.run_forever)

    def close(self) -> None:
        self._call_in_loop(self._loop.stop)
        super().close()

    def _call_in_loop(self, call: Callable[..., None], *arguments: object) -> None:
        self._loop.call_soon_threadsafe(call, *arguments)
