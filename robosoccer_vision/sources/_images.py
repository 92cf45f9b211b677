"""One image, or a folder of frames."""

import bisect
import itertools
import re
import statistics
from pathlib import Path

from robosoccer_core.errors import UserError
from robosoccer_core.file_kinds import BAG_STORAGE, IMAGES, Kind, kind_of, wrong_kind
from robosoccer_core.frame import Frame
from robosoccer_vision.image_files import IMAGE_SUFFIXES, READ_ONLY_SUFFIXES, read_image
from robosoccer_vision.sources._name_times import seconds_from, time_in
from robosoccer_vision.sources._source import FileSource, SourceLog

_SUFFIXES = IMAGE_SUFFIXES + READ_ONLY_SUFFIXES
_NOT_READ = (Kind.ROS1_BAG, Kind.AVIF, Kind.JPEG_XL, Kind.JPEG_2000)


def images_in(folder: Path) -> list[Path]:
    """Returns a folder's images, 2 before 10. If no name is an image's, content decides."""
    files = [path for path in folder.iterdir() if path.name[0] != "." and path.is_file()]
    files.sort(key=_natural_order)
    if images := [path for path in files if path.suffix.lower() in _SUFFIXES]:
        return images
    kinds = {path: kind_of(path) for path in files}
    if images := [path for path in files if kinds[path] in IMAGES]:
        return images
    for path, kind in kinds.items():
        if kind in BAG_STORAGE:
            raise UserError(wrong_kind(folder, kind, "a folder of frames"))
        if kind in _NOT_READ:
            raise UserError(wrong_kind(path, kind, "a frame that can be read"))
        if kind is Kind.VIDEO:
            raise UserError(f"{folder} holds no images, but a video; name {path} itself")
    raise UserError(
        f"{folder} holds no images ({', '.join(IMAGE_SUFFIXES)}, .heic); name the folder that "
        f"holds the frames, or a video itself"
    )


def _natural_order(path: Path) -> tuple[list[str | int], str]:
    parts = re.split(r"(\d+)", path.stem.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], path.name


class ImageSource(FileSource):
    """Stamped by the times in their names, or else `fps` to the second."""

    def __init__(self, paths: list[Path], fps: float, log: SourceLog) -> None:
        self._log = log
        self.fps, self.count = fps, len(paths)
        if stamps := _stamps_in_names(paths, log):
            paths = [paths[index] for index in sorted(range(len(paths)), key=stamps.__getitem__)]
            stamps.sort()
            self.fps = 1 / statistics.median(b - a for a, b in itertools.pairwise(stamps))
        self._paths = paths
        self._stamps = stamps or [number / fps for number in range(len(paths))]
        self.duration = self._stamps[-1] + 1 / self.fps
        self._next = 0

    def read(self) -> Frame | None:
        began_at = self._next
        while (number := self._next) < len(self._paths):
            self._next += 1
            path = self._paths[number]
            try:
                return Frame(read_image(path), self._stamps[number], number, path.name)
            except UserError as error:
                if began_at == 0 and self._next == len(self._paths):  # not one can be read
                    raise
                self._log.skip(error)
        return None

    def seek(self, number: int) -> None:
        self._next = max(0, number)

    def _seek_stamp(self, least: float) -> None:
        self._next = bisect.bisect_left(self._stamps, least)


def _stamps_in_names(paths: list[Path], log: SourceLog) -> list[float] | None:
    times = [time_in(path.name) for path in paths]
    named = [time for time in times if time]
    if len(named) == len(times):
        return seconds_from(named)
    if 2 * len(named) > len(times):
        log.warn(
            f"{paths[times.index(None)]} has no time in its name, as the frames beside it have; "
            f"move it away, or they are all taken to run at camera.fps"
        )
    return None
