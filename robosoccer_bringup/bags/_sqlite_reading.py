"""Reads one sqlite3 file of any rosbag2 version, as far as it is sound."""

import sqlite3
from collections.abc import Collection, Iterator
from contextlib import closing, suppress
from pathlib import Path

from robosoccer_bringup.bags.contents import BagMessage, BagTopic, Contents
from robosoccer_core.errors import UserError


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
        try:
            with self._open() as database:
                for number, time_ns in database.execute("SELECT topic_id, timestamp FROM messages"):
                    self.contents.count(self._topics[number], time_ns)
                database.execute("SELECT max(timestamp) FROM messages")  # tries the index
        except (sqlite3.DatabaseError, KeyError):
            self.contents.cut_short = True

    def messages(self, names: Collection[str], start_ns: int) -> Iterator[BagMessage]:
        wanted = ",".join(str(key) for key, topic in self._topics.items() if topic.name in names)
        cut = self.contents.cut_short
        query = (
            f"SELECT topic_id, timestamp, data FROM messages {'NOT INDEXED' if cut else ''} "
            f"WHERE timestamp >= ? AND topic_id IN ({wanted}) "
            f"ORDER BY {'id' if cut else 'timestamp, id'}"
        )
        try:
            with self._open() as database:
                for number, time_ns, data in database.execute(query, (start_ns,)):
                    yield BagMessage(self._topics[number], time_ns, data)
        except sqlite3.DatabaseError:
            if not cut:
                raise UserError(f"{self._path} is damaged; copy it again") from None

    def _open(self) -> "closing[sqlite3.Connection]":
        database = sqlite3.connect(self._uri, uri=True, check_same_thread=False)
        database.execute("PRAGMA writable_schema = ON")  # or a short file is refused outright
        return closing(database)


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
