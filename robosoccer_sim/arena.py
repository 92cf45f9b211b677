"""A floor with walls, and wheeled bodies on it. Nothing here knows about football."""

import math
from collections.abc import Sequence
from random import Random

import pymunk

from robosoccer_core.geometry import Vec, wrap_angle
from robosoccer_core.identity import RobotId
from robosoccer_core.settings.robots import Chassis
from robosoccer_core.settings.simulator import Simulator
from robosoccer_core.world import Robot
from robosoccer_sim.drive import Drive

TICK = 0.01
"""About how many seconds pass between two steps of a robot's microcontroller."""

WALL_THICKNESS = 1.0
"""Metres. Whatever is pressed into a wall comes out on the side that it went in."""

_ROBOT_MASS = 1.2  # kg
# pymunk multiplies the values of the two shapes that meet.
_ROBOT_ELASTICITY = 0.25
_FRICTION = 0.4
_ALLOWED_OVERLAP = 0.0005  # m
_OVERLAP_LEFT_AFTER_A_TICK = 0.6
_SOLVER_ITERATIONS = 20  # enough for a light ball between a robot and a wall


def ticks_in(seconds: float) -> int:
    """Returns into how many equal ticks a step is cut."""
    return max(1, round(seconds / TICK))


def teleport(body: pymunk.Body, position: Vec, velocity: Vec) -> None:
    pymunk.Body.update_position(body, 0.0)  # forgets the push out of whatever it overlapped
    body.position, body.velocity = position, velocity


class Vehicle:
    """A round body with a flat front, on driven wheels."""

    def __init__(self, chassis: Chassis, simulator: Simulator, random: Random) -> None:
        self.chassis = chassis
        self.drive = Drive(chassis, simulator, random)
        self._moment = pymunk.moment_for_circle(_ROBOT_MASS, 0, chassis.radius)
        self.body = pymunk.Body(_ROBOT_MASS, self._moment)
        self.shape = pymunk.Poly(self.body, chassis.outline())
        self.shape.elasticity, self.shape.friction = _ROBOT_ELASTICITY, _FRICTION
        self.force, self.torque = (0.0, 0.0), 0.0

    def power(self, wheels: Sequence[float], seconds: float) -> None:
        """Sets the motors' powers for the arena's next step, which lasts `seconds`."""
        body = self.body
        (vx, vy), spin = body.velocity, body.angular_velocity
        heading = body.angle + spin * seconds  # pymunk moves a body before it applies forces
        cos, sin = math.cos(heading), math.sin(heading)
        ahead, aside, around = self.drive.pull(
            wheels, vx * cos + vy * sin, vy * cos - vx * sin, spin, seconds
        )
        ahead, aside = ahead * _ROBOT_MASS, aside * _ROBOT_MASS
        self.force = (ahead * cos - aside * sin, ahead * sin + aside * cos)
        self.torque = around * self._moment

    def place(self, robot: Robot) -> None:
        teleport(self.body, robot.position, robot.velocity)
        self.body.angle, self.body.angular_velocity = robot.heading, robot.spin

    def state(self, name: RobotId) -> Robot:
        body = self.body
        position, velocity = Vec(*body.position), Vec(*body.velocity)
        return Robot(name, position, wrap_angle(body.angle), velocity, body.angular_velocity)


class Arena:
    """A pymunk space that holds walls and vehicles."""

    def __init__(self) -> None:
        self.space = pymunk.Space()
        self.space.collision_slop = _ALLOWED_OVERLAP
        self.space.collision_bias = _OVERLAP_LEFT_AFTER_A_TICK ** (1 / TICK)
        self.space.iterations = _SOLVER_ITERATIONS
        self._vehicles: list[Vehicle] = []

    def add_vehicle(self, vehicle: Vehicle) -> None:
        self._vehicles.append(vehicle)
        self.space.add(vehicle.body, vehicle.shape)

    def add_wall(self, corner: Vec, opposite: Vec, elasticity: float) -> None:
        """Adds a fixed box between two opposite corners, in m."""
        corners = [corner, Vec(corner.x, opposite.y), opposite, Vec(opposite.x, corner.y)]
        self.add_obstacle(corners, elasticity)

    def add_obstacle(self, corners: Sequence[Vec], elasticity: float) -> None:
        """Adds a fixed convex polygon."""
        wall = pymunk.Poly(self.space.static_body, corners)
        wall.elasticity, wall.friction = elasticity, _FRICTION
        self.space.add(wall)

    def step(self, seconds: float, parts: int = 1) -> None:
        """Simulates one tick. Something fast needs several `parts`, or it would tunnel."""
        for _ in range(parts):
            for vehicle in self._vehicles:
                body = vehicle.body
                body.force, body.torque = vehicle.force, vehicle.torque
            self.space.step(seconds / parts)
