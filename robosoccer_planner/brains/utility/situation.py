"""The factors that strategies depend on. Each is worked out when first asked for, once a frame."""

import math
from dataclasses import dataclass
from functools import cached_property

from robosoccer_core.geometry import Vec, clamp, distance_to_segment, wrap_angle
from robosoccer_planner import Player, View
from robosoccer_planner.evaluation.aiming import Shot, best_shot, running_shot
from robosoccer_planner.evaluation.roles import time_to_ball

_BEHIND = 1.7  # rad to either side of straight behind the ball
_FACING = 1.3  # rad, from where the kick itself finishes the turn
_CLEAR = 0.1  # as `Shot.chance`
_MOVING = 0.5  # m/s
_SLIDING = 0.65  # m/s
_SLACK = 1.4  # by which the current strategy's thresholds give way
_AWAY = 0.25  # m
_WALL = 0.15  # m
_CORNER = 0.3  # m
_CONTESTED = 1.5  # s for which a ball may lie before the opponents are taken not to want it
_PATIENCE = 3.0  # s with the ball in a corner


@dataclass
class Situation:
    """One robot in one frame."""

    me: Player
    view: View
    plays_ball: bool  # false while a team-mate does
    keeps_goal: bool
    lain_for: float  # s since the ball was last held or rolling
    our_penalty: bool
    their_penalty: bool
    selected_by_hand: bool
    doing: str  # the last frame's strategy, whose factors are slower to fail

    @property
    def ball(self) -> Vec:
        return self.view.ball.position

    @property
    def has_ball(self) -> bool:
        return self.me.has_ball

    @property
    def opponent_has_ball(self) -> bool:
        return self.view.they_have_ball

    @property
    def may_take_ball(self) -> bool:
        return self.me.may_take_ball

    @cached_property
    def opponent(self) -> Player | None:
        """The one nearest to the ball."""
        return min(self.view.them, key=lambda them: them.distance(self.ball), default=None)

    @cached_property
    def away_from_ball(self) -> bool:
        return self.me.distance(self.ball) > _AWAY / self._slack("InterceptBall")

    @cached_property
    def ball_is_moving(self) -> bool:
        least = _MOVING / self._slack("InterceptBall")
        return self.view.holder is None and self.view.ball.velocity.length > least

    @cached_property
    def ball_nears_our_goal(self) -> bool:
        goal = self.view.our_goal
        near = self.view.settings.pitch.goal_width * self._slack("InterceptBall")
        return self.view.ball.velocity.x < 0 and any(
            point.distance(goal) < near for point in self.view.ball.path[1:]
        )

    @cached_property
    def ball_near_wall(self) -> bool:
        return abs(self.ball.y) > self.view.settings.pitch.width / 2 - _WALL

    @cached_property
    def ball_in_corner(self) -> bool:
        pitch = self.view.settings.pitch
        beside_goal = abs(self.ball.y) > pitch.goal_width / 2
        return beside_goal and abs(self.ball.x) > pitch.length / 2 - _CORNER

    @cached_property
    def risky_corner(self) -> bool:
        """The ball is in a corner of ours, and an opponent may come away with it."""
        return self.ball.x < 0 and self.ball_in_corner and self.lead < 0.2

    @cached_property
    def must_slide(self) -> bool:
        """The ball is in a corner of theirs, from where the goal cannot be seen."""
        in_time = self.me.held_for < _PATIENCE
        return self.ball.x > 0 and self.ball_in_corner and in_time and not self.clear_shot

    @cached_property
    def around_ball(self) -> float:
        """How far the robot is from straight behind the ball, rad."""
        return wrap_angle(self.me.bearing(self.ball) - (self.view.their_goal - self.ball).angle)

    @cached_property
    def behind_ball(self) -> bool:
        return abs(self.around_ball) < _BEHIND

    @cached_property
    def sliding_sideways(self) -> bool:
        across = Vec.polar(self.me.heading).cross(self.me.velocity)
        return min(abs(across), abs(self.me.velocity.y)) > _SLIDING

    @cached_property
    def opponent_in_the_way(self) -> bool:
        me = self.me
        return any(
            me.distance(them.position) < me.distance(self.ball)
            and distance_to_segment(them.position, me.position, self.ball)
            < me.chassis.radius + them.chassis.radius
            for them in self.view.them
        )

    @cached_property
    def lead(self) -> float:
        """By how many seconds the robot is nearer to the ball than the opponents, up to one."""
        if self.view.they_have_ball:
            return -1.0
        if self.opponent is None or self.lain_for > _CONTESTED:
            return 1.0
        theirs, ours = (min(time_to_ball(p, self.view), 9.0) for p in (self.opponent, self.me))
        return clamp(theirs - ours, -1.0, 1.0)

    @cached_property
    def nearness_to_goal(self) -> float:
        """From 0 at the far corners to 1 in their goal."""
        pitch = self.view.settings.pitch
        return 1 - self.me.distance(self.view.their_goal) / math.hypot(pitch.length, pitch.width)

    @cached_property
    def shot(self) -> Shot:
        return best_shot(self.me, self.view, banks=False)

    @cached_property
    def clear_shot(self) -> bool:
        return self.shot.chance > _CLEAR or running_shot(self.me, self.view).chance > _CLEAR

    @cached_property
    def can_shoot(self) -> bool:
        """At the goal, or else along the wall that the ball is at."""
        return self.clear_shot or (self.ball_near_wall and not self.ball_in_corner)

    @cached_property
    def aim(self) -> Vec:
        return self.shot.aim if self.clear_shot else Vec(self.view.their_goal.x, self.me.position.y)

    @cached_property
    def facing_aim(self) -> bool:
        return abs(self.me.angle_to(self.aim)) < _FACING

    def _slack(self, strategy: str) -> float:
        return _SLACK if self.doing == strategy else 1.0
