"""The controller and the simulated body together, and trials that are scored by ground truth."""

import math
import random
from collections.abc import Callable
from typing import Any

from robosoccer_core.geometry import Vec, wrap_angle
from robosoccer_core.settings.humanoid import Humanoid
from robosoccer_humanoid.body import TICK
from robosoccer_humanoid.motion import Kick, Motion, State
from robosoccer_humanoid.pose import ORIGIN, Pose
from robosoccer_humanoid.simulation import SimulatedBody
from robosoccer_humanoid.steps import STILL, Side, Velocity

FALLS = {"front": 0.0, "back": math.pi, "side": math.pi / 2}
"""The direction of the push that causes each."""

_BALL_SCATTER = 0.01  # m either way from the ideal place
_UPRIGHT = math.radians(10)
_GETTING_UP_PATIENCE = 40.0  # s


class SimulatedRobot:
    """Starts standing at `at`. Make requests of `motion`, and read the truth from `body`."""

    def __init__(
        self,
        settings: Humanoid,
        seed: int = 0,
        *,
        at: Pose = ORIGIN,
        battery: float = 1.0,
        scenery: str = "",
    ) -> None:
        self.motion = Motion(settings)
        self.body = SimulatedBody(self.motion.engine.posture(), seed, battery, scenery, at)
        self.random = random.Random(seed)
        self.watchers: list[Callable[[], None]] = []
        """Each is called after every tick."""
        self.falls = 0
        self._down = False
        self.run_until(lambda: self.motion.ready, 2.0)

    @property
    def time(self) -> float:
        return float(self.body.data.time)

    @property
    def upright(self) -> bool:
        return self.body.tilt < _UPRIGHT and self.body.height > 0.9 * self._standing_height

    @property
    def _standing_height(self) -> float:
        return self.motion.settings.gait.torso_height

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
    """The falls under random velocities, which change abruptly and often exceed its limits."""
    end, uniform = robot.time + seconds, robot.random.uniform
    while (left := end - robot.time) > TICK:
        velocity = Velocity(uniform(-0.25, 0.3), uniform(-0.15, 0.15), uniform(-1.0, 1.0))
        robot.motion.walk(STILL if uniform(0, 1) < 0.1 else velocity)
        robot.run(min(left, uniform(0.2, 3.0)))
    return robot.falls


def kick(robot: SimulatedRobot, kind: Kick, foot: Side) -> dict[str, Any]:
    """Kick a ball that lies near its ideal place, and wait for it to stop."""
    body, start = robot.body, robot.body.pose
    scatter = Vec(*(robot.random.uniform(-_BALL_SCATTER, _BALL_SCATTER) for _ in "xy"))
    ball = start.moved(*(kind.ball_place(foot) + scatter)).position
    body.place_ball(ball)
    robot.motion.kick(kind, foot)
    robot.run_until(lambda: robot.motion.ready and body.ball_speed < 0.01, 20.0)
    robot.run(0.5)
    path = body.ball - ball
    return {
        "distance_m": path.length,
        "error_deg": math.degrees(wrap_angle(path.angle - start.heading - kind.direction(foot))),
        "falls": robot.falls,
    }


def get_up(robot: SimulatedRobot, direction: float) -> dict[str, Any]:
    """Knock the walking robot over in about this direction, and see it back onto its feet."""
    motion, uniform = robot.motion, robot.random.uniform
    motion.walk(Velocity(uniform(-0.1, 0.1), uniform(-0.05, 0.05), uniform(-0.3, 0.3)))
    robot.run(uniform(0.5, 1.0))
    shove = Vec.polar(robot.body.pose.heading + direction + uniform(-0.4, 0.4), uniform(5.0, 7.0))
    robot.body.push(shove, 0.2)
    robot.run_until(lambda: motion.state is State.FALLEN, 5.0)
    motion.walk(STILL)
    motion.stand()
    start, played, state = robot.time, [], motion.state
    while not motion.ready and robot.time < start + _GETTING_UP_PATIENCE:
        robot.tick()
        if motion.state is State.GETTING_UP and state is not State.GETTING_UP:
            played.append(motion.script)
        state = motion.state
    seconds = robot.time - start
    robot.run(1.0)
    return {"falls": robot.falls, "up": robot.upright, "seconds": seconds, "motions": played}


def perform(robot: SimulatedRobot, name: str, side: Side) -> dict[str, Any]:
    """Play a script to its end, and tell how it leaves the robot."""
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
    """Walk at half speed, and be pushed at a random moment of the stride."""
    robot.motion.walk(Velocity(0.1))
    robot.run(robot.random.uniform(0.75, 1.25))
    robot.body.push(impulse)
    return not robot.run_until(lambda: robot.falls, 3.0)
