import pytest
from support.staged_play import Stage

from robosoccer_core.errors import UserError
from robosoccer_core.game import GameState, Phase
from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.identity import Team
from robosoccer_world.events import EventKind

BLUE, YELLOW = Team.BLUE, Team.YELLOW


def in_play(game="2v2", changes=None):
    stage = Stage(game, changes)
    stage.referee.restore(GameState(Phase.PLAY))
    return stage


def wait_for(stage, phase, seconds):
    return stage.until(lambda: stage.referee.state.phase is phase, seconds)


def kinds(stage):
    return [event.kind for event in stage.referee.events]


def test_it_begins_halted_with_the_clock_stopped():
    stage = Stage(changes={"teams.side": "right"})
    stage.run(1)
    assert stage.referee.state == GameState(Phase.HALTED, left_team=YELLOW)


def test_a_kickoff_follows_as_soon_as_all_is_ready_and_play_when_the_ball_moves():
    stage = Stage()
    stage.add("blue_0", -0.2, 0)
    stage.add("yellow_0", 0.5, 0)
    stage.referee.start()
    assert (stage.referee.state.awarded, stage.referee.state.ball_spot) == (BLUE, ZERO)
    assert wait_for(stage, Phase.KICKOFF, 1) < 0.7
    stage.run(2)
    assert stage.referee.state.phase is Phase.KICKOFF
    stage.kick(0.5, 0.5)
    wait_for(stage, Phase.PLAY, 0.2)
    assert (stage.referee.state.awarded, stage.referee.state.ball_spot) == (None, None)


@pytest.mark.parametrize(("plate", "x"), [("blue_0", 0.5), ("yellow_0", -0.5), ("yellow_0", 0.25)])
def test_a_robot_out_of_place_delays_a_kickoff_and_nobody_need_take_it(plate, x):
    stage = Stage()
    stage.add(plate, x, 0)
    stage.referee.start()
    assert wait_for(stage, Phase.KICKOFF, 4) == pytest.approx(3, abs=0.2)
    assert wait_for(stage, Phase.PLAY, 5) == pytest.approx(4, abs=0.2)


def test_a_ball_that_nobody_places_is_played_where_it_lies():
    stage = Stage()
    stage.ball = Vec(1, 0.8)
    stage.referee.start()
    assert wait_for(stage, Phase.KICKOFF, 11) == pytest.approx(10, abs=0.2)


@pytest.mark.parametrize(("side", "scorer"), [(1, BLUE), (-1, YELLOW)])
def test_a_goal_counts_once_however_long_the_ball_lies_there(side, scorer):
    stage = in_play()
    stage.kick(2 * side, 0.2)
    stage.run(20)
    state = stage.referee.state
    assert (state.score(scorer), state.score(scorer.opponent)) == (1, 0)
    assert (state.phase, state.awarded) == (Phase.PREPARE_KICKOFF, scorer.opponent)
    assert kinds(stage) == ["goal"]


@pytest.mark.parametrize("lead", [0.05, 0.15, 0.4])
def test_a_shot_that_is_predicted_to_score_but_is_saved_is_no_goal(lead):
    stage = in_play(changes={"tracking.command_delay": lead})
    stage.add("yellow_0", 1.4, 0.12)
    stage.kick(2.5, 0)
    stage.until(lambda: stage.ball.x > 1.41, 1)
    assert stage.world.ball.position.x > 1.525
    stage.kick(-0.5, -1)
    stage.run(2)
    assert kinds(stage) == []


@pytest.mark.parametrize(("vanishes_at", "call"), [(1.35, "goal"), (0.3, "lost ball")])
def test_a_ball_that_vanishes_scores_only_from_the_goal_mouth(vanishes_at, call):
    stage = in_play()
    stage.kick(1.8, 0)
    stage.until(lambda: stage.ball.x > vanishes_at, 2)
    stage.ball_visible = False
    stage.run(6)
    assert kinds(stage) == [call]


def test_a_ball_that_vanishes_at_the_keeper_is_no_goal():
    stage = in_play()
    stage.add("yellow_0", 1.35, 0.03)
    stage.kick(2.5, 0)
    stage.until(lambda: stage.ball.x > 1.1, 1)
    stage.ball_visible = False
    stage.run(3)
    assert kinds(stage) == []


def test_a_ball_on_the_line_is_no_goal_and_gets_stuck():
    stage = in_play()
    stage.ball = Vec(1.51, 0)
    assert wait_for(stage, Phase.PREPARE_KICKOFF, 11) == pytest.approx(10, abs=0.2)
    assert kinds(stage) == ["stuck ball"]
    assert (stage.referee.state.awarded, stage.referee.state.ball_spot) == (BLUE, ZERO)


def test_spinning_with_the_ball_does_not_run_down_the_clock():
    stage = in_play()
    stage.carrier = stage.add("blue_0", 0.3, 0)
    stage.carrier.spin = 2.0
    wait_for(stage, Phase.PREPARE_KICKOFF, 11)
    assert (kinds(stage), stage.referee.state.awarded) == (["stuck ball"], YELLOW)


def test_halves_change_ends_and_a_new_match_can_follow():
    stage = in_play(changes={"rules.half_duration": 3})
    referee = stage.referee
    wait_for(stage, Phase.PREPARE_KICKOFF, 3.1)
    assert referee.state[1:3] == (YELLOW, YELLOW)
    assert (referee.state.half, referee.state.clock) == (2, 3)
    wait_for(stage, Phase.KICKOFF, 1)
    stage.kick(2.5, 0)
    wait_for(stage, Phase.FINISHED, 3)
    assert (referee.state.yellow_score, referee.state.clock) == (1, 6)
    assert kinds(stage) == ["half time", "goal", "full time"]
    with pytest.raises(UserError, match="over"):
        referee.award_penalty(BLUE)
    referee.start()
    assert referee.state == GameState(Phase.PREPARE_KICKOFF, awarded=BLUE, ball_spot=ZERO)
    assert referee.count(EventKind.GOAL) == 0


def test_a_penalty_waits_for_the_keeper_and_can_be_scored():
    stage = in_play()
    stage.add("yellow_0", -0.4, 0)
    keeper = stage.add("blue_0", -1.0, 0.2)
    stage.referee.award_penalty(YELLOW)
    stage.ball = stage.referee.state.ball_spot
    assert stage.ball == pytest.approx((-0.6, 0))
    stage.run(1.5)
    assert stage.referee.state.phase is Phase.PREPARE_PENALTY
    keeper.position = Vec(-1.35, 0.2)
    wait_for(stage, Phase.PENALTY, 0.2)
    stage.run(0.1)
    stage.kick(-2, -0.3)
    stage.run(1)
    assert stage.referee.state.yellow_score == 1


def test_a_halt_stops_the_clock_and_play_goes_on_from_there():
    stage = in_play()
    stage.run(1)
    stage.referee.halt("a wheel fell off")
    clock = stage.referee.state.clock
    stage.run(12)
    assert stage.referee.state == GameState(clock=clock, reason="a wheel fell off")
    stage.referee.start()
    stage.run(1)
    assert stage.referee.state.phase is Phase.PLAY
    assert stage.referee.state.clock == pytest.approx(clock + 1)


def test_an_award_during_a_halt_moves_no_robot_until_the_start():
    referee = Stage().referee
    referee.award_penalty(YELLOW)
    assert referee.state.phase is Phase.HALTED
    referee.start()
    assert (referee.state.phase, referee.state.awarded) == (Phase.PREPARE_PENALTY, YELLOW)


@pytest.mark.parametrize("leap", [-50.0, 3600.0])
def test_the_clock_does_not_leap_with_the_stamps_or_at_a_restore(leap):
    stage = Stage()
    stage.run(1)
    stage.move(1.5)
    stage.referee.restore(GameState(Phase.PLAY, blue_score=2, clock=50.0))
    stage.run(1)
    stage.time += leap
    stage.run(1)
    assert stage.referee.state.clock == pytest.approx(52, abs=0.1)
    assert stage.referee.state.blue_score == 2


def test_a_second_start_changes_nothing():
    referee = in_play().referee
    referee.start()
    assert referee.state == GameState(Phase.PLAY)


@pytest.mark.parametrize(
    "call",
    [
        lambda referee: referee.set_score(-1, 0),
        lambda referee: referee.restore(GameState(Phase.KICKOFF)),
        lambda referee: referee.restore(GameState(clock=float("nan"))),
    ],
)
def test_an_impossible_call_changes_nothing(call):
    referee = in_play().referee
    with pytest.raises(UserError):
        call(referee)
    assert referee.state == GameState(Phase.PLAY)


def test_events_are_bounded_and_totals_are_not():
    referee = Stage().referee
    for score in range(1000):
        referee.set_score(score, 1)
    assert len(referee.events) < referee.count(EventKind.PERSON) == 1000
    assert referee.state.blue_score == 999
