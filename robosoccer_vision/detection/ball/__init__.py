"""Finding the ball, red or orange: the best spot of its colour that is no look-alike."""

from collections.abc import Sequence

from robosoccer_vision.detection.ball._false_positives import FalsePositiveFilter
from robosoccer_vision.detection.ball._spots import VIVID, Ball, SpotFinder
from robosoccer_vision.detection.colour import BallColour
from robosoccer_vision.detection.view import Scene, SearchContext

__all__ = ["Ball", "BallFinder"]

_PREFERENCE = 1.5  # times as strong, that a spot of a later colour must be to win
_CERTAIN = 0.35  # strength of a spot that no fainter seed would outdo


class BallFinder:
    def __init__(self, context: SearchContext, radius: float) -> None:
        self._view, self._reject, self._radius = context.view, context.reject, radius
        self._false_positives = FalsePositiveFilter(context.colours, radius, context.pattern)
        self._spots = {colour: SpotFinder(context, colour, radius) for colour in BallColour}

    def follow(self, scene: Scene, pixel: complex, colour: BallColour) -> Ball | None:
        """Returns the ball, if it is within about its own width of this pixel."""
        spots = self._spots[colour]
        if ball := spots.near(scene, pixel):
            spots.learn(ball)
        return ball

    def doubts(self, ball: Ball) -> bool:
        """Returns whether this may be some other thing, followed while the ball was away."""
        return self._spots[ball.colour].doubts(ball)

    def search(self, scene: Scene, colours: Sequence[BallColour]) -> Ball | None:
        """Returns the ball on the pitch. Later `colours` are tried while the best is in doubt."""
        best: Ball | None = None
        for colour in colours:
            for spots in self._spots[colour].search(scene):
                best = self._best(scene, spots, best)
                if best and best.strength > _CERTAIN and self._is_clear(best):
                    break
            if best and self._is_clear(best):
                break
        if best:
            self._spots[best.colour].learn(best)
        return best

    def confirms(self, scene: Scene, ball: Ball) -> bool:
        """Returns whether a spot passes for the ball on a closer look."""
        if fault := self._false_positives.fault(scene, ball, self._view.pose(ball.pixel)):
            self._reject(ball.pixel, "ball", fault)
        return not fault

    def _best(self, scene: Scene, spots: list[Ball], best: Ball | None) -> Ball | None:
        """Returns the strongest spot that passes for the ball, or else the `best` so far."""
        for spot in sorted(spots, key=lambda spot: -spot.strength):
            if best and not _is_stronger(spot, best):
                if not self._view.pose(best.pixel).is_within(2 * self._radius, spot.pixel):
                    self._reject(spot.pixel, "ball", "fainter than the ball")
            elif self.confirms(scene, spot):
                best = spot
        return best

    def _is_clear(self, ball: Ball) -> bool:
        """Returns whether it could be neither some faint thing nor part of a robot."""
        return not self.doubts(ball) and (not ball.by_robot or ball.strength > VIVID)


def _is_stronger(spot: Ball, best: Ball) -> bool:
    return spot.strength > best.strength * (1 if spot.colour is best.colour else _PREFERENCE)
