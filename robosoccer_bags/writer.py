"""Writes a bag that any rosbag2 reader can open at any moment."""

import contextlib
import fcntl
import os
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

import yaml

from robosoccer_bags import _metadata, contents
from robosoccer_bags._double_buffered_file import remove_buffers
from robosoccer_bags._mcap_reader import McapFile
from robosoccer_bags._mcap_writer import McapWriter
from robosoccer_bags.contents import BagMessage, Contents, span
from robosoccer_core.errors import UserError
from robosoccer_core.settings import Settings
from robosoccer_core.urls import without_password
from robosoccer_core.yaml_file import read_yaml

_MAX_CHUNKS = 2000  # in a file, whose index is written again with each of them
_REMEDY = "record to a new or empty folder"


def prepare_folder(folder: Path) -> None:
    """Creates the folder of a new bag. Raises a UserError unless it is empty and writable."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if any(folder.iterdir()):
            raise UserError(f"{folder} is not empty, and nothing is overwritten; {_REMEDY}")
        with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
            probe.write(b"room")
    except FileExistsError:
        raise UserError(f"{folder} is a file; {_REMEDY}") from None
    except OSError as error:
        raise UserError(f"cannot record to {folder}: {error.strerror}; choose another") from None


class BagWriter:
    """Starts a bag, or continues one of ours in a new file. A disk failure raises OSError."""

    def __init__(self, folder: Path, settings: Settings) -> None:
        self._folder = folder
        urls = {f"robots.{name}.port": robot.port for name, robot in settings.robots.items()}
        urls["camera.source"] = settings.camera.source
        masked = {key: without_password(url) for key, url in urls.items()}
        self._notes = _notes(settings.changed(masked))
        self._secrets = [url.encode() for key, url in urls.items() if url != masked[key]]
        self._split_size = settings.recording.split_size * 1_000_000
        self._split: McapWriter | None = None
        folder.mkdir(parents=True, exist_ok=True)
        with contextlib.ExitStack() as stack:
            lock = os.open(folder, os.O_RDONLY)
            stack.callback(os.close, lock)
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise UserError(f"another recorder is writing to {folder}; {_REMEDY}") from None
            except OSError:
                pass  # some network file systems have no locks
            self._files = self._earlier_files()
            stack.callback(remove_buffers, folder)
            self._cleanup = stack.pop_all()
        # Readers match a file's topics to the bag's by their QoS too, so the first one holds.
        self._topics = {(t.name, t.type): t for file in self._files.values() for t in file.counts}
        self._latest = span(list(self._files.values()))[1]

    def write(self, messages: Iterable[BagMessage]) -> None:
        """Stores messages durably. If it raises, the bag is still valid and can be continued."""
        batch = [
            message._replace(
                topic=self._topics.setdefault(message.topic[:2], message.topic),
                data=self._without_secret(message),
                time_ns=max(message.time_ns, self._latest),  # players need time to go forwards
            )
            for message in sorted(messages, key=lambda message: message.time_ns)
        ]
        if self._files and not batch:
            return
        _try_twice(lambda: self._append(batch))
        _try_twice(self._list_files)

    def close(self) -> None:
        self._cleanup.close()

    def _without_secret(self, message: BagMessage) -> bytes:
        """Returns the data with URLs that hold a password masked, as they are ROS parameters."""
        data = message.data
        for secret in self._secrets if message.topic.name == "/parameter_events" else ():
            data = data.replace(secret, b"*" * len(secret))
        return data

    def _earlier_files(self) -> dict[str, Contents]:
        files: dict[str, Contents] = {}
        while (path := self._folder / _file_name(len(files))).exists():
            files[path.name] = McapFile(path).contents
        ours = all(contents.VERSION_KEY in each.notes for each in files.values())
        others = {path.name for path in self._folder.glob("*.mcap")} - set(files)
        if others or not ours or (not files and (self._folder / _metadata.METADATA).exists()):
            raise UserError(f"{self._folder} holds a bag that cannot be continued; {_REMEDY}")
        return files

    def _append(self, batch: list[BagMessage]) -> None:
        split, self._split = self._split, None
        if not split or split.file.size >= self._split_size or split.chunks >= _MAX_CHUNKS:
            split = McapWriter(self._folder / _file_name(len(self._files)), self._notes)
        try:
            split.append(batch)
        except OSError:
            remove_buffers(self._folder)
            raise
        self._split = split
        self._files[split.file.path.name] = split.contents
        self._latest = max(self._latest, split.contents.end_ns)

    def _list_files(self) -> None:
        draft = self._folder / ".draft"
        try:
            with draft.open("w", encoding="utf-8") as file:
                file.write(_metadata.describe(self._files, self._notes))
                file.flush()
                os.fsync(file.fileno())
            draft.replace(self._folder / _metadata.METADATA)
        except OSError:
            self._split = None
            remove_buffers(self._folder)
            draft.unlink(missing_ok=True)
            raise


def _try_twice(step: Callable[[], None]) -> None:
    try:
        step()
    except OSError:  # this has ended the file and freed its hidden copy, which may be enough
        step()


def _file_name(number: int) -> str:
    return f"match_{number}.mcap"


def _notes(settings: Settings) -> dict[str, str]:
    notes = {
        contents.VERSION_KEY: str(contents.FORMAT_VERSION),
        contents.SETTINGS_KEY: yaml.safe_dump(settings.model_dump(mode="json"), sort_keys=False),
    }
    if settings.detector.calibration:
        with contextlib.suppress(UserError):  # the detector reports it; the rest is worth keeping
            values = read_yaml(Path(settings.detector.calibration)).values
            notes[contents.CALIBRATION_KEY] = yaml.safe_dump(values, default_flow_style=None)
    return notes
