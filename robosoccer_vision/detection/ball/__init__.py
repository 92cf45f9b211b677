"""Finding the ball, red or orange: the best spot of its colour that is no look-alike."""

from collections.abc import Sequence

from robosoccer_core.detections import Rejected
from robosoccer_core.frame import Image
from robosoccer_core.plates import PlatePattern
from robosoccer_vision.detection.ball._false_positives import FalsePositiveFilter
from robosoccer_vision.detection.ball._spots import VIVID, Ball, SpotFinder
from robosoccer_vision.detection.colour import BallColour, Colours
from robosoccer_vision.detection.patches import Pose, as_vec
from robosoccer_vision.detection.view import PitchView, SearchWindow

__all__ = ["Ball", "BallFinder"]

_PREFERENCE = 1.5  # times as strong, that a spot of a later colour must be to win
_CERTAIN = 0.35  # strength of a spot that no fainter seed would outdo


class BallFinder:
    """Finds the ball, and adds whatever it turns down to `rejected`."""

    def __init__(
        self,
        colours: Colours,
        view: PitchView,
        radius: float,
        pattern: PlatePattern,
        rejected: list[Rejected],
    ) -> None:
        self._view, self._radius, self._rejected = view, radius, rejected
        self._false_positives = FalsePositiveFilter(colours, radius, pattern)
        self._spots = {
            colour: SpotFinder(colours, colour, view, radius, pattern, rejected)
            for colour in BallColour
        }

    def follow(
        self, image: Image, pixel: complex, colour: BallColour, plates: Sequence[Pose]
    ) -> Ball | None:
        """Returns the ball, if it is within about its own width of this pixel."""
        spots = self._spots[colour]
        if ball := spots.near(image, pixel, plates):
            spots.learn(ball)
        return ball

    def doubts(self, ball: Ball) -> bool:
        """Returns whether this may be some other thing, followed while the ball was away."""
        return self._spots[ball.colour].doubts(ball)

    def search(
        self,
        image: Image,
        before: Image | None,
        window: SearchWindow,
        plates: Sequence[Pose],
        colours: Sequence[BallColour],
    ) -> Ball | None:
        """Returns the ball in a window. Later `colours` are tried while the best is in doubt."""
        best: Ball | None = None
        for colour in colours:
            for spots in self._spots[colour].search(image, window, plates):
                best = self._best(image, before, spots, plates, best)
                if best and best.strength > _CERTAIN and self._is_clear(best):
                    break
            if best and self._is_clear(best):
                break
        if best:
            self._spots[best.colour].learn(best)
        return best

    def confirms(
        self, image: Image, before: Image | None, ball: Ball, plates: Sequence[Pose]
    ) -> bool:
        """Returns whether a spot passes for the ball on a closer look."""
        pose = self._view.pose(ball.pixel)
        if fault := self._false_positives.fault(image, before, ball, pose, plates):
            self._rejected.append(Rejected(as_vec(ball.pixel), "ball", fault))
        return not fault

    def _best(
        self,
        image: Image,
        before: Image | None,
        spots: list[Ball],
        plates: Sequence[Pose],
        best: Ball | None,
    ) -> Ball | None:
        """Returns the strongest spot that passes for the ball, or else the `best` so far."""
        for spot in sorted(spots, key=lambda spot: -spot.strength):
            if best and not _is_stronger(spot, best):
                self._reject_weaker(spot, best)
            elif self.confirms(image, before, spot, plates):
                best = spot
        return best

    def _is_clear(self, ball: Ball) -> bool:
        """Returns whether it could be neither some faint thing nor part of a robot."""
        return not self.doubts(ball) and (not ball.by_robot or ball.strength > VIVID)

    def _reject_weaker(self, spot: Ball, best: Ball) -> None:
        if not self._view.pose(best.pixel).is_within(2 * self._radius, spot.pixel):
            self._rejected.append(Rejected(as_vec(spot.pixel), "ball", "fainter than the ball"))


def _is_stronger(spot: Ball, best: Ball) -> bool:
    return spot.strength > best.strength * (1 if spot.colour is best.colour else _PREFERENCE)
