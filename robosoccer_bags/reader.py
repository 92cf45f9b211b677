"""Streams our bags and those of `ros2 bag record`, and never changes them."""

import tempfile
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import ExitStack, suppress
from pathlib import Path

import zstandard

from robosoccer_bags import contents
from robosoccer_bags._mcap_reading import McapFile
from robosoccer_bags._metadata import METADATA, read_listing
from robosoccer_bags._sqlite_reading import SqliteFile
from robosoccer_bags.contents import BagMessage, BagTopic, span
from robosoccer_core.errors import UserError
from robosoccer_core.file_kinds import BAG_STORAGE, IMAGES, Kind, kind_of, mistaken
from robosoccer_core.settings import Settings, load_settings

_ENDINGS = (".mcap", ".db3", ".mcap.zstd", ".db3.zstd")
_UNTELLING = (Kind.EMPTY, Kind.UNKNOWN)  # what a damaged file of a bag may look like


def is_bag(path: Path) -> bool:
    """Tells a bag, by what it holds, from a video or a folder of frames."""
    if path.is_dir():
        return bool(read_listing(path)[0] or _stored_in(path))
    return path.is_file() and (path.name == METADATA or _is_storage(path))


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
        self.damaged = 0  # messages that were left out so far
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
        for message in self.messages_and_gaps(topics, start_ns):
            if message.data:
                yield message
            else:
                self.damaged += 1

    def messages_and_gaps(
        self, topics: Collection[str] | None = None, start_ns: int = 0
    ) -> Iterator[BagMessage]:
        """As `messages`, with one that has no data in the place of each that is damaged."""
        names = set(self.topics if topics is None else topics)
        for file in self._files:
            if names and file.contents.end_ns >= start_ns:
                yield from map(_unpacked, file.messages(names, start_ns))

    @property
    def cut_short(self) -> bool:
        """Part of a file is missing or damaged, and there is no telling what it held."""
        return any(file.contents.cut_short for file in self._files)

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
        if kind_of(path) is Kind.ZSTD:
            scratch = self._cleanup.enter_context(tempfile.TemporaryDirectory())
            packed, path = path, Path(scratch, path.stem)
            # What comes before any damage is still read.
            with packed.open("rb") as source, path.open("wb") as to, suppress(zstandard.ZstdError):
                zstandard.ZstdDecompressor().copy_stream(source, to)
        kind = kind_of(path)
        if kind not in (Kind.MCAP, Kind.SQLITE, *_UNTELLING):
            raise UserError(mistaken(self.path, kind, "a ROS 2 bag"))
        is_mcap = kind is Kind.MCAP or (kind in _UNTELLING and path.suffix.lower() == ".mcap")
        return McapFile(path) if is_mcap else SqliteFile(path)


def _unpacked(message: BagMessage) -> BagMessage:
    # CDR starts with a zero, so this needs no word from a metadata.yaml that may be lost.
    if not message.data.startswith(zstandard.FRAME_HEADER):
        return message
    try:
        data = zstandard.ZstdDecompressor().decompressobj().decompress(message.data)
    except zstandard.ZstdError:
        return BagMessage.lost(message.topic, message.time_ns)
    return message._replace(data=data)


def _find_files(path: Path) -> tuple[list[Path], dict[str, str]]:
    """The storage files, and the notes in metadata.yaml."""
    if not path.exists():
        raise UserError(f"{path} does not exist; name a bag's folder, or an .mcap or .db3 file")
    names, notes = read_listing(path)
    if missing := [name for name in names if not (path / name).exists()]:
        raise UserError(f"{path} lacks {missing[0]}; restore it, or remove {METADATA} to skip it")
    if path.is_file() and not _is_storage(path):
        raise UserError(mistaken(path, kind_of(path), "a ROS 2 bag"))
    found = [path / name for name in names] or (_stored_in(path) if path.is_dir() else [path])
    if not found or not all(each.is_file() for each in found):
        raise UserError(f"{path} is not a ROS 2 bag; {_what_else(path)}")
    return found, notes


def _what_else(path: Path) -> str:
    for inner in sorted(path.iterdir()) if path.is_dir() else ():
        if is_bag(inner):
            return f"name a bag within it, such as {inner}"
        if inner.is_file() and kind_of(inner) in (*IMAGES, Kind.VIDEO, Kind.ROS1_BAG):
            return mistaken(inner, kind_of(inner), "part of one")
    return "name its folder, or an .mcap or .db3 file"


def _stored_in(folder: Path) -> list[Path]:
    """By name, since a folder of frames may hold thousands of files."""
    named = (path for path in folder.iterdir() if _has_ending(path) and path.name[0] != ".")
    files = {path for path in named if path.is_file() and _is_storage(path)}
    # A recorder that is killed while compressing leaves a file both ways.
    return sorted(path for path in files if path.with_suffix("") not in files)


def _is_storage(file: Path) -> bool:
    kind = kind_of(file)
    return kind in BAG_STORAGE or (kind in _UNTELLING and _has_ending(file))


def _has_ending(path: Path) -> bool:
    return path.name.lower().endswith(_ENDINGS)
