"""Reads a T plate that is overexposed to white, from its black dot and its outline."""

from collections.abc import Sequence

from robosoccer_core.frame import Image
from robosoccer_core.geometry import Vec
from robosoccer_core.plates import Box
from robosoccer_vision.detection.colour import WHITE, Colours
from robosoccer_vision.detection.fitting import Fit, paint
from robosoccer_vision.detection.patches import Grid, Pose
from robosoccer_vision.detection.plates import Plate
from robosoccer_vision.detection.templates import FreeTemplates, Match
from robosoccer_vision.detection.view import SearchWindow
from robosoccer_vision.plates.t import DOT_X, PLATE_LENGTH, PLATE_WIDTH
from robosoccer_vision.plates.t._black_dot import dark_spots
from robosoccer_vision.plates.t._reader import SHAPES, TReader

_BORDER = 0.02  # m round the plate, where the robot or the floor is darker
_DARKEST_RING = 185  # of 255, round the dot, which blurs into it
_PALEST_BORDER = 0.85  # of the plate's brightness
_LIKE_DOT = 0.7
_WHITE_SHARE = 0.9  # of the plate, less its dot
_FACE_SHARE = 0.9  # of a point that the plate covers, for it to count
_TRUST = 0.8  # so that a reading of the T itself wins where there are both


class OutlineReader(TReader):
    least_match = 0.45
    least_explained = 0.3

    def __init__(self, colours: Colours) -> None:
        length, width = PLATE_LENGTH + 2 * _BORDER, PLATE_WIDTH + 2 * _BORDER
        plain = [Box("border", Vec(), length, width), *(s for s in SHAPES if s.colour != "t")]
        around_dot = Grid(0.4, 0.4, spacing=0.016)
        self._templates = FreeTemplates(plain, DOT_X, around_dot, side=0.368, headings=24)
        grid = Grid(length + _BORDER, width + _BORDER, spacing=0.007)
        super().__init__(colours, grid, brightness_weight=1.0)
        shares = paint(SHAPES, grid.points)
        self._face = shares["base"] + shares["t"] > _FACE_SHARE

    def seeds(self, window: SearchWindow) -> list[complex]:
        """Returns dark spots on white."""
        return dark_spots(window, _DARKEST_RING)

    def match(self, image: Image, seeds: Sequence[Pose]) -> list[Match]:
        return self._templates.match(self._templates.grid.sample(image, seeds)[..., 1:2], seeds)

    def _read(self, fit: Fit) -> Plate | str:
        base, _, _, border = fit.colours
        if (fit.patch[self._face, 1] > WHITE).mean() < _WHITE_SHARE:
            return "not the outline of an overexposed plate"
        if border[1] > _PALEST_BORDER * base[1] or self._dot_correlation(fit) < _LIKE_DOT:
            return "white, but with no outline or no black dot"
        return self._plate(fit, _TRUST)
