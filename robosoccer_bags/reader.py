"""Streams our bags and those of `ros2 bag record`, and never changes them."""

import tempfile
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import ExitStack, suppress
from pathlib import Path

import zstandard

from robosoccer_bags import contents
from robosoccer_bags._mcap_reader import McapFile
from robosoccer_bags._metadata import METADATA, read_listing
from robosoccer_bags._sqlite_reader import SqliteFile
from robosoccer_bags.contents import BagMessage, BagTopic, span
from robosoccer_core.errors import UserError
from robosoccer_core.file_kinds import BAG_STORAGE, IMAGES, Kind, kind_of, wrong_kind
from robosoccer_core.settings import Settings, load_settings

_SUFFIXES = (".mcap", ".db3", ".mcap.zstd", ".db3.zstd")
_UNIDENTIFIED = (Kind.EMPTY, Kind.UNKNOWN)  # what a damaged file of a bag may look like


def is_bag(path: Path) -> bool:
    """Returns whether `path` is a bag, and not a video or a folder of frames, by its content."""
    if path.is_dir():
        return bool(read_listing(path)[0] or _storage_files(path))
    return path.is_file() and (path.name == METADATA or _is_storage(path))


class Bag:
    """Reads a bag, given its folder or one of its files. Close it, or use it in a `with`.

    `topics` maps each topic's name to its description, and `counts` to its number of messages.
    `start_ns` and `end_ns` are the times of the first and the last message. `damaged` counts the
    messages that have been skipped so far.
    """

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
        self.start_ns, self.end_ns = span(summaries)
        self.damaged = 0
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
        """Yields the messages of `topics`, or of all, from `start_ns` on. To seek, call again."""
        for message in self.messages_and_gaps(topics, start_ns):
            if message.data:
                yield message
            else:
                self.damaged += 1

    def messages_and_gaps(
        self, topics: Collection[str] | None = None, start_ns: int = 0
    ) -> Iterator[BagMessage]:
        """Yields as `messages` does, with an empty message in place of each damaged one."""
        names = set(self.topics if topics is None else topics)
        for file in self._files:
            if names and file.contents.end_ns >= start_ns:
                yield from map(_decompress, file.messages(names, start_ns))

    @property
    def cut_short(self) -> bool:
        """Whether part of a file is missing or damaged, with unknown messages in it."""
        return any(file.contents.cut_short for file in self._files)

    @property
    def calibration(self) -> str | None:
        """The calibration file that the match used, as YAML."""
        return self._notes.get(contents.CALIBRATION_KEY)

    def settings(self, scratch: Path) -> Settings | None:
        """Returns the match's settings, or None for a bag that robosoccer did not record.

        The calibration is written to the folder `scratch`, and the settings name that copy.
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
        if kind not in (Kind.MCAP, Kind.SQLITE, *_UNIDENTIFIED):
            raise UserError(wrong_kind(self.path, kind, "a ROS 2 bag"))
        is_mcap = kind is Kind.MCAP or (kind in _UNIDENTIFIED and path.suffix.lower() == ".mcap")
        return McapFile(path) if is_mcap else SqliteFile(path)


def _decompress(message: BagMessage) -> BagMessage:
    # CDR starts with a zero, so this needs no word from a metadata.yaml that may be lost.
    if not message.data.startswith(zstandard.FRAME_HEADER):
        return message
    try:
        data = zstandard.ZstdDecompressor().decompressobj().decompress(message.data)
    except zstandard.ZstdError:
        return BagMessage.lost(message.topic, message.time_ns)
    return message._replace(data=data)


def _find_files(path: Path) -> tuple[list[Path], dict[str, str]]:
    """Returns the storage files, and the notes in metadata.yaml."""
    if not path.exists():
        raise UserError(f"{path} does not exist; name a bag's folder, or an .mcap or .db3 file")
    names, notes = read_listing(path)
    if missing := [name for name in names if not (path / name).exists()]:
        raise UserError(f"{path} lacks {missing[0]}; restore it, or remove {METADATA} to skip it")
    if path.is_file() and not _is_storage(path):
        raise UserError(wrong_kind(path, kind_of(path), "a ROS 2 bag"))
    found = [path / name for name in names] or (_storage_files(path) if path.is_dir() else [path])
    if not found or not all(each.is_file() for each in found):
        raise UserError(f"{path} is not a ROS 2 bag; {_remedy(path)}")
    return found, notes


def _remedy(path: Path) -> str:
    for inner in sorted(path.iterdir()) if path.is_dir() else ():
        if is_bag(inner):
            return f"name a bag within it, such as {inner}"
        if inner.is_file() and kind_of(inner) in (*IMAGES, Kind.VIDEO, Kind.ROS1_BAG):
            return wrong_kind(inner, kind_of(inner), "part of one")
    return "name its folder, or an .mcap or .db3 file"


def _storage_files(folder: Path) -> list[Path]:
    """Returns the storage files, picked by suffix since a folder may hold thousands of frames."""
    named = (path for path in folder.iterdir() if _has_bag_suffix(path) and path.name[0] != ".")
    files = {path for path in named if path.is_file() and _is_storage(path)}
    # A recorder that is killed while compressing leaves a file both ways.
    return sorted(path for path in files if path.with_suffix("") not in files)


def _is_storage(file: Path) -> bool:
    kind = kind_of(file)
    return kind in BAG_STORAGE or (kind in _UNIDENTIFIED and _has_bag_suffix(file))


def _has_bag_suffix(path: Path) -> bool:
    return path.name.lower().endswith(_SUFFIXES)
