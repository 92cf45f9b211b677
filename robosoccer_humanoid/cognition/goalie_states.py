"""The goalie's own states, and its transition table."""

from robosoccer_core.geometry import ZERO, Vec
from robosoccer_humanoid.cognition import body_states as body
from robosoccer_humanoid.cognition import field, positioning
from robosoccer_humanoid.cognition.blackboard import Blackboard
from robosoccer_humanoid.cognition.interface import Action, MotionRequest, Posture, Role
from robosoccer_humanoid.cognition.state_machine import State, Table

_CLEARS_WITHIN, _CLEAR_HYSTERESIS = 1.2, 0.3  # m from the goal's mouth
_FEET_REACH, _DIVE_REACH = 0.1, 0.7  # m to the side
_POSITION_AHEAD, _DIVE_AHEAD = 1.0, 1.5  # s by which the ball is predicted
_MIN_SHOT_SPEED, _MAX_SHOT_AGE = 0.4, 0.3  # m/s, and s since the ball was seen


def should_clear(me: Blackboard) -> bool:
    """Whether the ball is near the goal. Distance from the goalie would draw it out."""
    if not me.sees_ball:
        return False
    ball = me.pose.to_world(me.own_ball.position) - field.OUR_GOAL
    from_mouth = Vec(ball.x, max(abs(ball.y) - field.POST_Y / 2, 0.0)).length
    return from_mouth < _CLEARS_WITHIN + _CLEAR_HYSTERESIS * me.chases


class PositionGoalie(body.Positioning):
    """Walks to the line between ball and goal."""

    def update(self) -> str | None:
        me = self.me
        if me.ball is None:
            return "ball lost"
        if me.own_ball.age < _MAX_SHOT_AGE and (passing := self._passes_at()):
            me.left_foot = passing > 0
            return "shot"
        if me.chases and me.ball.length < body.APPROACH_FROM:
            return "ball near"
        if me.chases:
            me.request = body.chase(me, me.ball)
            return None
        ball = me.pose.to_world(me.own_ball.after(_POSITION_AHEAD) if me.sees_ball else me.ball)
        placed = body.go_to_place(me, positioning.for_role(Role.GOALIE, ball), ball, self.resting)
        return None if placed == self.resting else "in place" if placed else "out of place"

    def _passes_at(self) -> float | None:
        """Returns how many m to the left the ball will pass, if a dive would stop it."""
        ball, soon = self.me.own_ball.position, self.me.own_ball.after(_DIVE_AHEAD)
        if not soon.x < 0 < ball.x or self.me.own_ball.velocity.length < _MIN_SHOT_SPEED:
            return None
        left = ball.y + (soon.y - ball.y) * ball.x / (ball.x - soon.x)
        return left if _FEET_REACH < abs(left) < _DIVE_REACH else None


class Anticipate(PositionGoalie):
    """Stands still, from where it judges a rolling ball best."""

    resting = True


class Dive(State):
    timeout = 1.0

    def update(self) -> str | None:
        self.me.request = MotionRequest(Action.DIVE, left=self.me.left_foot)
        return super().update() if self.me.posture is Posture.UPRIGHT else None


class GotoCentre(State):
    """Goes back to the middle of the goal, and waits there for a ball."""

    timeout = 30.0
    resting = False

    def update(self) -> str | None:
        home = positioning.for_role(Role.GOALIE, ZERO)
        self.resting = body.go_to_place(self.me, home, ZERO, self.resting)
        if self.me.ball:
            return "ball found"
        return super().update() if self.resting else None


_GUARDING = {"ball lost": GotoCentre, "ball near": body.Approach, "shot": Dive}

GOALIE: Table = {
    **body.shared_transitions(PositionGoalie),
    PositionGoalie: {"in place": Anticipate, **_GUARDING},
    Anticipate: {"out of place": PositionGoalie, **_GUARDING},
    Dive: {"done": PositionGoalie},
    GotoCentre: {"ball found": PositionGoalie, "done": body.Search},
    body.Search: {"ball found": PositionGoalie, "timeout": GotoCentre},
}
