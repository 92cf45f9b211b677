"""Replays a video or a folder of frames, with the methods of a `BagSource`."""

from collections.abc import Iterator

from robosoccer_bags.replay.step import ReplayStep
from robosoccer_core.errors import UserError
from robosoccer_core.settings import Settings
from robosoccer_core.urls import without_password
from robosoccer_vision.sources import FileSource, SourceLog, open_source

_FIRST_STAMP = 1.0  # s; ROS takes zero to mean no stamp


def camera_is_no_recording(source: str) -> UserError:
    return UserError(
        f"{without_password(source)} is a camera; replay takes a bag, a video or a folder, "
        f"and `robosoccer match --camera` takes a camera"
    )


class VideoSource:
    def __init__(self, source: str, settings: Settings, log: SourceLog) -> None:
        opened = open_source(settings.changed({"camera.source": source}).camera, log)
        if not isinstance(opened, FileSource):
            opened.close()
            raise camera_is_no_recording(source)
        self._source, self.duration = opened, opened.duration  # 0 s if it is not known

    def steps(self, position: float) -> Iterator[ReplayStep]:
        self._source.seek_time(position)
        while frame := self._source.read():
            yield ReplayStep(frame.stamp, frame._replace(stamp=_FIRST_STAMP + frame.stamp))

    def goals(self) -> list[float]:
        return []

    def close(self) -> None:
        self._source.close()
