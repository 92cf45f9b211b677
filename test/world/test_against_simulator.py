import math

import pytest

from robosoccer_core.game import Phase
from robosoccer_core.settings import load_settings
from robosoccer_eval.bench.prediction import measure
from robosoccer_eval.lockstep import LockstepMatch
from robosoccer_world.events import EventKind


def test_the_ball_is_foreseen_three_times_better_than_by_a_straight_line():
    result = measure(rolls=20)
    assert result["with_bounce"]["frames"] > 100
    assert max(result["ratio"], result["mistuned"]["ratio"]) < 1 / 3


@pytest.mark.parametrize("game", ["2v2", "1v1"])
def test_a_match_is_tracked_and_every_goal_is_called(game):
    settings = load_settings(game).changed({"teams.away": "idle"})
    match = LockstepMatch(settings, seed=1)
    over_line = settings.pitch.length / 2 + settings.ball.radius
    goals, was_in, errors = 0, False, []
    while match.time < 25 or (was_in and match.time < 30):
        foreseen, playing = match.world, match.game.phase is Phase.PLAY
        match.step()  # takes as long as the world's lead
        is_in = abs(match.truth.ball.position.x) > over_line
        goals += playing and is_in and not was_in
        was_in = is_in
        if playing:
            errors += [
                robot.position.distance(foreseen.robot(robot.id).position)
                for robot in match.truth.robots
            ]
    assert match.referee.count(EventKind.GOAL) == goals > 0
    assert math.hypot(*errors) / math.sqrt(len(errors)) < 0.005
