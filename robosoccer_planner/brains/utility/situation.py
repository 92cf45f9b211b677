"""The factors that strategies depend on. Each is worked out when first asked for, once a frame."""

from dataclasses import dataclass
from functools import cached_property

from robosoccer_core.geometry import Vec, clamp, distance_to_segment, wrap_angle
from robosoccer_planner import Player, View
from robosoccer_planner.brains.utility.parameters import Params
from robosoccer_planner.evaluation.aiming import Shot, best_shot, running_shot
from robosoccer_planner.evaluation.roles import NEVER, time_to_ball


@dataclass
class Situation:
    """One robot in one frame."""

    me: Player
    view: View
    plays_ball: bool  # false while a team-mate does
    keeps_goal: bool
    ball_idle_for: float  # s since the ball was last held or rolling
    our_penalty: bool
    their_penalty: bool
    selected_by_hand: bool
    slack: float  # factor by which the thresholds of `InterceptBall` give way

    @property
    def ball(self) -> Vec:
        return self.view.ball.position

    @cached_property
    def opponent(self) -> Player | None:
        """The opponent that is nearest to the ball."""
        return min(self.view.them, key=lambda them: them.distance(self.ball), default=None)

    @property
    def may_play(self) -> bool:
        return self.plays_ball and self.me.may_take_ball

    @cached_property
    def ball_is_moving(self) -> bool:
        return not self.view.holder and self.view.ball.velocity.length > Params.moving / self.slack

    @cached_property
    def ball_nears_our_goal(self) -> bool:
        view, near = self.view, self.view.settings.pitch.goal_width * self.slack
        distances = map(view.our_goal.distance, view.ball.path[1:])
        return view.ball.velocity.x < 0 and any(distance < near for distance in distances)

    @cached_property
    def ball_in_corner(self) -> bool:
        beside_goal = abs(self.ball.y) > self.view.settings.pitch.goal_width / 2
        return beside_goal and abs(self.ball.x) > self.view.their_goal.x - Params.in_corner

    @cached_property
    def risky_corner(self) -> bool:
        """Whether the ball is in a corner of ours, and an opponent may come away with it."""
        return self.ball.x < 0 and self.ball_in_corner and self.lead < Params.safe_lead

    @cached_property
    def cornered(self) -> bool:
        """Whether the ball is in a corner of theirs, from where the goal cannot be seen."""
        in_time = self.me.held_for < Params.corner_patience
        return self.ball.x > 0 and self.ball_in_corner and in_time and not self.clear_shot

    @cached_property
    def around_ball(self) -> float:
        """How far the robot is from straight behind the ball, rad."""
        return wrap_angle(self.me.bearing(self.ball) - (self.view.their_goal - self.ball).angle)

    @cached_property
    def behind_ball(self) -> bool:
        return abs(self.around_ball) < Params.behind_ball

    @cached_property
    def sliding_sideways(self) -> bool:
        across = Vec.polar(self.me.heading).cross(self.me.velocity)
        return min(abs(across), abs(self.me.velocity.y)) > Params.sliding

    @cached_property
    def opponent_in_the_way(self) -> bool:
        me, ball = self.me, self.ball
        nearer = (them for them in self.view.them if me.distance(them.position) < me.distance(ball))
        gaps = ((distance_to_segment(p.position, me.position, ball), p.chassis) for p in nearer)
        return any(gap < me.chassis.radius + chassis.radius for gap, chassis in gaps)

    @cached_property
    def lead(self) -> float:
        """By how many seconds the robot is nearer to the ball than the opponents, up to one."""
        if self.view.they_have_ball:
            return -1.0
        if self.opponent is None or self.ball_idle_for > Params.contested:
            return 1.0
        theirs, ours = (min(time_to_ball(p, self.view), NEVER) for p in (self.opponent, self.me))
        return clamp(theirs - ours, -1.0, 1.0)

    @cached_property
    def shot(self) -> Shot:
        return best_shot(self.me, self.view, banks=False)

    @cached_property
    def clear_shot(self) -> bool:
        least = Params.clear_shot
        return self.shot.chance > least or running_shot(self.me, self.view).chance > least

    @cached_property
    def can_shoot(self) -> bool:
        """Whether it can kick at the goal, or else along the side wall that the ball is at."""
        near_wall = abs(self.ball.y) > self.view.settings.pitch.width / 2 - Params.near_wall
        return self.clear_shot or (near_wall and not self.ball_in_corner)

    @cached_property
    def aim(self) -> Vec:
        return self.shot.aim if self.clear_shot else Vec(self.view.their_goal.x, self.me.position.y)

    @cached_property
    def facing_aim(self) -> bool:
        return abs(self.me.angle_to(self.aim)) < Params.facing
