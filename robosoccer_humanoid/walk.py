"""The walk engine: a velocity in, and the legs' angles out, tick by tick."""

import math

import numpy as np

from robosoccer_core.geometry import ZERO, Vec, clamp
from robosoccer_core.settings.humanoid import Gait
from robosoccer_humanoid.balance import NO_REFLEX, Reflex
from robosoccer_humanoid.body import TICK
from robosoccer_humanoid.description import JOINTS, LEFT_ARM, LEFT_LEG, RIGHT_LEG, Angles, mirrored
from robosoccer_humanoid.kinematics import Sole, about_x, about_y, about_z, leg_angles
from robosoccer_humanoid.pose import ORIGIN, FlatPose
from robosoccer_humanoid.steps import STILL, Side, Stance, Step, Velocity, next_stance

_MIN_PACE, _MAX_PACE = 0.1, 1.6  # times the usual pace
_LEVELLING, _SETTLING = 4.0, 0.5  # rad/s for a foot in the air, and on the ground
_REST_TOLERANCE = 0.005  # m and rad from the resting stance
_UNLOADING = 2.5  # how steeply the swinging foot's load falls

# A walk-kick is a slower step, whose foot passes its landing place and comes back to it.
_KICK_STRIDE, _KICK_OVERSHOOT, _KICK_HEIGHT = 0.04, 0.075, 0.025  # m
_KICK_TIME, _KICK_SKEW = 0.42, 1.3  # s, and the power of the phase that delays the overshoot

_ARMS = np.zeros(len(JOINTS))
_ARMS[LEFT_ARM] = np.radians((100, 12, -85, -25))
_ARMS += mirrored(_ARMS)


class Walk:
    def __init__(self, gait: Gait, start: FlatPose = ORIGIN) -> None:
        self.gait = gait
        self.step: Step | None = None
        self.phase = 0.0
        self.kick: Side | None = None
        """The foot whose next step is a kick. It is cleared when that step ends."""
        self.halted = False
        """While this is set, the step under way is the last."""
        self._stance = Stance.around(start, gait.stance_width)
        self._velocity = STILL
        self._height = 0.0
        self._level = dict.fromkeys(Side, ZERO)
        self._kicking = False

    @property
    def odometry(self) -> FlatPose:
        """The point between the feet, which does not sway."""
        if self.step is None:
            return self._stance.middle
        return self.step.before.middle.towards(self.step.after.middle, self.phase)

    @property
    def torso(self) -> FlatPose:
        return self.step.torso(self.phase) if self.step else self._stance.middle

    @property
    def zmp(self) -> Vec:
        return self.step.zmp(self.phase) if self.step else self._stance.middle.position

    def load(self, side: Side) -> float:
        """Returns 1 for a foot on the ground, falling to 0 for one in the air."""
        if self.step is None or side is not self.step.swing:
            return 1.0
        return max(0.0, 1 - _UNLOADING * math.sin(math.pi * self.phase))

    def advance(self, wanted: Velocity, reflex: Reflex = NO_REFLEX) -> Angles:
        """Returns the posture one tick on. With no velocity, the feet come together and stand."""
        if self.step is not None:
            pace = clamp(1 + reflex.hurry * self.step.swing, _MIN_PACE, _MAX_PACE)
            self.phase += pace * TICK / self.step.seconds
        if self.step is None or self.phase > 1 - 1e-9:
            self._begin_step(wanted)
        for side in Side:
            swinging = self.step is not None and self.step.swing is side
            goal, speed = (reflex.lean, _LEVELLING) if swinging else (ZERO, _SETTLING)
            self._level[side] += (goal - self._level[side]).limited(speed * TICK)
        return self.posture()

    def posture(self) -> Angles:
        torso, feet, lifts = self.torso, self._stance, dict.fromkeys(Side, 0.0)
        if step := self.step:
            swung = step.single_support(self.phase)
            feet = feet.with_foot(step.swing, self._swinging_foot(step, swung))
            lifts[step.swing] = self._height * math.sin(math.pi * swung) ** 2
        angles = _ARMS.copy()
        soles = (
            self._sole(feet.foot(side).seen_from(torso), lifts[side], self._level[side])
            for side in Side
        )
        angles[LEFT_LEG], angles[RIGHT_LEG] = leg_angles(*soles)
        return angles

    def _swinging_foot(self, step: Step, swung: float) -> FlatPose:
        eased = (1 - math.cos(math.pi * swung)) / 2  # so that it leaves and lands at rest
        share = eased**self.gait.swing_alpha + self.gait.swing_beta * eased * (1 - eased)
        foot = step.before.foot(step.swing).towards(step.after.foot(step.swing), share)
        if self._kicking:
            return foot.moved(_KICK_OVERSHOOT * math.sin(math.pi * swung**_KICK_SKEW) ** 2)
        return foot

    def _sole(self, foot: FlatPose, lift: float, lean: Vec) -> Sole:
        position = (foot.x - self.gait.torso_ahead, foot.y, lift - self.gait.torso_height)
        level = about_x(lean.y) @ about_y(-lean.x)
        return Sole(level @ position, level @ about_z(foot.heading))

    def _begin_step(self, wanted: Velocity) -> None:
        gait, last = self.gait, self.step
        self.phase = 0.0
        self._stance = last.after if last else self._stance
        if self._kicking or self.halted:
            self.kick, self._kicking = None, False
        self._velocity = _accelerated(self._velocity, within_limits(wanted, gait), gait)
        if self.halted or (self._velocity == wanted == STILL and not self.kick and self._at_rest):
            self.step, self._velocity = None, STILL
        elif last is None:
            # A first step with both feet down starts the sway.
            leading = Side.LEFT if (wanted.left or wanted.turn) > 0 else Side.RIGHT
            self._plan_step((self.kick or leading).other, self._stance, gait.step_time, 0.0)
            self._velocity = STILL
        elif (swing := last.swing.other) is self.kick:
            self._kicking = True
            self._velocity = Velocity(_KICK_STRIDE / gait.step_time)
            after = next_stance(self._stance, swing, self._velocity, gait)
            self._plan_step(swing, after, _KICK_TIME, _KICK_HEIGHT)
        else:
            after = next_stance(self._stance, swing, self._velocity, gait)
            self._plan_step(swing, after, gait.step_time, gait.step_height)

    @property
    def _at_rest(self) -> bool:
        gap = self._stance.left.seen_from(self._stance.right)
        return math.dist(gap, (0, self.gait.stance_width, 0)) < _REST_TOLERANCE

    def _plan_step(self, swing: Side, after: Stance, seconds: float, height: float) -> None:
        lift = self.gait.double_support / 2
        pendulum = self.gait.pendulum_time
        self.step = Step(swing, seconds, self._stance, after, lift, 1 - lift, pendulum)
        self._height = height


def within_limits(wanted: Velocity, gait: Gait) -> Velocity:
    """Returns `wanted`, slowed in the same direction until its three speeds fit an ellipsoid."""
    along = gait.forward_speed if wanted.forward > 0 else gait.backward_speed
    tops = (along, gait.sideways_speed, gait.turn_speed)
    wanted = Velocity(*(clamp(speed, -1e6, 1e6) for speed in wanted))  # or the sum overflows
    effort = math.hypot(*(speed / top for speed, top in zip(wanted, tops, strict=True)))
    return Velocity(*(speed / max(1.0, effort) for speed in wanted))


def _accelerated(now: Velocity, wanted: Velocity, gait: Gait) -> Velocity:
    share = gait.step_time / gait.speed_up_time
    tops = (gait.forward_speed, gait.sideways_speed, gait.turn_speed)
    speeds = zip(now, wanted, tops, strict=True)
    return Velocity(*(clamp(new, old - top * share, old + top * share) for old, new, top in speeds))
