"""Names that are moving to `robosoccer_core.plates`."""

from robosoccer_core.identity import RobotId
from robosoccer_core.plates import Box, Disc, load_plates

__all__ = ["DOT_RADIUS", "Box", "Disc", "plate_shapes"]

DOT_RADIUS = 0.024


def plate_shapes(style: str, robot: RobotId) -> list[Box | Disc]:
    return load_plates(style).shapes(robot)
