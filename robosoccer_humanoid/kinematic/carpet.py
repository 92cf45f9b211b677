"""The bodies and the ball together, in blue's frame."""

import itertools
from random import Random

from robosoccer_core.ball_model import OpenGround
from robosoccer_core.geometry import ZERO, Vec, nearest_on_segment
from robosoccer_core.identity import Team
from robosoccer_humanoid.kinematic.figure import FEET, RADIUS, Figure
from robosoccer_humanoid.mind import field
from robosoccer_humanoid.mind.interface import Abilities, Pose, Posture

Shirt = tuple[Team, int]
"""A player's team and number."""

_TOPPLES = 0.08  # a second, for a robot that touches another
_RESTITUTION = 0.3
_STEP_SPEED = 3.0  # a swinging foot's speed, as a multiple of its robot's
_SUBSTEP = 0.04  # m that the ball rolls between looks for what it hits


def name_of(shirt: Shirt) -> str:
    return "{}_{}".format(*shirt)


def seen_by(team: Team, pose: Pose) -> Pose:
    """From blue's frame to a team's, or back."""
    return pose if team is Team.BLUE else pose.mirrored()


class Carpet:
    def __init__(self, poses: dict[Shirt, Pose], can: Abilities, random: Random) -> None:
        self.figures = {shirt: Figure(pose, can, random) for shirt, pose in poses.items()}
        self.ball = self.ball_velocity = ZERO
        self.last_touch = Team.BLUE
        self.pushers: list[Shirt] = []
        """Those that walked another robot over in the last step."""
        self._ground, self._random = OpenGround(can.ball_deceleration), random

    def put_ball(self, place: Vec) -> None:
        self.ball, self.ball_velocity = place, ZERO

    def step(self, seconds: float) -> None:
        for (team, _), figure in self.figures.items():
            if kicked := figure.step(seconds, self.ball):
                self.ball_velocity, self.last_touch = kicked, team
        self._jostle(seconds)
        parts = 1 + int(self.ball_velocity.length * seconds / _SUBSTEP)
        for _ in range(parts):
            self._roll(seconds / parts)

    def _jostle(self, seconds: float) -> None:
        self.pushers = []
        for pair in itertools.combinations(self.figures, 2):
            one, other = (self.figures[shirt] for shirt in pair)
            overlap = 2 * RADIUS - one.pose.position.distance(other.pose.position)
            if overlap <= 0:
                continue
            push = (one.pose.position - other.pose.position).unit() * (overlap / 2)
            for figure, shift, pusher in ((one, push, pair[1]), (other, -push, pair[0])):
                figure.pose = Pose(figure.pose.position + shift, figure.pose.heading)
                if figure.posture < Posture.FALLEN and self._random.random() < _TOPPLES * seconds:
                    figure.fall()
                    if self.figures[pusher].velocity.x > 0.1:
                        self.pushers.append(pusher)

    def _roll(self, seconds: float) -> None:
        self.ball, self.ball_velocity = self._ground.at(self.ball, self.ball_velocity, seconds)
        for post in field.POSTS:
            self._bounce(post, field.POST_RADIUS, ZERO)
        for (team, _), figure in self.figures.items():
            centre, heading = figure.pose
            if centre.distance(self.ball) < 1.0:
                nearest = nearest_on_segment(
                    self.ball, centre, figure.pose.to_outer(figure.stretched)
                )
                if self._bounce(nearest, FEET, figure.velocity.rotated(heading) * _STEP_SPEED):
                    self.last_touch = team

    def _bounce(self, centre: Vec, radius: float, velocity: Vec) -> bool:
        reach = radius + field.BALL_RADIUS
        if centre.distance(self.ball) >= reach:
            return False
        outwards = (self.ball - centre).unit()
        closing = max((velocity - self.ball_velocity).dot(outwards), 0.0)
        self.ball = centre + outwards * reach
        self.ball_velocity += outwards * (closing * (1 + _RESTITUTION))
        return True
