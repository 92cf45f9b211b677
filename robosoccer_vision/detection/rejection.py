"""Why something that looked like a plate or a ball was not reported."""

from typing import Literal, NamedTuple

from robosoccer_core.geometry import Vec


class Rejected(NamedTuple):
    pixel: Vec
    kind: Literal["plate", "ball"]
    reason: str
