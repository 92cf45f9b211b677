"""Step programs: the whole payload of `rf-2016`, and one kind of order in `rf`."""

import math
import struct
from collections.abc import Iterable
from typing import NamedTuple

from robosoccer_comms.driver import Step
from robosoccer_core.errors import UserError

QUEUE_SIZE = 48
"""The low-level commands that a robot can hold."""


class _Instruction(NamedTuple):
    opcode: int
    commands: int  # how many places it takes in the robot's queue
    argument: str = ""  # a struct format
    scale: float = 1.0  # wire units in one of the step's
    limits: str = ""


_TIMES = "0 to 65535 ms"
_INSTRUCTIONS = {
    "wait": _Instruction(0x00, 1, "H", 1000, _TIMES),
    "brake": _Instruction(0x01, 1, "H", 1000, _TIMES),
    "right": _Instruction(0x02, 2, "h", 1000, "-32768 to 32767 mm"),
    "spin": _Instruction(0x03, 2, "h", -60 * math.degrees(1), "-546 to 546 degrees"),
    "kick": _Instruction(0x04, 2, "H", 1000, _TIMES),
    "open": _Instruction(0x06, 2),
    "close": _Instruction(0x07, 3),
    "speed": _Instruction(0x09, 1, "B", 1, "0 to 255"),
}


def encode_program(steps: Iterable[Step], room: int) -> bytes:
    """Returns the bytecode of `steps`, which must fit in `room` bytes and in the robot's queue."""
    steps = list(steps)
    program = b"".join(map(encode_step, steps))
    commands = sum(_INSTRUCTIONS[step.name].commands for step in steps)
    for size, limit, unit in ((len(program), room, "bytes"), (commands, QUEUE_SIZE, "commands")):
        if size > limit:
            raise UserError(
                f"the program is too long: {size} {unit}, where {limit} fit; send it in parts"
            )
    return program


def encode_step(step: Step) -> bytes:
    """Returns a step's bytecode. Raises a UserError if it is unknown or out of range."""
    instruction = _INSTRUCTIONS.get(step.name)
    if instruction is None:
        raise UserError(f"'{step.name}' is not a step; use one of {', '.join(_INSTRUCTIONS)}")
    if not instruction.argument:
        return bytes([instruction.opcode])
    try:
        argument = round(step.amount * instruction.scale)
        return struct.pack(f"<B{instruction.argument}", instruction.opcode, argument)
    except (struct.error, ValueError, OverflowError):
        raise UserError(f"{step.name} is out of range; give {instruction.limits}") from None
