"""`plates.style: discs`: the team's colour at the back, and the robot's own at the front."""

from collections.abc import Iterator

import cv2

from robosoccer_core.camera_model import CameraModel
from robosoccer_core.frame import Image
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId
from robosoccer_core.plates import Box, Disc, PlatePattern, PlateSighting
from robosoccer_core.settings import Settings

SIDE, RADIUS, OFFSET = 0.15, 0.032, 0.038  # m: the plate, a disc, and its distance from the centre
FRONT_COLOURS = ("green", "pink")  # by robot number
HUES = {"yellow": (20, 38), "green": (42, 70), "blue": (92, 115), "pink": (150, 172)}  # of 180
MIN_SATURATION, MIN_VALUE = 90, 140  # of 255
MIN_AREA = 20  # px
MAX_SPACING = 4  # disc radii between a plate's two discs


class TwoDiscs(PlatePattern):
    identities = len(FRONT_COLOURS)

    def shapes(self, robot: RobotId) -> list[Box | Disc]:
        return [
            Box("black", Vec(), SIDE, SIDE),
            Disc(robot.team.value, Vec(-OFFSET, 0.0), RADIUS),
            Disc(FRONT_COLOURS[robot.number % self.identities], Vec(OFFSET, 0.0), RADIUS),
        ]

    def find(
        self, image: Image, camera: CameraModel, settings: Settings
    ) -> Iterator[PlateSighting]:
        hsv = cv2.cvtColor(image, cv2.COLOR_BGR2HSV)
        discs = {colour: list(find_discs(hsv, *hues)) for colour, hues in HUES.items()}
        for robot in self.robots():
            for back, radius in discs[robot.team.value]:
                for front, _ in discs[FRONT_COLOURS[robot.number]]:
                    if back.distance(front) < MAX_SPACING * radius:
                        yield PlateSighting(robot, (back + front) * 0.5, front)


def find_discs(hsv: Image, low: int, high: int) -> Iterator[tuple[Vec, float]]:
    """Yields the centre and radius, in px, of each blob whose hue is from `low` to `high`."""
    mask = cv2.inRange(hsv, (low, MIN_SATURATION, MIN_VALUE), (high, 255, 255))
    for contour in cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        if cv2.contourArea(contour) >= MIN_AREA:
            centre, radius = cv2.minEnclosingCircle(contour)
            yield Vec(*centre), radius
