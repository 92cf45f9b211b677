"""The interface of a simulated microcontroller."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol


class Motors(NamedTuple):
    """Powers from -1 to 1, which hold until the next step."""

    wheels: tuple[float, ...]  # in the order and sense of the chassis' `wheel_bearings`
    kicker: float  # positive while it is driven
    grabber: float  # positive closes, negative opens


class Mcu(Protocol):
    """What the simulator needs of a robot's microcontroller."""

    def write(self, data: bytes) -> None:
        """Takes bytes from the radio, which the robot hears in its next step."""

    def read(self) -> bytes:
        """Returns what the robot has transmitted since the last read."""

    def step(self, milliseconds: int, ticks: Sequence[int], ball: bool) -> Motors:
        """Runs the firmware. `ticks` are each wheel's encoder ticks since the last step."""

    def restart(self) -> None:
        """Presses the reset button."""


class BufferedMcu:
    """The `write` and `read` of an `Mcu` whose radio has no delay."""

    _received = _transmitted = b""

    def write(self, data: bytes) -> None:
        self._received += data

    def read(self) -> bytes:
        data, self._transmitted = self._transmitted, b""
        return data
