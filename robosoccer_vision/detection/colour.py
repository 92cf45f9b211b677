"""Where the adaptive detector judges colours. The rest of it looks at shape."""

from enum import Enum

import numpy as np

from robosoccer_core.frame import Image
from robosoccer_core.geometry import clamp
from robosoccer_core.identity import Team
from robosoccer_vision.detection.patches import Floats

CLIPPED = 245  # of 255; a channel above it may have been brighter still
WHITE = 225  # of 255; a plate with more green is overexposed, as analogue video clips at 235

_DRIFT = 0.5  # share of each new look at the floor that replaces what was known
_DARKEST = 12.0  # of 255; below it, more gain would only raise noise
_STRONGEST_CAST = 1.3  # a channel further than this from grey shows paint, not light
_GREEN_FLOOR, _EXPECTED_GREEN_FLOOR = 1.4, 1.0  # green over red and blue, from which it is paint
_BLEED = 0.45  # share of a green floor's colour that a camera smears into the ball

# Weights of blue, green and red. A colour with several rows must show every contrast.
# A red ball's second row shuts out wood, skin and shaded yellow, and its third purple.
_RED = np.array([[0, -1, 1], [1, -2, 1], [-1, -1, 2]], np.float32)
# An orange ball has less green than yellow has, and less blue than pink and white.
_ORANGE = np.array([[0, -2, 1.8], [-1.2, 0, 1]], np.float32)
_CLIPPED_RED = np.array([0, 0, 8], np.float32)  # levels added for each above `CLIPPED`
_BLUE = np.array([[1, 0, -1]], np.float32)
_PINK = np.array([[0.3, -1, 0.7]], np.float32)
_GREEN = np.array([[0, 1, -1], [-1, 1, 0]], np.float32)
_MARKS = np.array([[1, -1, 0], [0, -1, 1]], np.float32)

# A mark's warmth is its red less its blue, over its green. Between the limits it has no team.
_BLUE_DOT, _YELLOW_DOT, _YELLOW_DOT_CLIPPED = -0.14, 0.04, -0.03
_LEAST_BLUE_IN_DOT, _RED_IN_YELLOW_DOT = 0.8, (0.62, 1.45)  # over green; the base and pink fail
_BLUE_T, _YELLOW_T = -0.1, 0.06
_LEAST_YELLOW, _LEAST_BLUE = 6, 20  # levels between the red and blue of an overexposed T
_AS_COOL = 0.8  # of its plate's blue less red, which overexposure turns cyan
_OWN_WARMTH = 0.4  # a T's own warmth counts less than how it differs from its plate
_WARMER_THAN_GREEN = np.array([-0.67, 1, 1], np.float32)  # washed out, yellow gains blue


class BallColour(Enum):
    RED = "red"
    ORANGE = "orange"


class Colours:
    """Judges colours against the floor's and against each other, so nothing needs tuning.

    Each measure takes an array whose last axis is BGR, and gives a value for each pixel: about 1
    for a vivid example of its colour, and 0 or less for any other.
    """

    def __init__(self, *, green_floor: bool) -> None:
        self._green_floor = _EXPECTED_GREEN_FLOOR if green_floor else _GREEN_FLOOR
        self._gains: Floats | None = None
        self._balance(np.full(3, 1 / 128, np.float32), 0.0)

    def adapt(self, floor: Image) -> None:
        """Follows the light, given a list of pixels from all over the pitch."""
        blue, green, red = white = _median(floor)
        if 2 * green > self._green_floor * (red + blue):
            white = [green] * 3  # a green floor shows how bright the light is, but not its tint
        grey = sum(white) / 3
        low, high = grey / _STRONGEST_CAST, grey * _STRONGEST_CAST
        gains = np.array([1 / clamp(channel, low, high) for channel in white], np.float32)
        self._gains = gains if self._gains is None else self._gains + _DRIFT * (gains - self._gains)
        self._balance(self._gains, max(0.0, green * gains.item(1) - red * gains.item(2)))

    def balanced(self, pixels: Floats) -> Floats:
        """Returns BGR with the light's tint taken out, and about 1 for the floor's brightness."""
        return pixels * self._balancing

    def ball(self, colour: BallColour, pixels: Floats) -> Floats:
        if colour is BallColour.ORANGE:  # its red clips first, which turns its middle yellow
            pixels = pixels + np.maximum(pixels - CLIPPED, 0) * _CLIPPED_RED
        return _least(self._ball[colour], pixels) + _BLEED * self._floor_green

    def blue(self, pixels: Floats) -> Floats:
        """Measures the opposite of red, in the fringes that video gives to sharp edges."""
        return _contrasts(self._blue, pixels)[0]

    def pink(self, pixels: Floats) -> Floats:
        """Returns a measure that is positive for pink dots, and negative for green ones."""
        return _contrasts(self._pink, pixels)[0]

    def green(self, pixels: Floats) -> Floats:
        return _least(self._green, pixels) - self._floor_green

    def marks(self, pixels: Floats) -> Floats:
        """Returns a measure for blue and one for yellow, each higher on it than on green."""
        return _contrasts(self._marks, pixels)

    def team_of_dot(self, dot: Floats) -> Team | None:
        """Returns the team whose colour a BGR dot has, or None if in doubt."""
        blue, red = self._over_green(dot)
        if red - blue < _BLUE_DOT:
            return Team.BLUE if blue > _LEAST_BLUE_IN_DOT else None
        least_warmth = _YELLOW_DOT_CLIPPED if dot.item(2) > CLIPPED else _YELLOW_DOT
        yellow = red - blue > least_warmth and _RED_IN_YELLOW_DOT[0] < red < _RED_IN_YELLOW_DOT[1]
        return Team.YELLOW if yellow else None

    def team_on_green(self, t: Floats, green: Floats) -> Team | None:
        """Returns the team of a BGR mark, judged against the green round it, or None."""
        if min(t.item(1), green.item(1)) > WHITE:
            return _team_when_overexposed(t, green)
        blue, red = self._over_green(t)
        plate = self._balancing.item(1) * max(green.item(1), _DARKEST)
        warmth = _OWN_WARMTH * (red - blue) + float(self._warmer.dot(t - green)) / plate
        return Team.BLUE if warmth < _BLUE_T else Team.YELLOW if warmth > _YELLOW_T else None

    def _over_green(self, colour: Floats) -> tuple[float, float]:
        """Returns a colour's white-balanced blue and red, as shares of its green."""
        blue, green, red = colour.tolist()
        blue_gain, green_gain, red_gain = self._balancing.tolist()
        green = green_gain * max(green, _DARKEST)
        return blue * blue_gain / green, red * red_gain / green

    def _balance(self, gains: Floats, floor_green: float) -> None:
        self._ball = {BallColour.RED: _RED * gains, BallColour.ORANGE: _ORANGE * gains}
        self._pink, self._green = _PINK * gains, _GREEN * gains
        self._marks, self._blue, self._balancing = _MARKS * gains, _BLUE * gains, gains
        self._warmer, self._floor_green = _WARMER_THAN_GREEN * gains, floor_green


def _team_when_overexposed(mark: Floats, green: Floats) -> Team | None:
    """Returns the team from raw channels, since clipping loses the light's tint."""
    coolness = mark[0] - mark[2]
    if coolness < -_LEAST_YELLOW or mark[0] < green[0] - _LEAST_BLUE:
        return Team.YELLOW
    return Team.BLUE if coolness > max(_LEAST_BLUE, _AS_COOL * (green[0] - green[2])) else None


def _contrasts(weights: Floats, pixels: Floats) -> Floats:
    if pixels.ndim == 2:
        return weights.dot(pixels.T)
    return weights.dot(pixels.reshape(-1, 3).T).reshape(-1, *pixels.shape[:-1])


def _least(weights: Floats, pixels: Floats) -> Floats:
    return np.minimum.reduce(_contrasts(weights, pixels))


def _median(pixels: Image) -> list[float]:
    middle = np.sort(pixels.T.copy(), kind="stable")[:, len(pixels) // 2]
    return [max(channel, _DARKEST) for channel in middle.tolist()]
