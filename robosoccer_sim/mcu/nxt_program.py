"""The bricks' own programs, compiled for this computer."""

import _ctypes
import ctypes
import shutil
import tempfile
import weakref
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from robosoccer_core.firmware.build import read_sources
from robosoccer_sim.mcu.native import load_library

_MAX_WORDS = 14  # in a message
_OUTBOX_WORDS = 70


class Sensors(NamedTuple):
    millivolts: int
    touches: int
    floor_light: int
    echo: int
    rcx_lit: int


class _Program:
    """One brick's own copy of a library, since NXC and NQC keep all their state in globals."""

    def __init__(self, brick: str) -> None:
        original = _library_file(brick)
        with tempfile.TemporaryDirectory(dir=original.parent, prefix=".running-") as folder:
            copy = shutil.copy(original, Path(folder, f"{id(self)}.so"))
            self._code = ctypes.CDLL(str(copy))
        weakref.finalize(self, _ctypes.dlclose, self._code._handle)
        self._lamp = self._int("link_lamp")

    @property
    def lamp(self) -> bool:
        return bool(self._lamp.value)

    def _int(self, name: str) -> ctypes.c_int16:
        return ctypes.c_int16.in_dll(self._code, name)


class NxtProgram(_Program):
    def __init__(self, config: Mapping[str, int]) -> None:
        super().__init__("nxt")
        for name, value in config.items():
            (self._int if name.startswith("link_") else self._long)(name).value = value
        self._sensors = [self._long(name) for name in Sensors._fields]
        self._tachos, self._powers = self._longs("tacho", 3), self._longs("power", 3)
        self._kicker, self._outbox_size = self._long("kicker_power"), self._long("outbox_size")
        self._inbox = self._longs("inbox", _MAX_WORDS)
        self._outbox = self._longs("outbox", _OUTBOX_WORDS)

    @property
    def powers(self) -> list[float]:
        return [power / 100 for power in self._powers]

    @property
    def kicker(self) -> float:
        return self._kicker.value / 100

    def sense(self, sensors: Sensors, ticks: Sequence[int]) -> None:
        for variable, value in zip(self._sensors, sensors, strict=True):
            variable.value = value
        for wheel, count in enumerate(ticks):
            self._tachos[wheel] += count

    def receive(self, words: Sequence[int]) -> None:
        if len(words) <= _MAX_WORDS:
            self._inbox[: len(words)] = list(words)
            self._code.brick_receive(len(words))

    def tick(self, milliseconds: int) -> list[list[int]]:
        """Runs the program, and returns the messages that it has posted."""
        self._code.brick_tick(milliseconds)
        words, messages = self._outbox[: self._outbox_size.value], []
        self._outbox_size.value = 0
        while words:
            size = words[1] + 2
            messages.append(words[:size])
            del words[:size]
        return messages

    def _long(self, name: str) -> ctypes.c_int32:
        return ctypes.c_int32.in_dll(self._code, name)

    def _longs(self, name: str, count: int) -> "ctypes.Array[ctypes.c_int32]":
        return (ctypes.c_int32 * count).in_dll(self._code, name)


class RcxProgram(_Program):
    def __init__(self, config: Mapping[str, int]) -> None:
        super().__init__("rcx")
        for name in ("link_short", "full_kick"):
            self._int(name).value = config[name]
        self._bumpers, self._kicker = self._int("bumpers"), self._int("kicker")

    @property
    def kicker(self) -> float:
        return float(self._kicker.value)

    def tick(self, milliseconds: int, nxt_lamp: bool, bumpers: int = 0) -> None:
        self._bumpers.value = bumpers
        self._code.rcx_tick(nxt_lamp and not self.lamp, milliseconds)  # its own lamp blinds it


@cache
def _library_file(brick: str) -> Path:
    files = read_sources(f"{brick}/*.h", f"{brick}_host/*.c", "light_link/*.h")
    return Path(load_library(brick, files)._name)
