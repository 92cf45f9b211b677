"""Reads one sqlite3 file of any rosbag2 version, past any damaged page."""

import sqlite3
from collections.abc import Collection, Iterator
from contextlib import closing, suppress
from pathlib import Path

from robosoccer_bags.contents import BagMessage, BagTopic, Contents
from robosoccer_core.errors import UserError

_LISTING = "SELECT id, topic_id, timestamp FROM messages"
_MAX_LOST_ROWS = 10_000  # in a row; after that the file has ended

_Row = tuple[int, BagTopic, int]  # its id, its topic and its time


class SqliteFile:
    def __init__(self, path: Path) -> None:
        self._path = path
        self.contents = Contents()
        # A killed recorder's newest messages may be in a log beside the file.
        logged = path.with_name(f"{path.name}-wal").exists()
        self._uri = f"{path.absolute().as_uri()}?{'mode=ro' if logged else 'immutable=1'}"
        try:
            with self._open() as database:
                self._topics = _read_topics(database)
        except sqlite3.Error as error:
            raise UserError(f"{path} cannot be read as a bag ({error}); copy it again") from None
        with self._open() as database:
            for _, topic, time_ns in self._rows(database):
                self.contents.count(topic, time_ns)
            try:
                database.execute("SELECT max(timestamp) FROM messages")  # tries the index
            except sqlite3.DatabaseError:
                self.contents.cut_short = True

    def messages(self, names: Collection[str], start_ns: int) -> Iterator[BagMessage]:
        with self._open() as database:
            rows = self._rows if self.contents.cut_short else self._rows_by_time
            for row, topic, time_ns in rows(database, start_ns):
                if topic.name in names:
                    yield BagMessage(topic, time_ns, _data(database, row))

    def _rows_by_time(self, database: sqlite3.Connection, start_ns: int) -> Iterator[_Row]:
        query = f"{_LISTING} WHERE timestamp >= ? ORDER BY timestamp, id"
        try:
            for row, number, time_ns in database.execute(query, (start_ns,)):
                yield row, self._topics[number], time_ns
        except (sqlite3.DatabaseError, KeyError):
            raise UserError(f"{self._path} has a damaged index; copy it again") from None

    def _rows(self, database: sqlite3.Connection, start_ns: int = 0) -> Iterator[_Row]:
        """Yields rows in the order of writing, and skips those on damaged pages."""
        query = f"{_LISTING} NOT INDEXED WHERE id > ? ORDER BY id"
        row, failures = -1, 0
        while failures < _MAX_LOST_ROWS:
            try:
                for row, number, time_ns in database.execute(query, (row,)):  # noqa: B020
                    topic, failures = self._topics[number], 0
                    if time_ns >= start_ns:
                        yield row, topic, time_ns
                return
            except (sqlite3.DatabaseError, KeyError, TypeError):
                self.contents.cut_short = True
                row, failures = row + 1, failures + 1

    def _open(self) -> "closing[sqlite3.Connection]":
        database = sqlite3.connect(self._uri, uri=True, check_same_thread=False)
        database.execute("PRAGMA writable_schema = ON")  # or a short file is refused outright
        return closing(database)


def _data(database: sqlite3.Connection, row: int) -> bytes:
    """Returns a row's message data, or no bytes if it is damaged."""
    try:
        found = database.execute("SELECT data FROM messages WHERE id = ?", (row,)).fetchone()
    except sqlite3.DatabaseError:
        return b""
    return found[0] if found and isinstance(found[0], bytes) else b""


def _read_topics(database: sqlite3.Connection) -> dict[int, BagTopic]:
    definitions = {}
    with suppress(sqlite3.DatabaseError):  # there are none before Iron
        query = "SELECT topic_type, encoded_message_definition FROM message_definitions"
        definitions = dict(database.execute(query))
    database.row_factory = sqlite3.Row
    return {
        row["id"]: BagTopic(
            row["name"],
            row["type"],
            definitions.get(row["type"], ""),
            row.get("type_description_hash", ""),
            row.get("offered_qos_profiles", ""),
        )
        for row in map(dict, database.execute("SELECT * FROM topics"))
    }
