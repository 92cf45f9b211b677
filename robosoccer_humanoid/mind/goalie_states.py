"""The goalie's own states, and its table."""

from robosoccer_core.geometry import ZERO, Vec
from robosoccer_humanoid.mind import body_states as body
from robosoccer_humanoid.mind import field, places
from robosoccer_humanoid.mind.interface import Action, MotionRequest, Posture, Role
from robosoccer_humanoid.mind.machine import State, Table
from robosoccer_humanoid.mind.situation import Situation

_CLEARS_WITHIN = 1.2  # m of the goal's mouth
_FEET, _DIVE = 0.1, 0.7  # m to the side that each covers


def should_clear(now: Situation) -> bool:
    """It goes by the ball's distance from the goal, not from itself, so is never drawn out."""
    if not now.sees_ball:
        return False
    ball = now.pose.to_outer(now.own_ball.position) - field.OUR_GOAL
    from_mouth = Vec(ball.x, max(abs(ball.y) - field.POST_Y / 2, 0.0)).length
    return from_mouth < _CLEARS_WITHIN + 0.3 * now.chases


class PositionGoalie(body.Positioning):
    """Walks to the line between ball and goal."""

    def update(self) -> str | None:
        now = self.now
        if now.ball is None:
            return "ball lost"
        if now.own_ball.age < 0.3 and (passing := self._passes_at()):
            now.left_foot = passing > 0
            return "shot"
        if now.chases and now.ball.length < body.APPROACH_FROM:
            return "ball near"
        if now.chases:
            now.request = body.chase(now, now.ball)
            return None
        ball = now.pose.to_outer(now.own_ball.after(1.0) if now.sees_ball else now.ball)
        placed = body.take_place(now, places.for_role(Role.GOALIE, ball), ball, self.resting)
        return None if placed == self.resting else "in place" if placed else "out of place"

    def _passes_at(self) -> float | None:
        """How far to the left the ball is about to roll by, if a dive would stop it."""
        ball, soon = self.now.own_ball.position, self.now.own_ball.after(1.5)
        if not soon.x < 0 < ball.x or self.now.own_ball.velocity.length < 0.4:
            return None
        left = ball.y + (soon.y - ball.y) * ball.x / (ball.x - soon.x)
        return left if _FEET < abs(left) < _DIVE else None


class Anticipate(PositionGoalie):
    """Stands still, from where it judges a rolling ball best."""

    resting = True


class Dive(State):
    def update(self) -> str | None:
        self.now.request = MotionRequest(Action.DIVE, left=self.now.left_foot)
        return "done" if self.seconds > 1.0 and self.now.posture is Posture.UPRIGHT else None


class GotoCentre(State):
    """Goes back to the middle of the goal, and waits there for a ball."""

    resting = False

    def update(self) -> str | None:
        home = places.for_role(Role.GOALIE, ZERO)
        self.resting = body.take_place(self.now, home, ZERO, self.resting)
        if self.now.ball:
            return "ball found"
        return "done" if self.resting and self.seconds > 30.0 else None


_GUARDING = {"ball lost": GotoCentre, "ball near": body.Approach, "shot": Dive}

GOALIE: Table = {
    body.Stop: {},
    body.Start: {"done": PositionGoalie},
    PositionGoalie: {"in place": Anticipate, **_GUARDING},
    Anticipate: {"out of place": PositionGoalie, **_GUARDING},
    Dive: {"done": PositionGoalie},
    body.Approach: {"ball gone": PositionGoalie, "wrong side": body.Orbit, **body.KICKS},
    body.Orbit: {"ball gone": PositionGoalie, "done": body.Approach},
    body.Kick: {"done": PositionGoalie},
    body.WalkKick: {"done": PositionGoalie},
    body.Dribble: {"done": PositionGoalie},
    GotoCentre: {"ball found": PositionGoalie, "done": body.Search},
    body.Search: {"ball found": PositionGoalie, "timeout": GotoCentre},
    body.Unpenalised: {"done": PositionGoalie},
}
