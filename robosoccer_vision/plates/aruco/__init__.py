"""ArUco plates: a tag of OpenCV's DICT_4X4_50, whose top edge is the robot's front.

Blue robots 0 to 4 wear tags 0 to 4, and yellow ones tags 5 to 9.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId
from robosoccer_core.plates import Box, Disc, PlatePattern, PlateSighting

if TYPE_CHECKING:
    from robosoccer_core.camera_model import CameraModel
    from robosoccer_core.frame import Image
    from robosoccer_core.settings import Settings

TAG_SIDE = 0.12  # m, with its black border
_WHITE_SIDE = 0.15  # m; a larger plate would hide the ball that its robot holds
_STRIPE = 0.008  # m of the team's colour down each side, for people to see


class ArucoPlates(PlatePattern):
    identities = 5
    colours = ()
    rendered_colours: Mapping[str, tuple[int, int, int]] = {
        "black": (38, 38, 38),
        "white": (228, 230, 230),
    }

    def tag(self, robot: RobotId) -> int:
        """Returns the id of a robot's tag in the dictionary."""
        return self.robots().index(RobotId(robot.team, robot.number % self.identities))

    def describe(self, robot: RobotId) -> str:
        return f"ArUco tag {self.tag(robot)}"

    def shapes(self, robot: RobotId) -> list[Box | Disc]:
        from robosoccer_vision.plates.aruco._opencv import tag_cells

        cells = tag_cells(self.tag(robot))
        shapes: list[Box | Disc] = [
            Box(robot.team.value, Vec(), _WHITE_SIDE, _WHITE_SIDE + 2 * _STRIPE),
            Box("white", Vec(), _WHITE_SIDE, _WHITE_SIDE),
            Box("black", Vec(), TAG_SIDE, TAG_SIDE),
        ]
        cell = TAG_SIDE / len(cells)
        shapes += [Box("white", Vec(x, y), cell, run) for x, y, run in _runs(cells.tolist())]
        # The columns cover the seams that smoothing would leave between the rows.
        columns = _runs(cells.T.tolist())
        return shapes + [Box("white", Vec(x, y), run, cell) for y, x, run in columns if run > cell]

    def find(
        self, image: Image, camera: CameraModel, settings: Settings
    ) -> Iterator[PlateSighting]:
        from robosoccer_vision.plates.aruco._opencv import find_tags

        start, end = camera.to_pixels([(0, 0), (TAG_SIDE, 0)], settings.plates.height).tolist()
        robots = self.robots()
        for tag, corners in find_tags(image, Vec(*start).distance(Vec(*end)), camera.mirrored):
            if tag < len(robots):
                centre, front = corners.mean(axis=0).tolist(), corners[:2].mean(axis=0).tolist()
                yield PlateSighting(robots[tag], Vec(*centre), Vec(*front))


def _runs(rows: Sequence[Sequence[bool]]) -> Iterator[tuple[float, float, float]]:
    """Yields each run of white cells in a row: its centre's x and y, and its length, in m."""
    cell, middle = TAG_SIDE / len(rows), (len(rows) - 1) / 2
    for index, row in enumerate(rows):
        for white, group in groupby(range(len(row)), row.__getitem__):
            if white:
                run = list(group)
                yield (
                    (middle - index) * cell,
                    (middle - sum(run) / len(run)) * cell,
                    len(run) * cell,
                )
