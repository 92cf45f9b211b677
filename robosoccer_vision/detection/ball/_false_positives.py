"""Tells the ball from other things of its colour: tape, skin, pink dots and colour fringes."""

from typing import NamedTuple

import numpy as np

from robosoccer_core.plates import PlatePattern
from robosoccer_vision.detection.ball._blobs import Blob, BlobMeter
from robosoccer_vision.detection.ball._spots import VIVID, Ball, PlateCover
from robosoccer_vision.detection.colour import BallColour, Colours
from robosoccer_vision.detection.patches import Floats, Pose
from robosoccer_vision.detection.view import Scene

_NEAR = 0.25  # m, beyond which no plate reaches into the patch

# Sizes are in diameters of the ball, and clutter in its areas.
_MOST_ARMS = 0.14
_LONGEST, _LONGEST_PALE = 2.0, 2.2  # a pale ball smears further
_SLIMMEST = 1.9  # length over width
_WIDEST = 2.1
_WIDEST_PALE = 1.5
_MOST_CLUTTER, _MOST_WARM_CLUTTER = 0.9, 1.7
_STRONGEST_FRINGE = 1.2
_BLUEST = 1.4  # times its strength, that a faint spot may have of blue beside it
_FAINTEST_GREEN, _GREEN_SHARE = 0.25, 0.25  # beside a pink dot: outright, and of its strength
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


class _Spot(NamedTuple):
    """A candidate, seen closely."""

    ball: Ball
    patch: Floats  # BGR, on the `BlobMeter`'s grid
    red: float  # of its middle, in floor brightnesses
    hue: float
    saturation: float
    blob: Blob  # in the ball's own colour


class FalsePositiveFilter:
    def __init__(self, colours: Colours, radius: float, pattern: PlatePattern) -> None:
        self._colours, self._pink_dots = colours, "pink" in pattern.colours
        self._meter, self._cover = BlobMeter(radius), PlateCover(pattern)

    def fault(self, scene: Scene, ball: Ball, pose: Pose) -> str | None:
        """Returns why this spot is not the ball, or None."""
        spot = self._measure(scene, ball, pose)
        if _is_long(spot) and not self._has_moved(scene, pose, ball.colour):
            return "too long, as a strip of tape or two balls are"
        return (
            self._pink_dot_fault(spot)
            or _outline_fault(spot)
            or _orange_fault(spot)
            or self._fringe_fault(spot)
            or self._skin_fault(spot)
        )

    def _measure(self, scene: Scene, ball: Ball, pose: Pose) -> _Spot:
        patch = self._meter.grid.sample(scene.image, [pose])[0]
        blue, green, red = self._colours.balanced(self._meter.core(patch)).tolist()
        chroma = max(red - min(blue, green), 1e-3)
        colour = np.maximum(self._colours.ball(ball.colour, patch), 0)
        near = [plate for plate in scene.plates if plate.is_within(_NEAR, pose.pixel)]
        self._cover.blank(colour, self._meter.grid, pose, near)
        hue, saturation = (green - blue) / chroma, chroma / max(red, chroma)
        return _Spot(ball, patch, red, hue, saturation, self._meter.measure(colour))

    def _pink_dot_fault(self, spot: _Spot) -> str | None:
        if not self._pink_dots:
            return None
        if spot.hue < _PINKEST_BALL and spot.red > _DARKEST_PINK_DOT:
            return "a pink dot"
        green = np.sort(self._colours.green(self._meter.ring(spot.patch)))
        most = max(_FAINTEST_GREEN, _GREEN_SHARE * spot.ball.strength)
        if green[-len(green) // 8] > most and not spot.ball.by_robot:
            return "a pink dot on a plate"
        return None

    def _fringe_fault(self, spot: _Spot) -> str | None:
        """Rejects the red side of a sharp edge, which video fringes with red and blue."""
        strength = spot.ball.strength
        if strength < VIVID:
            blue = np.sort(self._colours.blue(self._meter.halo(spot.patch)))
            if blue[-len(blue) // 12] - blue[len(blue) // 2] > _BLUEST * strength:
                return "a colour fringe"
        cluttered = spot.blob.clutter > _MOST_CLUTTER and strength < _STRONGEST_FRINGE
        if cluttered and not spot.ball.by_robot and self._warm(spot).clutter > _MOST_WARM_CLUTTER:
            return "one of many colour fringes"
        return None

    def _skin_fault(self, spot: _Spot) -> str | None:
        skin_coloured = spot.saturation < _PALE and spot.hue > _PINKEST_SKIN
        if skin_coloured and not spot.ball.by_robot and self._warm(spot).width > _WIDEST_PALE:
            return "pale and wide, as skin is"
        return None

    def _warm(self, spot: _Spot) -> Blob:
        """Measures the blob in red less green, which takes in skin and wood."""
        _, green, red = self._colours.balanced(spot.patch).T
        return self._meter.measure(red - green)

    def _has_moved(self, scene: Scene, pose: Pose, colour: BallColour) -> bool:
        """Returns whether the spot is new in this frame, as the streak of a kicked ball is."""
        if scene.before is None:
            return False
        now, then = (
            self._meter.core(self._colours.ball(colour, self._meter.grid.sample(frame, [pose])[0]))
            for frame in (scene.image, scene.before)
        )
        return bool(then < _MOVED * now)


def _is_long(spot: _Spot) -> bool:
    longest = _LONGEST_PALE if spot.saturation < _PALE else _LONGEST
    return spot.blob.length > max(longest, _SLIMMEST * spot.blob.width)


def _outline_fault(spot: _Spot) -> str | None:
    if spot.blob.width > _WIDEST:
        return "too large"
    if spot.blob.arms > _MOST_ARMS and not spot.ball.by_robot:
        return "it has arms, as a cross of tape has"
    return None


def _orange_fault(spot: _Spot) -> str | None:
    ball, blob = spot.ball, spot.blob
    if ball.colour is not BallColour.ORANGE:
        return None
    if ball.strength < (_FAINTEST_ORANGE_BY_ROBOT if ball.by_robot else _FAINTEST_ORANGE):
        return f"not orange enough ({ball.strength:.2f})"
    if spot.hue < _REDDEST_ORANGE:
        return "too red for an orange ball"
    if spot.saturation < _PALEST_ORANGE:
        return "a pale orange, as wood and skin are"
    if blob.length > _SLIMMEST_ORANGE * blob.width or blob.width < _NARROWEST_ORANGE:
        return "orange, and not round"
    return "one of many orange things" if blob.clutter > _MOST_CLUTTER else None
