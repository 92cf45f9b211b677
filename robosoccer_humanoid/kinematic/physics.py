"""The physics of the robots' bodies and the ball, in blue's frame."""

import itertools
from random import Random

from robosoccer_core.ball_model import OpenGround
from robosoccer_core.geometry import ZERO, Vec, nearest_on_segment
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.pose import Pose2D
from robosoccer_humanoid.cognition import field
from robosoccer_humanoid.cognition.interface import Posture
from robosoccer_humanoid.kinematic.disc_body import ABILITIES, FOOT_RADIUS, RADIUS, DiscBody

_CONTACT_FALL_RATE = 0.08  # a second, for a robot that touches another
_PUSHING_SPEED = 0.1  # m/s forwards, above which toppling another robot is a foul
_RESTITUTION = 0.3
_FOOT_SPEED = 3.0  # a swinging foot's speed, as a multiple of its robot's
_SUBSTEP = 0.04  # m that the ball rolls between collision checks
_CHECK_RANGE = 1.0  # m from the ball, within which a robot is checked


def in_team_frame(team: Team, pose: Pose2D) -> Pose2D:
    """Converts a pose from blue's frame to a team's, or back."""
    return pose if team is Team.BLUE else pose.mirrored()


class FieldPhysics:
    def __init__(self, poses: dict[RobotId, Pose2D], random: Random) -> None:
        self.bodies = {robot: DiscBody(pose, random) for robot, pose in poses.items()}
        self.ball = self.ball_velocity = ZERO
        self.last_touch = Team.BLUE
        self.pushers: list[RobotId] = []
        """The robots that walked another over in the last step."""
        self._ground, self._random = OpenGround(ABILITIES.ball_deceleration), random

    def put_ball(self, place: Vec) -> None:
        self.ball, self.ball_velocity = place, ZERO

    def step(self, seconds: float) -> None:
        for (team, _), body in self.bodies.items():
            if kicked := body.step(seconds, self.ball):
                self.ball_velocity, self.last_touch = kicked, team
        self._collide_robots(seconds)
        parts = 1 + int(self.ball_velocity.length * seconds / _SUBSTEP)
        for _ in range(parts):
            self._roll(seconds / parts)

    def _collide_robots(self, seconds: float) -> None:
        self.pushers = []
        for pair in itertools.combinations(self.bodies, 2):
            one, other = (self.bodies[robot] for robot in pair)
            overlap = 2 * RADIUS - one.pose.position.distance(other.pose.position)
            if overlap <= 0:
                continue
            push = (one.pose.position - other.pose.position).unit() * (overlap / 2)
            for body, shift, pusher in ((one, push, pair[1]), (other, -push, pair[0])):
                body.pose = Pose2D(body.pose.position + shift, body.pose.heading)
                upright = body.posture < Posture.FALLEN
                if upright and self._random.random() < _CONTACT_FALL_RATE * seconds:
                    body.fall()
                    if self.bodies[pusher].velocity.x > _PUSHING_SPEED:
                        self.pushers.append(pusher)

    def _roll(self, seconds: float) -> None:
        self.ball, self.ball_velocity = self._ground.at(self.ball, self.ball_velocity, seconds)
        for post in field.POSTS:
            self._bounce(post, field.POST_RADIUS, ZERO)
        for (team, _), body in self.bodies.items():
            centre, heading = body.pose
            if centre.distance(self.ball) < _CHECK_RANGE:
                nearest = nearest_on_segment(self.ball, centre, body.pose.to_world(body.dive_reach))
                if self._bounce(nearest, FOOT_RADIUS, body.velocity.rotated(heading) * _FOOT_SPEED):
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
