"""The interface of a plate pattern: what is on top of a robot, and how it is found in a picture.

Shapes are in metres from the centre of the plate: x forward, y to the robot's left.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.plugins import PLATES

if TYPE_CHECKING:
    from robosoccer_core.camera_model import CameraModel
    from robosoccer_core.frame import Image
    from robosoccer_core.settings import Settings


class Disc(NamedTuple):
    colour: str  # a key of the pattern's `inks`
    centre: Vec
    radius: float


class Box(NamedTuple):
    colour: str
    centre: Vec
    length: float  # along x
    width: float


class PlateSighting(NamedTuple):
    """A plate in a picture. Pixels count from the top left."""

    id: RobotId
    centre: Vec  # px
    front: Vec  # px, any point of the plate that is straight ahead of its centre
    confidence: float = 1.0  # 0 to 1


class PlatePattern(ABC):
    """A design of plate. The simulator, the console and the printed sheets all draw `shapes`.

    Nodes that never see a picture load it too, so import OpenCV only where it is used.
    """

    identities = 1
    """How many robots of a team it tells apart. Higher numbers repeat the first plates."""

    inks: Mapping[str, str] = {
        "black": "#000000",
        "white": "#ffffff",
        "blue": "#3ca5f0",
        "yellow": "#ffee22",
        "pink": "#ff50aa",
        "green": "#66f046",
        "plate": "#1f9e4a",
    }
    """The printed colour of each name that a shape may use."""

    rendered_colours: Mapping[str, tuple[int, int, int]] = {}
    """Blue, green and red in the simulator's pictures, of the inks that a camera sees otherwise."""

    green_floor: bool | None = None
    """Whether vision expects a green floor first, or one with lines. None leaves it to the game."""

    @abstractmethod
    def shapes(self, robot: RobotId) -> list[Box | Disc]:
        """Returns a robot's plate in painting order, for any robot number."""

    @abstractmethod
    def find(
        self, image: Image, camera: CameraModel, settings: Settings
    ) -> Iterable[PlateSighting]:
        """Returns the plates in a BGR picture. The detector drops those off the pitch."""

    def marker(self, robot: RobotId) -> str | None:
        """Returns a word for what shows the robot's number, for `detect --json`."""
        return None

    def describe(self, robot: RobotId) -> str | None:
        """Returns the words that end "Its plate has ...", for the settings that `init` writes."""
        return None

    def expects_green_floor(self, settings: Settings) -> bool:
        unlined = settings.pitch.game.look.line is None
        return unlined if self.green_floor is None else self.green_floor

    def robots(self) -> list[RobotId]:
        """Returns one robot for each different plate."""
        return [RobotId(team, number) for team in Team for number in range(self.identities)]

    @cached_property
    def colours(self) -> tuple[str, ...]:
        """The inks that must be told apart to read a plate, but for black and white."""
        used = {shape.colour for robot in self.robots() for shape in self.shapes(robot)}
        return tuple(ink for ink in self.inks if ink in used - {"black", "white"})

    @cached_property
    def size(self) -> tuple[float, float]:
        """The length and width, in m, of the smallest centred box that holds every plate."""
        shapes = [shape for robot in self.robots() for shape in self.shapes(robot)]
        length, width = (
            max(2 * abs(shape.centre[axis]) + _sides(shape)[axis] for shape in shapes)
            for axis in (0, 1)
        )
        return length, width


def load_plates(name: str) -> PlatePattern:
    """Returns the pattern that `plates.style` names."""
    return PLATES.load(name, PlatePattern)()


def _sides(shape: Box | Disc) -> tuple[float, float]:
    return (2 * shape.radius,) * 2 if isinstance(shape, Disc) else (shape.length, shape.width)
