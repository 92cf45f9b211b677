"""Reads one MCAP file: by its index if it has one, and otherwise up to the first damage.

A damaged chunk costs at most its own messages, which its message indexes list.
"""

import heapq
import io
import itertools
import struct
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path

import zstandard
from mcap import records
from mcap.exceptions import McapError
from mcap.reader import SeekingReader
from mcap.stream_reader import StreamReader, breakup_chunk, get_chunk_data_stream
from mcap.writer import MCAP0_MAGIC

from robosoccer_bags.contents import COMPRESSED_IMAGE, NOTES, BagMessage, BagTopic, Contents
from robosoccer_core.errors import UserError

# lz4 raises RuntimeError, and a checksum or a text that is wrong raises ValueError.
_DAMAGE_ERRORS = (
    *(McapError, EOFError, struct.error, zstandard.ZstdError, RuntimeError, ValueError),
    *(KeyError, MemoryError, OverflowError),  # from a channel or a length that is wrong
)


class _ExactFile(io.BufferedReader):
    """A file that raises EOFError on a short read, which `mcap` would take for a whole message."""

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
        self._schemas: dict[int, records.Schema] = {}
        self._topics: dict[int, BagTopic] = {}
        self._chunks: list[records.ChunkIndex] = []
        with path.open("rb") as file:
            if not MCAP0_MAGIC.startswith(file.read(len(MCAP0_MAGIC))):
                raise UserError(f"{path} is not an MCAP file; name a bag's folder or its file")
        if not self._read_index():
            for message in self._scan():
                self.contents.count(message.topic, message.time_ns)

    def messages(self, names: Collection[str], start_ns: int) -> Iterator[BagMessage]:
        found = self._by_index(names, start_ns) if self._chunks else self._scan()
        return (each for each in found if each.time_ns >= start_ns and each.topic.name in names)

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
        except (*_DAMAGE_ERRORS, OSError):
            return False
        statistics = summary.statistics
        for channel in summary.channels.values():
            topic = self._topic(channel, summary.schemas.get(channel.schema_id))
            self._topics[channel.id] = topic
            self.contents.counts[topic] += statistics.channel_message_counts.get(channel.id, 0)
        self.contents.start_ns = statistics.message_start_time
        self.contents.end_ns = statistics.message_end_time
        self._chunks = sorted(summary.chunk_indexes, key=lambda chunk: chunk.message_start_time)
        return True

    def _by_index(self, names: Collection[str], start_ns: int) -> Iterator[BagMessage]:
        """Yields messages in time order, even where chunks overlap."""
        channels = {number for number, topic in self._topics.items() if topic.name in names}
        waiting: list[tuple[int, int, BagMessage]] = []
        order = itertools.count()
        with _ExactFile(self._path) as file:
            for chunk in self._chunks:
                listed = chunk.message_index_offsets
                if chunk.message_end_time < start_ns or (listed and channels.isdisjoint(listed)):
                    continue
                while waiting and waiting[0][0] <= chunk.message_start_time:
                    yield heapq.heappop(waiting)[-1]
                for message in self._indexed_chunk(file, chunk):
                    heapq.heappush(waiting, (message.time_ns, next(order), message))
        yield from (entry[-1] for entry in sorted(waiting))

    def _indexed_chunk(self, file: _ExactFile, index: records.ChunkIndex) -> list[BagMessage]:
        record = _record_at(file, index.chunk_start_offset)
        chunk = record if isinstance(record, records.Chunk) else None
        found = [_record_at(file, at) for at in index.message_index_offsets.values()]
        listings = [each for each in found if isinstance(each, records.MessageIndex)]
        return self._messages_in(chunk, listings)

    def _scan(self) -> Iterator[BagMessage]:
        chunk: records.Chunk | None = None  # until the message indexes after it have been read
        listings: list[records.MessageIndex] = []
        try:
            with _ExactFile(self._path) as file:
                for record in StreamReader(file, emit_chunks=True).records:
                    if isinstance(record, records.MessageIndex):
                        listings.append(record)
                        continue
                    yield from self._messages_in(chunk, listings) if chunk else ()
                    chunk, listings = record if isinstance(record, records.Chunk) else None, []
                    if message := self._take(record):
                        yield message
        except _DAMAGE_ERRORS:
            self.contents.cut_short = True
            yield from self._messages_in(chunk, listings) if chunk else ()

    def _take(self, record: records.McapRecord) -> BagMessage | None:
        """Returns a message record's message. Other records update schemas, topics and notes."""
        if isinstance(record, records.Message):
            topic = self._topics[record.channel_id]
            return BagMessage(topic, record.log_time, record.data, record.publish_time)
        if isinstance(record, records.Schema):
            self._schemas.setdefault(record.id, record)
        elif isinstance(record, records.Channel) and record.id not in self._topics:
            self._topics[record.id] = self._topic(record, self._schemas.get(record.schema_id))
        elif isinstance(record, records.Metadata) and record.name == NOTES:
            self.contents.notes = record.metadata
        return None

    def _messages_in(
        self, chunk: records.Chunk | None, listings: list[records.MessageIndex]
    ) -> list[BagMessage]:
        """Returns a chunk's messages, with a `BagMessage.lost` for each damaged one."""
        with suppress(*_DAMAGE_ERRORS):
            if chunk:
                messages = [*filter(None, map(self._take, breakup_chunk(chunk, validate_crc=True)))]
                # Not every writer stores a checksum.
                if len(messages) >= sum(len(listing.records) for listing in listings):
                    return messages
        self.contents.cut_short |= not listings
        return sorted(self._salvage(chunk, listings), key=lambda message: message.time_ns)

    def _salvage(
        self, chunk: records.Chunk | None, listings: list[records.MessageIndex]
    ) -> Iterator[BagMessage]:
        content = io.BytesIO()
        with suppress(*_DAMAGE_ERRORS):
            if chunk:
                stream, length = get_chunk_data_stream(chunk)
                content = io.BytesIO(stream.read(length))
                for record in breakup_chunk(chunk):
                    self._take(record)  # for the channels that it declares
        for listing in listings:
            if not (topic := self._topics.get(listing.channel_id)):
                continue
            # With a wrong checksum, only a compressed image can show whether it is itself sound.
            trusted = topic.type == COMPRESSED_IMAGE or (chunk and not chunk.uncompressed_crc)
            for time_ns, offset in listing.records:
                found = _record_at(content, offset) if trusted else None
                if isinstance(found, records.Message) and found.log_time == time_ns:
                    yield BagMessage(topic, time_ns, found.data, found.publish_time)
                else:
                    yield BagMessage.lost(topic, time_ns)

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


def _record_at(file: io.BufferedReader | io.BytesIO, offset: int) -> records.McapRecord | None:
    with suppress(*_DAMAGE_ERRORS):
        file.seek(offset)
        return next(StreamReader(file, skip_magic=True, emit_chunks=True).records)
    return None
