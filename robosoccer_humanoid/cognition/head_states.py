"""The head's states, which share its time between the ball and the goal posts."""

import math

from robosoccer_core.geometry import Vec, clamp
from robosoccer_humanoid.cognition import cameras, field
from robosoccer_humanoid.cognition.blackboard import Blackboard
from robosoccer_humanoid.cognition.interface import HeadAngles
from robosoccer_humanoid.cognition.state_machine import State, Table

_LEVEL_PITCH = 0.25  # rad: the top camera sees the horizon, and the bottom one nearly the feet
_PITCH_STEP = 0.15  # rad lower on every other pan, and above a point at the feet
_PAN_AMPLITUDE, _PAN_SPEED = 1.5, 2.0  # rad, rad/s
_SWEEP_ROUNDS = 0.75
_VIEW_MARGIN = 0.3  # rad beside the lens's axis within which a post is surely seen
_GLANCE_PERIOD, _GLANCE_TIME = 3.0, 1.0  # s
_SCAN_PERIOD, _LOOK_TIME = 6.0, 0.8  # s between looks at where the ball should be, and of each
_BALL_SEEN, _BALL_RECENT, _BALL_LOST = 0.2, 0.5, 1.0  # s since it was seen
_POST_RECENT = 1.0  # s
_ROLLING = 0.2  # m/s
_AT_FEET, _KICKED = 0.35, 0.45  # m to the ball


def _look_at(point: Vec) -> HeadAngles:
    """Returns head angles for a point: level, unless that is below the bottom camera's view."""
    down = math.atan2(cameras.NECK_HEIGHT, point.length - cameras.BOTTOM.forward)
    pitch = clamp(down - cameras.BOTTOM.pitch - _PITCH_STEP, _LEVEL_PITCH, cameras.PITCH_RANGE[1])
    return HeadAngles(clamp(point.angle, -cameras.MAX_YAW, cameras.MAX_YAW), pitch)


def _best_goal(me: Blackboard) -> Vec:
    """Returns the nearer goal of those that the head can turn to."""
    goals = [me.pose.to_local(goal) for goal in (field.OUR_GOAL, field.THEIR_GOAL)]
    reach = cameras.MAX_YAW + _VIEW_MARGIN
    return min(goals, key=lambda goal: (abs(goal.angle) > reach, goal.length))


def _saw_post(me: Blackboard) -> bool:
    return me.time - me.post_seen_at < _POST_RECENT


class _Panning(State):
    """The base of the states that pan from side to side, starting where the head is."""

    def entry(self) -> None:
        self._phase = math.asin(clamp(self.me.head.yaw / _PAN_AMPLITUDE, -1.0, 1.0))

    @property
    def rounds(self) -> float:
        return self.seconds * _PAN_SPEED / _PAN_AMPLITUDE / math.tau

    def pan(self) -> None:
        low = int(self.rounds * 2) % 2
        yaw = _PAN_AMPLITUDE * math.sin(self._phase + math.tau * self.rounds)
        self.me.head = HeadAngles(yaw, _LEVEL_PITCH + _PITCH_STEP * low)


class Start(State):
    def update(self) -> str | None:
        return "done"


class Ready(_Panning):
    """Looks around before the kick-off, and at the ball once it is there."""

    def update(self) -> str | None:
        self.pan()
        if self.me.own_ball.age < _BALL_RECENT:
            self.me.head = _look_at(self.me.own_ball.position)
        return "timeout" if self.rounds > 1 else None


class LookGoal(State):
    """Glances from one post to the other."""

    def update(self) -> str | None:
        goal = _best_goal(self.me)
        across = max(math.atan2(field.POST_Y, goal.length) - _VIEW_MARGIN, 0.0)
        yaw = goal.angle + (across if self.seconds < _GLANCE_TIME / 2 else -across)
        self.me.head = HeadAngles(clamp(yaw, -cameras.MAX_YAW, cameras.MAX_YAW), _LEVEL_PITCH)
        if self.seconds < _GLANCE_TIME:
            return None
        found = _saw_post(self.me) and not self.me.localiser.doubtful
        return "done" if found else "no goal"


class ReadyLookGoal(LookGoal):
    pass


class Sweep(_Panning):
    """Looks everywhere for posts."""

    def update(self) -> str | None:
        self.pan()
        return "done" if self.rounds > _SWEEP_ROUNDS else None


class Scan(_Panning):
    """Looks for the ball: first where it should be, and then everywhere."""

    def update(self) -> str | None:
        self.pan()
        if self.me.ball and self.seconds % _SCAN_PERIOD < _LOOK_TIME:
            self.me.head = _look_at(self.me.ball)
        return "ball found" if self.me.own_ball.age < _BALL_SEEN else None


class Track(State):
    def update(self) -> str | None:
        me, ball = self.me, self.me.own_ball
        if ball.age > _BALL_LOST and (self.seconds > _LOOK_TIME or not me.sees_ball):
            return "ball lost"
        me.head = _look_at(ball.position)
        if me.chases and ball.position.length < _AT_FEET and not me.localiser.lost:
            return "ball at feet"
        if self.seconds < _GLANCE_PERIOD or ball.velocity.length > _ROLLING:
            return None
        if me.localiser.doubtful:
            return "lost"
        goal_in_view = abs(_best_goal(me).angle - me.head.yaw) < cameras.HORIZONTAL_VIEW / 3
        return None if goal_in_view and _saw_post(me) else "glance"


class Kick(State):
    """Keeps the ball in sight for the last steps."""

    def update(self) -> str | None:
        ball = self.me.own_ball
        if ball.age > _BALL_LOST and self.seconds > _LOOK_TIME:
            return "ball lost"
        self.me.head = _look_at(ball.position)
        if ball.position.length > _KICKED:
            return "ball away"
        return "glance" if self.seconds > 3 * _GLANCE_PERIOD else None


class KickFollow(State):
    """Looks up along the kick, to where the ball is going."""

    timeout = 1.0

    def update(self) -> str | None:
        self.me.head = HeadAngles(0.0, _LEVEL_PITCH)
        return super().update()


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
