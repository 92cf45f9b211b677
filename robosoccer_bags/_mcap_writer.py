"""One MCAP file that has its index and footer at all times.

The `mcap` library's own writer adds them only on closing, so its records are laid out here.
"""

import copy
import zlib
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import zstandard
from mcap import records
from mcap.data_stream import RecordBuilder
from mcap.opcode import Opcode
from mcap.writer import MCAP0_MAGIC

from robosoccer_bags._double_buffered_file import DoubleBufferedFile
from robosoccer_bags.contents import NOTES, BagMessage, BagTopic, Contents


class McapWriter:
    def __init__(self, path: Path, notes: dict[str, str]) -> None:
        self.contents = Contents(notes=notes)  # only ever what has reached the disk
        self.chunks = 0
        self.file = DoubleBufferedFile(path)
        self._channel_ids: dict[BagTopic, int] = {}
        self._schema_ids: dict[str, int] = {}
        self._body = bytearray(MCAP0_MAGIC + _serialise(records.Header("ros2", "robosoccer")))
        self._summary: dict[Opcode, bytearray] = defaultdict(bytearray)
        stored = _serialise(records.Metadata(NOTES, notes))
        index = records.MetadataIndex(self._offset, len(stored), NOTES)
        self._summary[Opcode.METADATA_INDEX] += _serialise(index)
        self._body += stored

    def append(self, messages: Sequence[BagMessage]) -> None:
        """Stores messages that are in time order. After an OSError, start another file."""
        contents = copy.deepcopy(self.contents)
        for message in messages:
            if message.topic not in self._channel_ids:
                self._add_channel(message.topic)
            contents.count(message.topic, message.time_ns)
        if messages:
            self._add_chunk(messages)
        self.file.append(bytes(self._body), self._tail(contents))
        self._body.clear()
        self.contents = contents

    @property
    def _offset(self) -> int:
        return self.file.size + len(self._body)

    def _add_channel(self, topic: BagTopic) -> None:
        if topic.type not in self._schema_ids:
            number = self._schema_ids[topic.type] = len(self._schema_ids) + 1
            schema = records.Schema(number, topic.definition.encode(), "ros2msg", topic.type)
            self._declare(Opcode.SCHEMA, schema)
        number = self._channel_ids[topic] = len(self._channel_ids) + 1
        about = {"offered_qos_profiles": topic.qos, "topic_type_hash": topic.type_hash}
        channel = records.Channel(number, topic.name, "cdr", about, self._schema_ids[topic.type])
        self._declare(Opcode.CHANNEL, channel)

    def _declare(self, opcode: Opcode, record: records.McapRecord) -> None:
        self._body += _serialise(record)
        self._summary[opcode] += _serialise(record)

    def _add_chunk(self, messages: Sequence[BagMessage]) -> None:
        builder = RecordBuilder()
        places = defaultdict(list)
        for topic, time_ns, data, published_ns in messages:
            channel = self._channel_ids[topic]
            places[channel].append((time_ns, builder.count))
            records.Message(channel, time_ns, data, published_ns or time_ns, 0).write(builder)
        plain = builder.end()
        chunk = records.Chunk(
            compression="zstd",
            data=zstandard.compress(plain, 1),
            message_start_time=messages[0].time_ns,
            message_end_time=messages[-1].time_ns,
            uncompressed_crc=zlib.crc32(plain),
            uncompressed_size=len(plain),
        )
        start = self._offset
        self._body += _serialise(chunk)
        end = self._offset
        index_offsets = {}
        for channel, entries in places.items():
            index_offsets[channel] = self._offset
            self._body += _serialise(records.MessageIndex(channel, entries))
        index = records.ChunkIndex(
            chunk_start_offset=start,
            chunk_length=end - start,
            compression=chunk.compression,
            compressed_size=len(chunk.data),
            uncompressed_size=len(plain),
            message_start_time=chunk.message_start_time,
            message_end_time=chunk.message_end_time,
            message_index_offsets=index_offsets,
            message_index_length=self._offset - end,
        )
        self._summary[Opcode.CHUNK_INDEX] += _serialise(index)
        self.chunks += 1

    def _tail(self, contents: Contents) -> bytes:
        statistics = records.Statistics(
            attachment_count=0,
            channel_count=len(self._channel_ids),
            channel_message_counts={self._channel_ids[t]: n for t, n in contents.counts.items()},
            chunk_count=self.chunks,
            message_count=contents.counts.total(),
            message_start_time=contents.start_ns,
            message_end_time=contents.end_ns,
            metadata_count=1,
            schema_count=len(self._schema_ids),
        )
        self._summary[Opcode.STATISTICS] = bytearray(_serialise(statistics))
        tail = _serialise(records.DataEnd(0))
        summary_start = self._offset + len(tail)
        offsets = b""
        for opcode, group in sorted(self._summary.items()):  # schemas come before their channels
            offsets += _serialise(
                records.SummaryOffset(opcode, self._offset + len(tail), len(group))
            )
            tail += group
        footer = records.Footer(summary_start, self._offset + len(tail), 0)
        return tail + offsets + _serialise(footer) + MCAP0_MAGIC


def _serialise(record: records.McapRecord) -> bytes:
    builder = RecordBuilder()
    record.write(builder)
    return bytes(builder.end())
