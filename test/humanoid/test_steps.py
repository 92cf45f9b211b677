"""The step controller and the trajectories, with no physics."""

import itertools
import math
import random

import cv2
import numpy as np
import pytest

from robosoccer_core.geometry import Vec
from robosoccer_core.settings.humanoid import Gait
from robosoccer_humanoid import description as nao
from robosoccer_humanoid.pose import FlatPose
from robosoccer_humanoid.steps import STILL, Side, Stance, Step, Velocity, next_stance
from robosoccer_humanoid.walk import Walk

GAIT = Gait()


def steps(count):
    """A chain of steps at velocities far past any limit, and with any timing."""
    uniform, stance = random.Random(1).uniform, Stance.around(FlatPose(1, -2, 3), GAIT.stance_width)
    for swing in itertools.islice(itertools.cycle(Side), count):
        velocity = Velocity(uniform(-1, 1), uniform(-0.5, 0.5), uniform(-3, 3))
        after = next_stance(stance, swing, velocity, GAIT)
        lift, land = uniform(0.05, 0.3), uniform(0.7, 0.95)
        yield Step(swing, uniform(0.2, 0.6), stance, after, lift, land, uniform(0.12, 0.2))
        stance = after


def test_the_torso_satisfies_the_pendulum_equation():
    gap = 1e-4
    for step in steps(20):
        # At the two corners, a jump in the torso's speed would show as a huge acceleration.
        for phase in (*np.linspace(0.01, 0.99, 25), step.lift, step.land):
            before, now, after = (step.torso(phase + n * gap).position for n in (-1, 0, 1))
            acceleration = (before - now * 2 + after) / (gap * step.seconds) ** 2
            assert (now - acceleration * step.pendulum_time**2).distance(step.zmp(phase)) < 1e-4


def test_torso_and_zmp_start_and_end_between_the_feet():
    for step in steps(20):
        for phase, stance in ((0, step.before), (1, step.after)):
            assert step.torso(phase) == pytest.approx(stance.middle)
            assert step.zmp(phase) == pytest.approx(stance.middle.position)
        for phase in (step.lift, 0.5, step.land):
            assert step.zmp(phase) == pytest.approx(step.before.foot(step.swing.other).position)


def test_the_feet_stay_within_reach_and_never_overlap():
    def outline(foot, side):
        inside, outside = -side * nao.FOOT_INSIDE, side * nao.FOOT_OUTSIDE
        corners = [(-nao.HEEL, inside), (nao.TOE, inside), (nao.TOE, outside), (-nao.HEEL, outside)]
        return np.array([foot.moved(*corner).position for corner in corners], np.float32)

    for step in steps(500):
        left, right = step.after
        assert left.position.distance(right.position) < 0.19
        shared, _ = cv2.intersectConvexConvex(outline(left, Side.LEFT), outline(right, Side.RIGHT))
        assert shared == 0


@pytest.mark.parametrize("velocity", [(0.1, 0, 0), (0, -0.05, 0), (0, 0, 0.4), (0.1, 0.03, -0.3)])
def test_the_steps_add_up_to_the_velocity(velocity):
    walk, moved = Walk(GAIT), np.zeros(3)
    for tick in range(300):
        before = walk.odometry
        walk.advance(Velocity(*velocity))
        moved += np.multiply(walk.odometry.seen_from(before), tick >= 200)
    assert moved == pytest.approx(velocity, abs=0.006)


def test_it_stops_with_its_feet_together_and_never_jerks():
    walk = Walk(GAIT)
    postures = [walk.posture()]
    for velocity in (Velocity(9, 0, 0), Velocity(-1e308, 1e308, 1e308), STILL):
        postures += [walk.advance(velocity) for _ in range(200)]
    assert walk.step is None
    assert postures[-1] == pytest.approx(postures[0], abs=0.02)
    assert np.abs(np.diff(postures, axis=0)).max() < math.radians(6)
    assert walk.odometry.position.distance(Vec()) > 0.2
