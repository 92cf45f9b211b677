"""The motion controller: requests and senses in, joint angles out, once a tick."""

import math
from collections.abc import Iterator
from enum import Enum
from pathlib import Path
from typing import NamedTuple

import numpy as np

from robosoccer_core.errors import UserError
from robosoccer_core.geometry import Vec
from robosoccer_core.settings.humanoid import Humanoid
from robosoccer_humanoid.balance import Balancer
from robosoccer_humanoid.body import TICK, Senses
from robosoccer_humanoid.description import HEAD, HIGHEST, JOINTS, LOWEST, Angles
from robosoccer_humanoid.keyframes import Keyframe, Script, load_scripts
from robosoccer_humanoid.pose import FlatPose
from robosoccer_humanoid.steps import STILL, Side, Velocity
from robosoccer_humanoid.walk import Walk

_HEAD_SPEED = 4.0  # rad/s
_RISING_TIME = 0.7  # s from any balanced posture to the walk's
_FALL_STIFFNESS = 0.1  # share of the torque, which spares the gears
_AT_REST = 0.5  # rad/s
_CALM_TICKS = 30
_ON_ITS_SIDE = math.radians(40)
_MAX_GET_UPS = 5
_BALL_PLACES = {"standing": (0.15, 0.055), "side": (0.135, 0.025), "walk": (0.14, 0.055)}  # m


class State(str, Enum):
    RISING = "rising"
    STANDING = "standing"
    WALKING = "walking"
    STAGGERING = "staggering"
    PERFORMING = "performing"
    SITTING = "sitting"
    FALLING = "falling"
    FALLEN = "fallen"
    GETTING_UP = "getting_up"


class Kick(str, Enum):
    STANDING = "standing"
    SIDE = "side"
    WALK = "walk"

    def ball_place(self, foot: Side) -> Vec:
        """Returns where the ball should lie, in m from the torso of the standing robot."""
        ahead, aside = _BALL_PLACES[self]
        return Vec(ahead, aside * foot)

    def direction(self, foot: Side) -> float:
        """Returns the ball's intended direction, in rad. A side kick crosses the other foot."""
        return -foot * math.pi / 2 if self is Kick.SIDE else 0.0


class JointCommand(NamedTuple):
    """The arguments of `Body.move`."""

    angles: Angles
    stiffness: float


_LIMP = (State.FALLING, State.FALLEN)
DOWN = (*_LIMP, State.GETTING_UP)
_UPRIGHT = (State.STANDING, State.WALKING)


class Motion:
    """Walks, kicks, plays keyframe motions, and gets up after a fall.

    Make requests at any time, and call `body.move(*motion.step(body.sense()))` every tick.
    """

    def __init__(self, settings: Humanoid) -> None:
        self.settings = settings
        self.scripts = load_scripts(Path(settings.keyframes) if settings.keyframes else None)
        self.engine = Walk(settings.gait)
        self.state = State.RISING
        self.script = ""
        """The name of the script that is playing, or that played last."""
        self.falls = 0
        self._balancer = Balancer(settings.balance)
        self._standing = self.engine.posture()
        self._velocity = STILL
        self._head_target: Angles = np.zeros(2)
        self._waiting: tuple[str, Side] | None = None
        self._posture: Angles = np.zeros(len(JOINTS))
        self._postures: Iterator[Angles] = iter(())
        self._balanced = self._first_tick = True
        self._stand_requested = self._rolled = False
        self._calm_ticks = self._attempts = 0

    @property
    def odometry(self) -> FlatPose:
        """The pose summed from the steps, in m and rad. It misses slips, and turning in a fall."""
        return self.engine.odometry

    @property
    def ready(self) -> bool:
        """Whether the robot is on its feet, with no kick or script under way or waiting."""
        return self.state in _UPRIGHT and not self._waiting and not self.engine.kick

    def walk(self, velocity: Velocity) -> None:
        """Walks at `velocity` until the next call. One that is not finite stops the robot."""
        self._velocity = velocity if all(map(math.isfinite, velocity)) else STILL

    def look(self, yaw: float, pitch: float) -> None:
        """Turns the head, in rad to the left and down, whenever no script needs it."""
        if math.isfinite(yaw + pitch):
            self._head_target = np.clip((yaw, pitch), LOWEST[HEAD], HIGHEST[HEAD])

    def kick(self, kind: Kick, foot: Side) -> bool:
        """Starts a kick. Returns False, and does nothing, unless the robot is `ready`."""
        if kind is not Kick.WALK:
            return self.perform(f"kick_{kind.value}", foot)
        if accepted := self.ready:
            self.engine.kick = foot
        return accepted

    def perform(self, name: str, side: Side = Side.LEFT) -> bool:
        """Stops and plays a keyframe motion, mirrored for the right. False unless `ready`."""
        if name not in self.scripts:
            raise UserError(f"there is no motion '{name}'; use {', '.join(self.scripts)}")
        if accepted := self.ready:
            self._waiting = (name, side)
        return accepted

    def sit(self) -> bool:
        """Sits down. Returns False, and does nothing, unless the robot is `ready`."""
        return self.perform("sit")

    def stand(self) -> None:
        """Rises from sitting, or gets up from the ground."""
        sitting_down = self.state is State.PERFORMING and self.script == "sit"
        self._stand_requested = sitting_down or self.state in (*DOWN, State.SITTING)
        if self._waiting and self._waiting[0] == "sit":
            self._waiting = None

    def step(self, senses: Senses) -> JointCommand:
        """Advances by one tick, and returns the command for the joints."""
        if self._first_tick:
            self._posture, self._first_tick = senses.angles, False
            self._rise()
        if self._balanced and senses.tilt > self.settings.balance.fall_tilt:
            self._fall()
        self._balancer.update(senses)
        head = self._posture[HEAD]
        if self.state in _LIMP:
            self._lie_limp(senses)
        elif self.state in (*_UPRIGHT, State.STAGGERING):
            self._walk(senses)
            turn = np.clip(self._head_target - head, -_HEAD_SPEED * TICK, _HEAD_SPEED * TICK)
            self._posture[HEAD] = head + turn
        else:
            self._follow_script(senses)
        angles = self._posture
        if self._balanced:
            angles = angles + self._balancer.correction(*map(self.engine.load, Side))
        stiffness = _FALL_STIFFNESS if self.state in _LIMP else 1.0
        return JointCommand(np.clip(angles, LOWEST, HIGHEST), stiffness)

    def _walk(self, senses: Senses) -> None:
        limit = self.settings.balance.stop_tilt
        if senses.tilt > limit:
            self.engine.halted, self._waiting = True, None
        if self.engine.halted and self._has_settled(senses.tilt < limit / 2):
            self.engine.halted = False
        velocity = STILL if self._waiting else self._velocity
        self._posture = self.engine.advance(velocity, self._balancer.reflex)
        if self.engine.halted:
            self.state = State.STAGGERING
        elif self.engine.step:
            self.state = State.WALKING
        elif self._waiting:
            self._play(State.PERFORMING, *self._waiting)
        else:
            self.state = State.STANDING

    def _follow_script(self, senses: Senses) -> None:
        if (posture := next(self._postures, None)) is not None:
            self._posture = posture
        elif self.state is State.RISING:
            self.state, self._attempts, self._stand_requested = State.STANDING, 0, False
        elif self.script == "sit" and not self._stand_requested:
            self.state = State.SITTING
        elif senses.tilt > self.settings.balance.fall_tilt:
            self._fall()
        else:
            self._rise()

    def _lie_limp(self, senses: Senses) -> None:
        self._posture = senses.angles
        if self.state is State.FALLING:
            if self._has_settled(math.hypot(*senses.gyro) < _AT_REST):
                self.state = State.FALLEN
        elif self._stand_requested or (self.settings.get_up and self._attempts < _MAX_GET_UPS):
            self._get_up(senses)

    def _get_up(self, senses: Senses) -> None:
        if senses.tilt < self.settings.balance.stop_tilt:  # somebody has stood it up
            self._rise()
        elif abs(senses.roll) > _ON_ITS_SIDE and not self._rolled:
            self._play(State.GETTING_UP, "roll", Side.LEFT if senses.roll < 0 else Side.RIGHT)
            self._rolled = True
            return
        else:
            name = "getup_front" if senses.pitch > 0 else "getup_back"
            slow = self._attempts or senses.battery < self.settings.low_battery
            self._play(State.GETTING_UP, f"{name}_slow" if slow else name)
        self._attempts += 1
        self._stand_requested = self._rolled = False

    def _fall(self) -> None:
        self.falls += self.state not in DOWN
        self.state, self._balanced = State.FALLING, False
        self._waiting, self._calm_ticks = None, 0
        self.engine = Walk(self.settings.gait, self.odometry)

    def _rise(self) -> None:
        standing = self._standing.copy()
        standing[HEAD] = self._head_target
        self._start(State.RISING, Script((Keyframe(_RISING_TIME, standing),), balanced=True))

    def _play(self, state: State, name: str, side: Side = Side.LEFT) -> None:
        script, self.script, self._waiting = self.scripts[name], name, None
        self._start(state, script if side is Side.LEFT else script.mirrored())

    def _start(self, state: State, script: Script) -> None:
        self.state, self._balanced = state, script.balanced
        self._postures = script.postures(self._posture)

    def _has_settled(self, calm: bool) -> bool:
        """Returns whether `calm` has held for `_CALM_TICKS` ticks in a row."""
        self._calm_ticks = self._calm_ticks + 1 if calm else 0
        return self._calm_ticks >= _CALM_TICKS


Drive = JointCommand
