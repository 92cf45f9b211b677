"""Whole matches without ROS, and their plots."""

import math
from random import Random
from statistics import mean, stdev

import cv2
import pytest
from pytest import approx
from support.playground import BLUE, YELLOW

from robosoccer_core.errors import UserError
from robosoccer_core.game import Phase
from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.settings import load_settings
from robosoccer_core.world import Ball, Robot, World
from robosoccer_eval.lockstep import LockstepMatch, NoiseModel
from robosoccer_eval.match_plot import plot_match, record
from robosoccer_sim.simulated_detector import SimulatedDetector
from robosoccer_world.referee import EventKind

ASIDE = Robot(YELLOW, Vec(0.3, -0.45))
OPEN_GOAL = World(0, 0, Ball(Vec(0.3, 0.1)), (Robot(BLUE, Vec(-0.3, 0)), ASIDE))


def match(changes=None, game="1v1", **options):
    settings = load_settings(game).changed({"teams.away": "idle", **(changes or {})})
    return LockstepMatch(settings, **options)


def has_scored(played):
    return played.game.blue_score + played.game.yellow_score


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("colour", ["blue", "yellow"])
def test_the_home_brain_scores_whatever_its_colour_and_side(colour, side):
    result = match({"teams.colour": colour, "teams.side": side}).run(30, until=has_scored)
    assert (result.home.goals, result.away.goals) == (1, 0)
    assert (result.home.failure, result.away.own_goals) == (None, 0)


def test_the_same_seed_gives_the_same_match():
    def played(seed):
        return record(match({"teams.away": "default"}, "2v2", seed=seed), 5)

    assert played(3) == played(3) != played(4)


def test_a_match_runs_to_full_time():
    played = match({"rules.half_duration": 2.0})
    assert played.game.phase is Phase.PREPARE_KICKOFF
    assert played.run().seconds == approx(4.0, abs=0.11)
    assert played.finished


def test_a_placement_starts_in_play_and_the_ball_is_fetched_after_a_goal():
    played = match(placement=OPEN_GOAL)
    assert played.game.phase is Phase.PLAY
    assert played.truth.ball == OPEN_GOAL.ball
    assert played.run(15, until=has_scored).home.goals == 1
    played.step()
    assert played.truth.ball.position == ZERO


@pytest.mark.parametrize("delay", [0.0, 0.035, 0.05, 0.135])
def test_the_wheels_answer_after_the_delay_that_the_tracker_is_told(delay):
    flaws = NoiseModel(vision_delay=delay, lost_commands=0, missed_balls=0, missed_robots=0)
    played = match(placement=OPEN_GOAL, imperfections=flaws)
    told = played.settings.tracking.command_delay
    assert told == approx(delay, abs=0.006)
    while not any(command.velocity.length for command in played.commands):
        played.step()
    asked = played.time
    played.run(1, until=lambda played: played.truth.robot(BLUE).velocity.length)
    assert told < played.time - asked + 1e-9 <= told + 1 / 30 + 2e-9


def test_no_robot_moves_when_every_packet_is_lost():
    played = match(placement=OPEN_GOAL, imperfections=NoiseModel(lost_commands=1))
    played.run(1)
    assert played.truth.robot(BLUE).position == OPEN_GOAL.robot(BLUE).position


@pytest.mark.parametrize(
    ("ball", "blue", "own_goals"),
    [
        (Ball(Vec(-0.9, 0)), Robot(BLUE, Vec(-0.77, 0), 0.0, Vec(-1.2, 0)), 1),
        (Ball(Vec(-0.5, 0), Vec(-2, 0)), Robot(BLUE, Vec(-1.0, 0.112)), 0),
    ],
    ids=["driven in", "deflected"],
)
def test_an_own_goal_needs_more_than_a_deflection(ball, blue, own_goals):
    played = match({"teams.home": "idle"}, placement=World(0, 0, ball, (blue, ASIDE)))
    result = played.run(3, until=has_scored)
    assert played.simulation.last_touch == BLUE
    assert (result.away.goals, result.home.own_goals, result.away.own_goals) == (1, own_goals, 0)


def test_detections_have_the_noise_and_misses_asked_for():
    sighting = SimulatedDetector(load_settings("1v1"), NoiseModel(), Random(0))
    frames = [sighting.detect(OPEN_GOAL) for _ in range(4000)]
    balls = [frame.ball.position.x for frame in frames if frame.ball]
    headings = [robot.heading for frame in frames for robot in frame.robots]
    assert (len(balls) / 4000, len(headings) / 8000) == approx((0.95, 0.98), abs=0.01)
    assert mean(balls) == approx(0.3, abs=1e-4)
    assert (stdev(balls), stdev(headings)) == approx((0.0013, 0.01), rel=0.05)


@pytest.mark.parametrize(("x", "seen"), [(1.125, False), (0.875, True), (1.18, True)])
def test_a_robot_hides_a_ball_that_is_behind_it_from_the_camera(x, seen):
    sighting = SimulatedDetector(load_settings("1v1"), NoiseModel(missed_balls=0), Random(0))
    world = World(0, 0, Ball(Vec(x, 0)), (Robot(BLUE, Vec(1.0, 0), math.pi / 2),))
    assert (sighting.detect(world).ball is not None) is seen


def test_a_recording_has_each_kick_and_goal_once_and_can_be_plotted(tmp_path):
    played = match(placement=World(0, 0, Ball(ZERO, holder=BLUE), OPEN_GOAL.robots))
    moments = record(played, 6)
    goals = [event for moment in moments for event in moment.events if event.kind is EventKind.GOAL]
    assert len(moments) == 181
    assert len(goals) == played.result.home.goals >= 1
    kicks = [moment.kick for moment in moments if moment.kick]
    assert len(kicks) == len(set(kicks)) >= 1

    plot_match(moments, played.settings, tmp_path / "match.png", panels=3)
    picture = cv2.imread(str(tmp_path / "match.png"))
    first, last = picture[: len(picture) // 2, :620], picture[len(picture) // 2 : -20, 620:]
    assert cv2.inRange(first, (0, 0, 200), (80, 80, 255)).any()  # the ball's trail
    assert (last == 255).all()
    with pytest.raises(UserError, match="cannot write"):
        plot_match(moments, played.settings, tmp_path / "missing" / "match.png")
