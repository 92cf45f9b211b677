"""A video or a folder of frames, as a recording."""

from collections.abc import Iterator

from robosoccer_bringup.replay.recording import Moment
from robosoccer_core.errors import UserError
from robosoccer_core.settings import Settings
from robosoccer_vision.sources import open_source

_FIRST_STAMP = 1.0  # s; ROS takes zero to mean no stamp


class Film:
    def __init__(self, source: str, settings: Settings) -> None:
        self._source = open_source(settings.changed({"camera.source": source}).camera)
        if self._source.live:
            raise UserError(f"{source} is a camera; replay takes a bag, a video or a folder")
        self.duration = (self._source.count or 0) / self._source.fps

    def moments(self, position: float) -> Iterator[Moment]:
        self._source.seek(round(position * self._source.fps))
        while frame := self._source.read():
            yield Moment(frame.stamp, frame._replace(stamp=_FIRST_STAMP + frame.stamp))

    def goals(self) -> list[float]:
        return []

    def close(self) -> None:
        self._source.close()
