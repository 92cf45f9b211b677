"""The NXT's and the RCX's programs, lamp to lamp."""

import ctypes
from collections import deque
from itertools import groupby
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from robosoccer_comms.protocols.nxt.codec import FromBrick, ToBrick
from robosoccer_core.firmware.nxt_config import nxt_config
from robosoccer_core.settings.robots import RobotSettings
from robosoccer_sim.mcu.nxt_program import NxtProgram, RcxProgram, Sensors

TICK = 2  # ms
ACK, LEFT_BUMP, RIGHT_BUMP = (
    [FromBrick.ACK, 0],
    [FromBrick.COLLISION, 1, 2],
    [FromBrick.COLLISION, 1, 3],
)
STARTED, RCX_GARBLED = [FromBrick.LOG, 3, 0, 1, 1], [FromBrick.LOG, 3, 0, 2, 4]
KICK_LOST, GARBLED, NO_RCX = ([FromBrick.LOG, 3, 1, 2, number] for number in (1002, 1003, 1004))

both_codes = pytest.mark.parametrize("code", ["paper", "short"])


def config(code):
    return nxt_config(RobotSettings(nxt={"kicker": "rcx", "pulse_code": code}))


def lengths(lamp):
    """Milliseconds on, off, on and so on, from a sample each tick."""
    trace = "".join(str(int(lit)) for lit in lamp).strip("0")
    return [TICK * len(list(run)) for _, run in groupby(trace)]


class Beam:
    """Shows each change of a lamp up to `jitter` ms late."""

    def __init__(self, jitter, random):
        self.jitter, self.random = jitter, random
        self.lamp, self.seen, self.changes = False, False, deque()

    def carry(self, lamp, now):
        if lamp != self.lamp:
            self.lamp = lamp
            self.changes.append((now + self.random.randint(0, self.jitter), lamp))
        if self.changes and self.changes[0][0] <= now:
            self.seen = self.changes.popleft()[1]
        return self.seen


class Pair:
    def __init__(self, code, jitter=0, seed=0):
        self.nxt, self.rcx = NxtProgram(config(code)), RcxProgram(config(code))
        self.down, self.up = Beam(jitter, Random(seed)), Beam(jitter, Random(-seed - 1))
        self.now = self.kicks = self.bumpers = 0

    def run(self, milliseconds, *message):
        """Returns what the NXT tells the computer, but for announcements."""
        if message:
            self.nxt.receive(message)
        self.nxt_lamp, self.rcx_lamp, posted = [], [], []
        for _ in range(milliseconds // TICK):
            self.now += TICK
            self.nxt.sense(Sensors(7400, 0, 0, 0, self.up.carry(self.rcx.lamp, self.now)), ())
            posted += self.nxt.tick(TICK)
            was_kicking = self.rcx.kicker > 0
            self.rcx.tick(TICK, self.down.carry(self.nxt.lamp, self.now), self.bumpers)
            self.kicks += self.rcx.kicker > 0 and not was_kicking
            self.nxt_lamp.append(self.nxt.lamp)
            self.rcx_lamp.append(self.rcx.lamp)
        return [words for words in posted if 1000 not in words]


def pass_on(words):
    """Any message through the bare link: the pulses, and what the other end makes of them."""
    sender, receiver = NxtProgram(config("paper")), NxtProgram(config("paper"))
    sender._code.link_tick(0, 500)
    receiver._code.link_tick(0, 500)
    (ctypes.c_int16 * 5).in_dll(sender._code, "link_out")[: len(words)] = words
    sender._code.link_send()
    lamp, heard = [], []
    while len(lamp) < 100 or any(lamp[-100:]):
        sender._code.link_tick(0, TICK)
        receiver._code.link_tick(sender.lamp, TICK)
        lamp.append(sender.lamp)
        if receiver._int("link_heard").value == 1:
            heard.append((ctypes.c_int16 * 5).in_dll(receiver._code, "link_in")[: len(words)])
    return lengths(lamp), heard


def test_the_papers_example_lasts_900_ms():
    pulses, heard = pass_on([3, 2, 1, 0])
    assert pulses == [100, 50, 100, 100, 50, 50, 100, 100, 100, 100, 50]
    assert sum(pulses) == 900
    assert heard == [[3, 2, 1, 0]]


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.integers(0, 32767), st.lists(st.integers(0, 32767), max_size=3))
def test_any_message_arrives(kind, arguments):
    words = [kind, len(arguments), *arguments]
    assert pass_on(words)[1] == [words]


@pytest.mark.parametrize(
    ("code", "reset", "kick", "ack"),
    [("paper", [50, 50, 100, 100, 50], [50, 100, 50], [50, 100, 50]), ("short", [100], [50], [50])],
)
def test_the_rcx_speaks_first_is_reset_and_acknowledges(code, reset, kick, ack):
    pair = Pair(code)
    assert pair.run(3000) == [STARTED]
    assert pair.rcx_lamp.index(True) < pair.nxt_lamp.index(True)
    assert lengths(pair.nxt_lamp) == reset
    assert pair.run(1500, ToBrick.KICK, 0) == [ACK]
    assert (lengths(pair.nxt_lamp), lengths(pair.rcx_lamp), pair.kicks) == (kick, ack, 1)
    assert pair.run(1500, ToBrick.RESET, 0) == [ACK]
    assert (lengths(pair.nxt_lamp), lengths(pair.rcx_lamp), pair.kicks) == (reset, ack, 1)


@both_codes
def test_nothing_is_lost_to_20_ms_of_jitter(code):
    pair = Pair(code, jitter=20)
    assert pair.run(3000) == [STARTED]
    for kicks in range(1, 21):
        assert pair.run(1300, ToBrick.KICK, 0) == [ACK]
        assert pair.run(1300, ToBrick.RESET, 0) == [ACK]
        pair.bumpers = 3
        assert pair.run(2200) == [LEFT_BUMP, RIGHT_BUMP]
        pair.bumpers = 0
        assert pair.kicks == kicks


@both_codes
@pytest.mark.parametrize("order", [ToBrick.KICK, ToBrick.RESET])
def test_when_both_speak_at_once_no_kick_is_invented_and_the_link_recovers(code, order):
    collisions = 0
    for seed in range(20):
        pair = Pair(code, jitter=20, seed=seed)
        pair.run(3000)
        pair.nxt.receive([order, 0])
        told = pair.run(seed)
        pair.bumpers = 1
        told += pair.run(7000)
        collisions += GARBLED in told
        assert LEFT_BUMP in told
        if order == ToBrick.RESET:
            assert pair.kicks == 0
        else:
            assert pair.kicks == 1 or (pair.kicks == 0 and KICK_LOST in told)
        before = pair.kicks
        assert pair.run(1500, ToBrick.KICK, 0) == [ACK]
        assert pair.kicks == before + 1
    assert collisions >= 3


@both_codes
@pytest.mark.parametrize("flashes", [[6], [400], [100, 100, 100], [100, 60, 50, 100, 50]])
def test_stray_light_is_reported_and_is_no_kick(code, flashes):
    pair = Pair(code)
    pair.run(3000)
    for index, length in enumerate([*flashes, 200]):
        for _ in range(length // TICK):
            pair.rcx.tick(TICK, index % 2 == 0)
            assert pair.rcx.kicker == 0
    assert RCX_GARBLED in pair.run(4000)


@both_codes
@pytest.mark.parametrize("lit", [0, 1])
def test_a_dark_or_dazzled_link_loses_the_kick_and_says_so(code, lit):
    pair = Pair(code)
    pair.run(3000)
    pair.up.carry, pair.down.carry = lambda *_: lit, lambda *_: False
    assert pair.run(4000, ToBrick.KICK, 0) == [NO_RCX, KICK_LOST, ACK]
