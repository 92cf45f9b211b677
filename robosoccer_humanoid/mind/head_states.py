"""The head's states. It shares its time between the ball and the posts that place the robot."""

import math

from robosoccer_core.geometry import Vec, clamp
from robosoccer_humanoid.mind import cameras, field
from robosoccer_humanoid.mind.interface import HeadAngles
from robosoccer_humanoid.mind.machine import State, Table
from robosoccer_humanoid.mind.situation import Situation

_LEVEL = 0.25  # rad: the top camera still sees the horizon, and the bottom one nearly the feet
_WIDE = 1.5  # rad
_PAN = 2.0  # rad/s
_BETWEEN_GLANCES = 3.0  # s
_AT_FEET = 0.35  # m


def _look_at(point: Vec) -> HeadAngles:
    """Level, unless the point would be under the bottom camera's picture."""
    down = math.atan2(cameras.NECK_HEIGHT, point.length - cameras.BOTTOM.forward)
    pitch = clamp(down - cameras.BOTTOM.pitch - 0.15, _LEVEL, cameras.PITCH_RANGE[1])
    return HeadAngles(clamp(point.angle, -cameras.MOST_YAW, cameras.MOST_YAW), pitch)


def _best_goal(now: Situation) -> Vec:
    """The nearer goal of those that the head can turn to."""
    goals = [now.pose.to_inner(goal) for goal in (field.OUR_GOAL, field.THEIR_GOAL)]
    return min(goals, key=lambda goal: (abs(goal.angle) > cameras.MOST_YAW + 0.3, goal.length))


class _Panning(State):
    """From side to side, starting where the head is."""

    def entry(self) -> None:
        self._phase = math.asin(clamp(self.now.head.yaw / _WIDE, -1.0, 1.0))

    @property
    def rounds(self) -> float:
        return self.seconds * _PAN / _WIDE / math.tau

    def pan(self) -> None:
        low = int(self.rounds * 2) % 2
        yaw = _WIDE * math.sin(self._phase + math.tau * self.rounds)
        self.now.head = HeadAngles(yaw, _LEVEL + 0.15 * low)


class Start(State):
    def update(self) -> str | None:
        return "done"


class Ready(_Panning):
    """Looks around before the kick-off, and at the ball once it is there."""

    def update(self) -> str | None:
        self.pan()
        if self.now.own_ball.age < 0.5:
            self.now.head = _look_at(self.now.own_ball.position)
        return "timeout" if self.rounds > 1 else None


class LookGoal(State):
    """A glance from one post to the other."""

    def update(self) -> str | None:
        goal = _best_goal(self.now)
        across = max(math.atan2(field.POST_Y, goal.length) - 0.3, 0.0)
        yaw = goal.angle + (across if self.seconds < 0.5 else -across)
        self.now.head = HeadAngles(clamp(yaw, -cameras.MOST_YAW, cameras.MOST_YAW), _LEVEL)
        if self.seconds < 1.0:
            return None
        found = self.now.time - self.now.post_seen_at < 1.0 and not self.now.localiser.doubtful
        return "done" if found else "no goal"


class ReadyLookGoal(LookGoal):
    pass


class Sweep(_Panning):
    """Looks everywhere for posts."""

    def update(self) -> str | None:
        self.pan()
        return "done" if self.rounds > 0.75 else None


class Scan(_Panning):
    """Looks for the ball: first where it should be, and then everywhere."""

    def update(self) -> str | None:
        self.pan()
        if self.now.ball and self.seconds % 6.0 < 0.8:
            self.now.head = _look_at(self.now.ball)
        return "ball found" if self.now.own_ball.age < 0.2 else None


class Track(State):
    def update(self) -> str | None:
        now, ball = self.now, self.now.own_ball
        if ball.age > 1.0 and (self.seconds > 0.8 or not now.sees_ball):
            return "ball lost"
        now.head = _look_at(ball.position)
        if now.chases and ball.position.length < _AT_FEET and not now.localiser.lost:
            return "ball at feet"
        if self.seconds < _BETWEEN_GLANCES or ball.velocity.length > 0.2:
            return None
        if now.localiser.doubtful:
            return "lost"
        goal_in_view = abs(_best_goal(now).angle - now.head.yaw) < cameras.HORIZONTAL_VIEW / 3
        return None if goal_in_view and now.time - now.post_seen_at < 1.0 else "glance"


class Kick(State):
    """Keeps the ball in sight for the last steps."""

    def update(self) -> str | None:
        ball = self.now.own_ball
        if ball.age > 1.0 and self.seconds > 0.8:
            return "ball lost"
        self.now.head = _look_at(ball.position)
        if ball.position.length > _AT_FEET + 0.1:
            return "ball away"
        return "glance" if self.seconds > 3 * _BETWEEN_GLANCES else None


class KickFollow(State):
    """Looks up along the kick, to where the ball is going."""

    def update(self) -> str | None:
        self.now.head = HeadAngles(0.0, _LEVEL)
        return "done" if self.seconds > 1.0 else None


HEAD: Table = {
    Ready: {"timeout": ReadyLookGoal},
    ReadyLookGoal: {"done": Ready, "no goal": Ready},
    Start: {"done": Track},
    Track: {"ball lost": Scan, "ball at feet": Kick, "glance": LookGoal, "lost": Sweep},
    Scan: {"ball found": Track},
    LookGoal: {"done": Track, "no goal": Sweep},
    Sweep: {"done": Track},
    Kick: {"ball lost": Scan, "ball away": KickFollow, "glance": LookGoal},
    KickFollow: {"done": Track},
}
