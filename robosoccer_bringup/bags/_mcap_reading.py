"""Reads one MCAP file: by its index if it has one, and otherwise as far as it is sound."""

import io
import struct
from collections.abc import Collection, Iterator
from pathlib import Path

import zstandard
from mcap import records
from mcap.exceptions import McapError
from mcap.reader import SeekingReader
from mcap.stream_reader import StreamReader
from mcap.writer import MCAP0_MAGIC

from robosoccer_bringup.bags.contents import NOTES, BagMessage, BagTopic, Contents
from robosoccer_core.errors import UserError

# lz4 raises RuntimeError, and a checksum or a text that is wrong raises ValueError.
_DAMAGE = (McapError, EOFError, struct.error, zstandard.ZstdError, RuntimeError, ValueError)


class _ExactFile(io.BufferedReader):
    """Never returns less than was asked for, which `mcap` would take for a whole message."""

    def __init__(self, path: Path) -> None:
        super().__init__(io.FileIO(path))
        self._size = path.stat().st_size

    def read(self, size: int | None = -1, /) -> bytes:
        if size and self.tell() + size > self._size:
            raise EOFError
        return super().read(size)


class McapFile:
    def __init__(self, path: Path) -> None:
        self._path = path
        self.contents = Contents()
        with path.open("rb") as file:
            if not MCAP0_MAGIC.startswith(file.read(len(MCAP0_MAGIC))):
                raise UserError(f"{path} is not an MCAP file; name a bag's folder or its file")
        self._indexed = self._read_index()
        if not self._indexed:
            for message in self._scan():
                self.contents.count(message.topic, message.time_ns)

    def messages(self, names: Collection[str], start_ns: int) -> Iterator[BagMessage]:
        if not self._indexed:
            yield from (m for m in self._scan() if m.time_ns >= start_ns and m.topic.name in names)
            return
        topics: dict[int, BagTopic] = {}
        try:
            with _ExactFile(self._path) as file:
                reader = SeekingReader(file, validate_crcs=True)
                found = reader.iter_messages(list(names), starting_at=start_ns)
                for schema, channel, message in found:
                    if channel.id not in topics:
                        topics[channel.id] = self._topic(channel, schema)
                    yield _message(topics[channel.id], message)
        except _DAMAGE:
            raise UserError(f"{self._path} is damaged; copy it again, or start later") from None

    def _read_index(self) -> bool:
        try:
            with _ExactFile(self._path) as file:
                file.seek(-len(MCAP0_MAGIC), io.SEEK_END)
                if file.read(len(MCAP0_MAGIC)) != MCAP0_MAGIC:
                    return False
                file.seek(0)
                reader = SeekingReader(file)
                summary = reader.get_summary()
                if not (summary and summary.statistics and summary.chunk_indexes):
                    return False
                for record in reader.iter_metadata():
                    if record.name == NOTES:
                        self.contents.notes = record.metadata
        except (*_DAMAGE, OSError):
            return False
        statistics = summary.statistics
        for channel in summary.channels.values():
            topic = self._topic(channel, summary.schemas.get(channel.schema_id))
            self.contents.counts[topic] += statistics.channel_message_counts.get(channel.id, 0)
        self.contents.start_ns = statistics.message_start_time
        self.contents.end_ns = statistics.message_end_time
        return True

    def _scan(self) -> Iterator[BagMessage]:
        schemas: dict[int, records.Schema] = {}
        topics: dict[int, BagTopic] = {}
        try:
            with _ExactFile(self._path) as file:
                for record in StreamReader(file, validate_crcs=True).records:
                    if isinstance(record, records.Message):
                        yield _message(topics[record.channel_id], record)
                    elif isinstance(record, records.Schema):
                        schemas[record.id] = record
                    elif isinstance(record, records.Channel):
                        topics[record.id] = self._topic(record, schemas.get(record.schema_id))
                    elif isinstance(record, records.Metadata) and record.name == NOTES:
                        self.contents.notes = record.metadata
        except (*_DAMAGE, KeyError):
            self.contents.cut_short = True

    def _topic(self, channel: records.Channel, schema: records.Schema | None) -> BagTopic:
        if not schema or channel.message_encoding != "cdr":
            raise UserError(f"{self._path} is no ROS 2 bag: {channel.topic} is not stored as CDR")
        return BagTopic(
            channel.topic,
            schema.name,
            schema.data.decode(errors="replace"),
            channel.metadata.get("topic_type_hash", ""),
            channel.metadata.get("offered_qos_profiles", ""),
        )


def _message(topic: BagTopic, record: records.Message) -> BagMessage:
    return BagMessage(topic, record.log_time, record.data, record.publish_time)
