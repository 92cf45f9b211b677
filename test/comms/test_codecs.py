import base64
import math
from functools import reduce
from operator import xor
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.vectors import VECTORS

from robosoccer_comms.driver import Step
from robosoccer_comms.protocols.bytecode import encode_program
from robosoccer_comms.protocols.framing import (
    MAX_PAYLOAD,
    Acknowledgement,
    Deframer,
    Packet,
    checksum,
)
from robosoccer_comms.protocols.rf import codec as rf
from robosoccer_core.commands import Grabber
from robosoccer_core.errors import UserError
from robosoccer_core.geometry import Vec

DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
quick = settings(derandomize=True, deadline=None, database=None)
addresses = st.sampled_from(DIGITS)
packets = st.builds(Packet, addresses, addresses, st.binary(max_size=MAX_PAYLOAD))


def test_the_papers_checksum():
    assert checksum(b"dt6bas2") == b"La"


@pytest.mark.parametrize(("step", "payload", "line", "answer"), VECTORS)
def test_the_original_robots_packets(step, payload, line, answer):
    packet = Packet("1", "c", encode_program([step], MAX_PAYLOAD))
    assert packet.payload == bytes.fromhex(payload)
    assert packet.encode() == line
    assert Acknowledgement.of(packet).encode() == answer
    assert Deframer().feed(line + answer) == [packet, Acknowledgement.of(packet)]


def test_the_layout_of_rf_never_changes():
    instructions = rf.velocity(Vec(0.5, -0.25), 1.0) + rf.kick(7, 0.12) + rf.grab(Grabber.CLOSE)
    orders = rf.orders("1", 0xBEEF, 2, instructions)
    assert orders.payload[:-4].hex() == "12efbe020020f40106ffe803210778002202"
    assert orders.encode() == b"1cEu++AgAg9AEG/+gDIQd4ACICEow/0A0I\r\n"
    assert rf.hello("1", 0x12345678).encode() == b"1cEHhWNBIgw9Hzii\r\n"


@quick
@given(packets)
def test_packets_follow_the_papers_definition(packet):
    text = packet.target + packet.source + base64.b64encode(packet.payload).decode().rstrip("=")
    sums = (reduce(xor, map(DIGITS.index, text[start::2])) for start in (0, 1))
    assert packet.encode().decode() == text + "".join(DIGITS[each] for each in sums) + "\r\n"


@quick
@given(st.lists(packets, max_size=4), st.binary(max_size=200), st.integers(1, 70))
def test_packets_are_found_after_noise_however_the_stream_is_split(sent, noise, size):
    deframer = Deframer()
    deframer.feed(noise + b"\n")
    stream = b"".join(packet.encode() for packet in sent)
    chunks = (stream[at : at + size] for at in range(0, len(stream), size))
    assert [found for chunk in chunks for found in deframer.feed(chunk)] == sent


@quick
@given(packets, st.data())
def test_one_wrong_byte_never_passes(packet, data):
    line = bytearray(packet.encode())
    line[data.draw(st.integers(0, len(line) - 1))] ^= data.draw(st.integers(1, 255))
    assert not any(isinstance(found, Packet) for found in Deframer().feed(bytes(line)))


@quick
@given(st.binary(min_size=8, max_size=20), st.integers(0, 12 * 8))
def test_a_report_is_read_only_if_it_is_whole(fields, bit):
    packet = rf.seal("c", "1", b"\x13" + fields)
    assert rf.decode_reply(packet).sequence == int.from_bytes(fields[2:4], "little")
    damaged = bytearray(packet.payload)
    damaged[bit // 8] ^= 1 << bit % 8
    assert rf.decode_reply(packet._replace(payload=bytes(damaged))) is None
    assert rf.decode_reply(packet._replace(source="2")) is None


@quick
@given(st.binary(max_size=7))
def test_a_short_reply_is_not_read(message):
    assert rf.decode_reply(rf.seal("c", "1", message)) is None


@quick
@given(st.sampled_from("12ABz+"), st.integers())
def test_no_part_of_a_hello_starts_a_plain_program(address, seed):
    line = rf.hello(address, rf.new_nonce(address, Random(seed))).encode()
    first_bytes = [DIGITS.index(digit) << 2 for digit in line[1:-2].decode()]
    assert min(first_bytes) > 0x09


@pytest.mark.parametrize(
    ("steps", "remedy"),
    [
        ([Step("right", 32.768)], "32767 mm"),
        ([Step("spin", math.radians(547))], "546 degrees"),
        ([Step("kick", -0.001)], "0 to 65535 ms"),
        ([Step("wait", math.nan)], "out of range"),
        ([Step("brake", math.inf)], "out of range"),
        ([Step("speed", 256)], "0 to 255"),
        ([Step("jump")], "use one of"),
        ([Step("wait")] * 14 + [Step("speed")], "44 bytes"),
        ([Step("close")] * 17, "51 commands"),
    ],
)
def test_a_program_that_cannot_be_sent_is_refused(steps, remedy):
    with pytest.raises(UserError, match=remedy):
        encode_program(steps, MAX_PAYLOAD)
