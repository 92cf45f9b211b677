"""The controller and the simulated body together, and trials that are scored by ground truth."""

import math
import random
from collections.abc import Callable
from typing import Any

from robosoccer_core.geometry import Vec, wrap_angle
from robosoccer_core.settings.humanoid import Humanoid
from robosoccer_humanoid.body import TICK
from robosoccer_humanoid.motion import Kick, Motion, State
from robosoccer_humanoid.pose import ORIGIN, FlatPose
from robosoccer_humanoid.simulation import SimulatedBody
from robosoccer_humanoid.steps import STILL, Side, Velocity

FALLS = {"front": 0.0, "back": math.pi, "side": math.pi / 2}
"""The direction of the push that causes each."""

_BALL_SCATTER = 0.01  # m either way from the ideal place
_UPRIGHT_TILT, _UPRIGHT_HEIGHT = math.radians(10), 0.9  # and a share of the standing height
_START_TIMEOUT, _FALL_TIMEOUT, _KICK_TIMEOUT, _GET_UP_TIMEOUT = 2.0, 5.0, 20.0, 40.0  # s
_WANDER_RANGES = ((-0.25, 0.3), (-0.15, 0.15), (-1.0, 1.0))  # of each part of a Velocity
_WANDER_HOLD, _WANDER_STOPS = (0.2, 3.0), 0.1  # s for each velocity; the share that are still
_TOPPLE_SPEEDS, _TOPPLE_AFTER = (0.1, 0.05, 0.3), (0.5, 1.0)  # either way; s of walking
_TOPPLE_IMPULSE, _TOPPLE_SPREAD, _TOPPLE_TIME = (5.0, 7.0), 0.4, 0.2  # N s, rad either way, s
_PUSH_WALK, _PUSH_AFTER, _PUSH_WATCH = Velocity(0.1), (0.75, 1.25), 3.0  # s before and after


class SimulatedRobot:
    """A `motion` controller on a simulated `body`, which has the truth. It starts standing."""

    def __init__(
        self,
        settings: Humanoid,
        seed: int = 0,
        *,
        at: FlatPose = ORIGIN,
        battery: float = 1.0,
        scenery: str = "",
    ) -> None:
        self.motion = Motion(settings)
        self.body = SimulatedBody(self.motion.engine.posture(), seed, battery, scenery, at)
        self.random = random.Random(seed)
        self.watchers: list[Callable[[], None]] = []
        """Functions that are called after every tick."""
        self.falls = 0
        self._down = False
        self.run_until(lambda: self.motion.ready, _START_TIMEOUT)

    @property
    def time(self) -> float:
        return float(self.body.data.time)

    @property
    def upright(self) -> bool:
        least = _UPRIGHT_HEIGHT * self.motion.settings.gait.torso_height
        return self.body.tilt < _UPRIGHT_TILT and self.body.height > least

    def tick(self) -> None:
        self.body.move(*self.motion.step(self.body.sense()))
        if self._down:
            self._down = not self.upright
        elif self.body.fallen:
            self._down, self.falls = True, self.falls + 1
        for watch in self.watchers:
            watch()

    def run(self, seconds: float) -> None:
        self.run_until(lambda: False, seconds)

    def run_until(self, done: Callable[[], object], seconds: float) -> bool:
        """Ticks for at most `seconds`. Returns True as soon as `done()` holds."""
        for _ in range(round(seconds / TICK)):
            self.tick()
            if done():
                return True
        return False


def walk(robot: SimulatedRobot, velocity: Velocity, seconds: float) -> dict[str, Any]:
    start, believed, turned = robot.body.pose, robot.motion.odometry, 0.0
    robot.motion.walk(velocity)
    for _ in range(round(seconds / TICK)):
        heading = robot.body.pose.heading
        robot.tick()
        turned += wrap_angle(robot.body.pose.heading - heading)
    moved, believed = robot.body.pose.seen_from(start), robot.motion.odometry.seen_from(believed)
    return {
        "distance_m": moved.position.length,
        "speed_m_s": moved.position.length / seconds,
        "forward_m": moved.x,
        "left_m": moved.y,
        "turned_deg": math.degrees(turned),
        "odometry_error_m": believed.position.distance(moved.position),
        "falls": robot.falls,
    }


def wander(robot: SimulatedRobot, seconds: float) -> int:
    """Walks at random velocities, which jump and often exceed its limits. Returns the falls."""
    end, uniform = robot.time + seconds, robot.random.uniform
    while (left := end - robot.time) > TICK:
        velocity = Velocity(*(uniform(*ends) for ends in _WANDER_RANGES))
        robot.motion.walk(STILL if uniform(0, 1) < _WANDER_STOPS else velocity)
        robot.run(min(left, uniform(*_WANDER_HOLD)))
    return robot.falls


def kick(robot: SimulatedRobot, kind: Kick, foot: Side) -> dict[str, Any]:
    """Kicks a ball that lies near its ideal place, and measures where it stops."""
    body, start = robot.body, robot.body.pose
    scatter = Vec(*(robot.random.uniform(-_BALL_SCATTER, _BALL_SCATTER) for _ in "xy"))
    ball = start.moved(*(kind.ball_place(foot) + scatter)).position
    body.place_ball(ball)
    robot.motion.kick(kind, foot)
    robot.run_until(lambda: robot.motion.ready and not body.ball_rolling, _KICK_TIMEOUT)
    robot.run(0.5)
    path = body.ball - ball
    return {
        "distance_m": path.length,
        "error_deg": math.degrees(wrap_angle(path.angle - start.heading - kind.direction(foot))),
        "falls": robot.falls,
    }


def get_up(robot: SimulatedRobot, direction: float) -> dict[str, Any]:
    """Knocks the walking robot over in about this direction, in rad, and times its getting up."""
    motion, uniform = robot.motion, robot.random.uniform
    motion.walk(Velocity(*(uniform(-most, most) for most in _TOPPLE_SPEEDS)))
    robot.run(uniform(*_TOPPLE_AFTER))
    angle = robot.body.pose.heading + direction + uniform(-_TOPPLE_SPREAD, _TOPPLE_SPREAD)
    robot.body.push(Vec.polar(angle, uniform(*_TOPPLE_IMPULSE)), _TOPPLE_TIME)
    robot.run_until(lambda: motion.state is State.FALLEN, _FALL_TIMEOUT)
    motion.walk(STILL)
    motion.stand()
    start, played, state = robot.time, [], motion.state
    while not motion.ready and robot.time < start + _GET_UP_TIMEOUT:
        robot.tick()
        if motion.state is State.GETTING_UP and state is not State.GETTING_UP:
            played.append(motion.script)
        state = motion.state
    seconds = robot.time - start
    robot.run(1.0)
    return {"falls": robot.falls, "up": robot.upright, "seconds": seconds, "motions": played}


def perform(robot: SimulatedRobot, name: str, side: Side) -> dict[str, Any]:
    """Plays a keyframe motion to its end, and measures how it leaves the robot."""
    motion, start, began = robot.motion, robot.body.pose, robot.time
    motion.perform(name, side)
    length = sum(frame.seconds for frame in motion.scripts[name].frames)
    robot.run_until(lambda: motion.state is not State.PERFORMING, length + 1.0)
    moved = robot.body.pose.seen_from(start)
    return {
        "seconds": robot.time - began,
        "forward_m": moved.x,
        "left_m": moved.y,
        "height_m": robot.body.height,
        "tilt_deg": math.degrees(robot.body.tilt),
        "falls": robot.falls,
    }


def survives_push(robot: SimulatedRobot, impulse: Vec) -> bool:
    """Returns whether the walking robot stays up when pushed at a random moment of its stride."""
    robot.motion.walk(_PUSH_WALK)
    robot.run(robot.random.uniform(*_PUSH_AFTER))
    robot.body.push(impulse)
    return not robot.run_until(lambda: robot.falls, _PUSH_WATCH)
