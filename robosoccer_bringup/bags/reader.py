"""Streams our bags and those of `ros2 bag record`, and never changes them."""

import tempfile
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import ExitStack, suppress
from pathlib import Path

import zstandard

from robosoccer_bringup.bags import contents
from robosoccer_bringup.bags._mcap_reading import McapFile
from robosoccer_bringup.bags._metadata import METADATA, read_listing
from robosoccer_bringup.bags._sqlite_reading import SqliteFile
from robosoccer_bringup.bags.contents import BagMessage, BagTopic, span
from robosoccer_core.errors import UserError
from robosoccer_core.settings import Settings, load_settings

_ENDINGS = (".mcap", ".db3", ".mcap.zstd", ".db3.zstd")


def is_bag(path: Path) -> bool:
    """Judged by names alone, to tell a bag from a video or a folder of frames."""
    if path.is_dir():
        return bool(_stored_in(path) or read_listing(path)[0])
    return path.name == METADATA or _is_storage(path)


class Bag:
    """A bag's folder, or one of its files. Close it, or use it as a context manager."""

    def __init__(self, path: Path) -> None:
        self.path = path.parent if path.name == METADATA else path
        with ExitStack() as self._cleanup:
            try:
                paths, notes = _find_files(self.path)
                files = [self._open(each) for each in paths]
            except OSError as error:
                raise UserError(f"cannot read {error.filename or path}: {error.strerror}") from None
            self._notes = next((f.contents.notes for f in files if f.contents.notes), notes)
            self._check_version()
            self._cleanup = self._cleanup.pop_all()
        self._files = sorted(files, key=lambda file: file.contents.start_ns)
        summaries = [file.contents for file in files]
        self.start_ns, self.end_ns = span(summaries)  # of the first and the last message
        self.cut_short = any(each.cut_short for each in summaries)
        self.topics: dict[str, BagTopic] = {}
        self.counts: Counter[str] = Counter()
        for each in summaries:
            for topic, count in each.counts.items():
                self.topics.setdefault(topic.name, topic)
                self.counts[topic.name] += count

    def __enter__(self) -> "Bag":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._cleanup.close()

    def messages(
        self, topics: Collection[str] | None = None, start_ns: int = 0
    ) -> Iterator[BagMessage]:
        """The messages of these topics, or of all, from a time on. To seek, call it again."""
        names = set(self.topics if topics is None else topics)
        for file in self._files:
            if names and file.contents.end_ns >= start_ns:
                yield from map(self._unpacked, file.messages(names, start_ns))

    @property
    def calibration(self) -> str | None:
        """The calibration file that the match used, as YAML."""
        return self._notes.get(contents.CALIBRATION_KEY)

    def settings(self, scratch: Path) -> Settings | None:
        """The match's settings; None in somebody else's bag.

        They and the calibration are written to the folder `scratch`, and they name that copy.
        """
        if contents.SETTINGS_KEY not in self._notes:
            return None
        file = scratch / "recorded_settings.yaml"
        file.write_text(self._notes[contents.SETTINGS_KEY], encoding="utf-8")
        try:
            settings = load_settings(path=file)
        except UserError as error:
            raise UserError(f"the settings in {self.path} do not load: {error}") from None
        if self.calibration is None:
            return settings
        file = scratch.absolute() / "recorded_calibration.yaml"
        file.write_text(self.calibration, encoding="utf-8")
        return settings.changed({"detector.calibration": str(file)})

    def _check_version(self) -> None:
        version = str(self._notes.get(contents.VERSION_KEY, contents.FORMAT_VERSION))
        if not version.isdecimal() or int(version) > contents.FORMAT_VERSION:
            raise UserError(f"{self.path} has bag format {version}; upgrade robosoccer to read it")

    def _open(self, path: Path) -> McapFile | SqliteFile:
        if path.suffix.lower() == ".zstd":
            scratch = self._cleanup.enter_context(tempfile.TemporaryDirectory())
            packed, path = path, Path(scratch, path.stem)
            # What comes before any damage is still read.
            with packed.open("rb") as source, path.open("wb") as to, suppress(zstandard.ZstdError):
                zstandard.ZstdDecompressor().copy_stream(source, to)
        return McapFile(path) if path.suffix.lower() == ".mcap" else SqliteFile(path)

    def _unpacked(self, message: BagMessage) -> BagMessage:
        # CDR starts with a zero, so this needs no word from a metadata.yaml that may be lost.
        if not message.data.startswith(zstandard.FRAME_HEADER):
            return message
        try:
            data = zstandard.ZstdDecompressor().decompressobj().decompress(message.data)
        except zstandard.ZstdError:
            raise UserError(f"{self.path} has a damaged message; copy it again") from None
        return message._replace(data=data)


def _find_files(path: Path) -> tuple[list[Path], dict[str, str]]:
    """The storage files, and the notes in metadata.yaml."""
    if not path.exists():
        raise UserError(f"{path} does not exist; name a bag's folder, or an .mcap or .db3 file")
    names, notes = read_listing(path)
    if missing := [name for name in names if not (path / name).exists()]:
        raise UserError(f"{path} lacks {missing[0]}; restore it, or remove {METADATA} to skip it")
    found = [path / name for name in names] or (_stored_in(path) if path.is_dir() else [path])
    if not found or not all(map(_is_storage, found)):
        raise UserError(f"{path} is not a ROS 2 bag; name its folder, or an .mcap or .db3 file")
    return found, notes


def _stored_in(folder: Path) -> list[Path]:
    files = {path for path in folder.iterdir() if _is_storage(path) and path.name[0] != "."}
    # A recorder that is killed while compressing leaves a file both ways.
    return sorted(path for path in files if path.with_suffix("") not in files)


def _is_storage(path: Path) -> bool:
    return path.name.lower().endswith(_ENDINGS)
