"""Tells the ball from other things of its colour: tape, skin, pink dots and colour fringes."""

from collections.abc import Sequence

import numpy as np

from robosoccer_core.frame import Image
from robosoccer_vision.detection.ball._blobs import Blob, BlobGauge
from robosoccer_vision.detection.ball._cover import PlateCover
from robosoccer_vision.detection.ball._spots import VIVID, Ball
from robosoccer_vision.detection.colour import BallColour, Colours
from robosoccer_vision.detection.patches import Pose
from robosoccer_vision.detection.plates import PlateStyle

_NEAR = 0.25  # m, beyond which no plate reaches into the patch

# Sizes are in diameters of the ball, and clutter in its areas.
_MOST_ARMS = 0.14
_LONGEST, _LONGEST_PALE = 2.0, 2.2  # a pale ball smears further
_SLIMMEST = 1.9  # length over width
_WIDEST = 2.1
_WIDEST_PALE = 1.5
_MOST_CLUTTER, _MOST_WARM_CLUTTER = 0.9, 1.7
_PALE = 0.6  # saturation, which skin stays below
_MOVED = 0.4  # of its colour, that the place of a moving ball had at most in the frame before

# Hue is 0 for red, 1 for yellow and -1 for magenta.
_PINKEST_SKIN = -0.1
_PINKEST_BALL = -0.45
_DARKEST_PINK_DOT = 1.5  # its red, in floor brightnesses

# Wood, skin and shaded yellow are all orange, so an orange ball must be a clearer one.
_FAINTEST_ORANGE, _FAINTEST_ORANGE_BY_ROBOT = 0.38, 0.65
_PALEST_ORANGE = 0.38
_REDDEST_ORANGE = 0.1
_SLIMMEST_ORANGE = 1.8
_NARROWEST_ORANGE = 0.6


class Lookalikes:
    def __init__(self, colours: Colours, radius: float, style: PlateStyle) -> None:
        self._colours, self._pink_dots = colours, style.has_pink
        self._gauge, self._cover = BlobGauge(radius), PlateCover(style)

    def fault(
        self, image: Image, before: Image | None, ball: Ball, pose: Pose, plates: Sequence[Pose]
    ) -> str | None:
        """Why this spot is not the ball, or None. `before` is the previous frame, if any."""
        patch = self._gauge.grid.cut(image, [pose])[0]
        balanced = self._colours.balanced(patch)
        blue, green, red = self._gauge.core(balanced).tolist()
        chroma = max(red - min(blue, green), 1e-3)
        hue, saturation = (green - blue) / chroma, chroma / max(red, chroma)
        colour = np.maximum(self._colours.ball(ball.colour, patch), 0)
        near = [plate for plate in plates if plate.is_within(_NEAR, pose.pixel)]
        self._cover.blank(colour, self._gauge.grid, pose, near)
        own = self._gauge.measure(colour)

        if self._pink_dots and hue < _PINKEST_BALL and red > _DARKEST_PINK_DOT:
            return "a pink dot"
        if own.width > _WIDEST:
            return "too large"
        if own.arms > _MOST_ARMS and not ball.by_robot:
            return "it has arms, as a cross of tape has"
        longest = _LONGEST_PALE if saturation < _PALE else _LONGEST
        long = own.length > max(longest, _SLIMMEST * own.width)
        if long and not self._has_moved(image, before, pose, ball.colour):
            return "too long, as a strip of tape or two balls are"
        if ball.colour is BallColour.ORANGE and (
            fault := _orange_fault(ball, own, hue, saturation)
        ):
            return fault
        cluttered = own.clutter > _MOST_CLUTTER and ball.strength < 2 * VIVID
        skin_coloured = saturation < _PALE and hue > _PINKEST_SKIN
        if ball.by_robot or not (cluttered or skin_coloured):
            return None
        warm = self._gauge.measure(balanced[:, 2] - balanced[:, 1])
        if skin_coloured and warm.width > _WIDEST_PALE:
            return "pale and wide, as skin is"
        if cluttered and warm.clutter > _MOST_WARM_CLUTTER:
            return "one of many colour fringes"
        return None

    def _has_moved(
        self, image: Image, before: Image | None, pose: Pose, colour: BallColour
    ) -> bool:
        """Whether the spot is new in this frame, as the streak of a kicked ball is."""
        if before is None:
            return False
        now, then = (
            self._gauge.core(self._colours.ball(colour, self._gauge.grid.cut(frame, [pose])[0]))
            for frame in (image, before)
        )
        return bool(then < _MOVED * now)


def _orange_fault(ball: Ball, blob: Blob, hue: float, saturation: float) -> str | None:
    if ball.strength < (_FAINTEST_ORANGE_BY_ROBOT if ball.by_robot else _FAINTEST_ORANGE):
        return f"not orange enough ({ball.strength:.2f})"
    if hue < _REDDEST_ORANGE:
        return "too red for an orange ball"
    if saturation < _PALEST_ORANGE:
        return "a pale orange, as wood and skin are"
    if blob.length > _SLIMMEST_ORANGE * blob.width or blob.width < _NARROWEST_ORANGE:
        return "orange, and not round"
    if blob.clutter > _MOST_CLUTTER:
        return "one of many orange things"
    return None
