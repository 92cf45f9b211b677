import math
from random import Random

import numpy as np
import pytest

from robosoccer_core.geometry import Vec
from robosoccer_core.pose import Pose2D
from robosoccer_eval.bench import _humanoid_cognition as bench
from robosoccer_humanoid.cognition import field
from robosoccer_humanoid.cognition._particles import Particles, sighting_noise
from robosoccer_humanoid.cognition.interface import HeadAngles, Percepts
from robosoccer_humanoid.cognition.localisation import Localiser
from robosoccer_humanoid.kinematic.simulated_vision import SimulatedVision

HERE = Pose2D(Vec(2.0, -1.0), 0.4)


def localiser_at(pose=None):
    localiser = Localiser(np.random.default_rng(0))
    if pose:
        localiser.start_at([pose])
    return localiser


def look_around(localiser, truth, seconds=6):
    eyes = SimulatedVision(Random(0))
    for step in range(10 * seconds):
        head = HeadAngles(1.5 * math.sin(step / 7), 0.25)
        localiser.update(step / 10, Pose2D(), eyes.detect(truth, head, Vec(9, 9), []))
    error = localiser.pose.relative_to(truth)
    return error.position.length + abs(error.heading)


def test_a_sighting_is_the_textbook_kalman_update():
    heading, seen, post = 0.7, 2 + 1j, 1.1 + 2.0j
    guess = Particles.at(np.array([0.1 + 0j]), np.array([heading]), 0.3)
    guess.skew += 0.02 - 0.03j
    prior = np.array([[0.11, -0.03], [-0.03, 0.07]])
    sight = Vec(2, 1).rotated(heading)
    axes = np.array([sight.unit(), sight.unit().left()]).T
    noise = axes @ np.diag(np.square(sighting_noise(abs(seen)))) @ axes.T
    gain = prior @ np.linalg.inv(prior + noise)
    mean = [0.1, 0] + gain @ np.array(Vec(1.1, 2.0) - Vec(0.1, 0) - sight)
    (xx, xy), (_, yy) = prior - gain @ prior

    guess.observe_point(seen, np.array([post]), corrects=True)

    assert guess.position[0] == pytest.approx(complex(*mean))
    assert guess.size[0] == pytest.approx((xx + yy) / 2)
    assert guess.skew[0] == pytest.approx((xx - yy) / 2 + 1j * xy)


def test_resampling_keeps_each_hypothesis_in_proportion():
    guesses = Particles.at(np.zeros(3, complex), np.arange(3.0), 0.1)
    guesses.weight = np.array([0.75, 0.0, 0.25])
    kept = guesses.resampled(200, np.random.default_rng(0)).heading
    assert np.bincount(kept.astype(int)).tolist() == [150, 0, 50]


@pytest.mark.parametrize(
    "seen",
    [
        Percepts(lines=((HERE.to_local(Vec(3.9, -1)), HERE.to_local(Vec(3.9, 1))),)),
        Percepts(corners=(HERE.to_local(Vec(3.9, -1.1)),)),
    ],
)
def test_lines_and_corners_correct_heading_and_leave_position(seen):
    localiser = localiser_at()
    localiser.start_at([Pose2D(HERE.position, HERE.heading + 0.15)], 0.02)
    for step in range(200):
        localiser.update(step / 10, Pose2D(), seen)
    assert localiser.pose.heading == pytest.approx(HERE.heading, abs=0.05)
    assert localiser.pose.position == pytest.approx(HERE.position)


def test_posts_correct_position_and_heading():
    localiser = localiser_at(HERE.moved(Pose2D(Vec(0.3, -0.2), 0.1)))
    posts = tuple(HERE.to_local(post) for post in field.POSTS if post.x > 0)
    for step in range(50):
        localiser.update(step / 10, Pose2D(), Percepts(posts=posts))
    assert localiser.pose.position == pytest.approx(HERE.position, abs=0.1)
    assert localiser.pose.heading == pytest.approx(HERE.heading, abs=0.04)


@pytest.mark.parametrize("turn", [0.5, -1.6, 3.0])
def test_it_finds_its_heading_after_a_fall(turn):
    localiser = localiser_at(Pose2D(HERE.position, HERE.heading + turn))
    localiser.after_fall()
    assert localiser.lost
    assert look_around(localiser, HERE) < 0.3
    assert not localiser.lost


def test_with_no_start_it_finds_itself_in_its_own_half():
    localiser = localiser_at()
    assert localiser.lost
    assert look_around(localiser, HERE.mirrored()) < 0.3
    assert not localiser.confused


@pytest.mark.parametrize(("x", "confused"), [(0.3, True), (2.5, False)])
def test_only_a_fall_near_the_centre_confuses(x, confused):
    localiser = localiser_at(Pose2D(Vec(x, 0.0)))
    localiser.after_fall()
    assert localiser.confused is confused


@pytest.mark.parametrize("mirrored", [False, True])
def test_nine_in_ten_moved_robots_recover_within_ten_seconds_of_a_useful_sighting(mirrored):
    figures = bench.recoveries(10, mirrored=mirrored)
    from_sighting = figures["from_first_sighting"]
    assert from_sighting["trials"] == 10
    assert from_sighting["share_within_10_s"] >= 0.9
    assert from_sighting["median_s"] < figures["median_s"] < 15


def test_recovery_is_timed_from_the_move_and_counts_every_failure(monkeypatch):
    sighted_and_recovered = [(1, 4), (12, 14), (3, math.inf), (math.inf, math.inf)]
    monkeypatch.setattr(bench, "_recovery", lambda n, _: bench._Recovery(*sighted_and_recovered[n]))
    assert bench.recoveries(4, mirrored=False) == {
        "trials": 4,
        "share_within_10_s": 1 / 4,
        "median_s": 90,
        "from_first_sighting": {"trials": 3, "share_within_10_s": 2 / 3, "median_s": 3},
    }
