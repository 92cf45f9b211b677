import math

import pytest

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.pose import Pose2D
from robosoccer_eval.bench import _humanoid_cognition as bench
from robosoccer_humanoid.cognition import positioning
from robosoccer_humanoid.cognition.ball_filter import BallFilter
from robosoccer_humanoid.cognition.interface import Action, Game, Percepts, Posture, Role, Stage
from robosoccer_humanoid.cognition.player import Player
from robosoccer_humanoid.cognition.state_machine import State, StateMachine
from robosoccer_humanoid.kinematic.match import Match
from robosoccer_humanoid.kinematic.world import Conditions

GOALIE, TWO, THREE = (RobotId(Team.BLUE, number) for number in (1, 2, 3))
IN_GOAL = positioning.at_kickoff(1, True)


def staged(poses, ball, seed=0):
    match = Match(Conditions(seed), poses)
    match.world.physics.put_ball(ball)
    return match


def states_until(match, robot, condition, seconds):
    """The body states that a player goes through before the condition holds, as it must."""
    states = set()
    for _ in range(10 * seconds):
        match.step()
        states.add(match.players[robot].belief.body_state)
        if condition():
            return states
    raise AssertionError(f"not within {seconds} s, in {states}")


def test_a_match_meets_its_figures_while_a_fifth_of_the_messages_are_lost():
    figures = bench.five_a_side(1, 50.0)
    assert figures["localisation_error_m"]["p50"] < 0.15
    assert figures["localisation_error_m"]["p95"] < 0.5
    assert figures["one_attacker_share"] >= 0.95


def test_a_player_with_its_back_to_the_ball_finds_it_and_scores():
    match = staged({TWO: Pose2D(Vec(3.2, 0.5))}, Vec(2.4, 0.2))
    states = states_until(match, TWO, lambda: match.world.referee.score[Team.BLUE], 60)
    assert {"Search", "Position", "Approach", "Kick"} <= states
    assert match.world.referee.stage is Stage.READY


def test_the_curved_approach_reaches_a_shot_sooner():
    assert bench.approaches(6)["ratio"] < 0.97


def test_a_confused_player_dribbles_and_does_not_shoot():
    match = staged({TWO: Pose2D(Vec(0.0, 0.0))}, Vec(0.5, 0.0))
    match.players[TWO].localiser.after_fall()
    states = states_until(match, TWO, lambda: match.world.physics.ball.x > 1.5, 60)
    assert "Dribble" in states
    assert not states & {"Kick", "WalkKick"}


def test_the_goalies_ball_ends_the_confusion():
    match = staged({GOALIE: IN_GOAL, TWO: Pose2D(Vec(-0.5, 0.0), math.pi)}, Vec(-2.0, 0.5))
    localiser = match.players[TWO].localiser
    localiser.after_fall()
    states_until(match, TWO, lambda: not localiser.confused, 10)
    assert localiser.pose.position.x < 0


def test_the_nearer_player_takes_over_and_hands_back_when_penalised():
    match = staged({TWO: Pose2D(Vec(-2.5, 0.0)), THREE: Pose2D(Vec(-0.5, 1.0))}, Vec(1.0, 1.0))

    def attackers():
        playing = (s for s in match.players if not match.world.referee.game(s).penalised)
        return [s for s in playing if match.players[s].belief.report.role is Role.ATTACKER]

    states_until(match, TWO, lambda: attackers() == [THREE], 3)
    match.world.referee.penalise(THREE, 5.0)
    states_until(match, TWO, lambda: attackers() == [TWO], 3)
    returned = match.players[THREE]
    states_until(match, THREE, lambda: returned.belief.body_state == "Unpenalised", 5)
    match.play(8.0)
    error = returned.belief.report.pose.relative_to(match.world.true_pose(THREE))
    assert error.position.length < 0.4


def test_the_goalie_clears_a_ball_near_its_goal_and_is_not_drawn_out():
    match = staged({GOALIE: IN_GOAL}, Vec(-3.6, 0.3))
    states_until(match, GOALIE, lambda: match.world.physics.ball.x > -2.5, 20)
    match.play(25.0)
    assert match.world.true_pose(GOALIE).position.x < -3.9


def test_the_goalie_dives_at_a_shot():
    match = staged({GOALIE: IN_GOAL}, Vec(-2.3, 0.0))
    match.play(2.0)
    match.world.physics.ball_velocity = Vec(-1.5, 0.3)
    states_until(match, GOALIE, lambda: match.players[GOALIE].belief.body_state == "Dive", 2)
    match.play(3.0)
    assert match.world.referee.score[Team.YELLOW] == 0


@pytest.mark.parametrize(
    ("game", "action"),
    [
        (Game(Stage.INITIAL), Action.STAND),
        (Game(Stage.READY), Action.WALK),
        (Game(Stage.SET), Action.STAND),
        (Game(Stage.PLAYING), Action.WALK),
        (Game(Stage.PLAYING, penalised=True), Action.STAND),
        (Game(Stage.FINISHED), Action.SIT),
    ],
)
def test_it_moves_only_when_the_referee_allows(game, action):
    player = Player(2, start=Pose2D(Vec(-2.0, 0.0)))
    for step in range(10):
        output = player.step(step / 10, Percepts(Vec(2.0, 0.0)), Pose2D(), Posture.UPRIGHT, game)
    assert output.request.action is action


def test_it_waits_ten_seconds_for_the_other_teams_kickoff():
    player, walking = Player(2, start=Pose2D(Vec(-1.0, 0.0))), []
    for step in range(130):
        game = Game(Stage.PLAYING if step >= 10 else Stage.SET, our_kickoff=False)
        output = player.step(step / 10, Percepts(Vec(1.0, 0.0)), Pose2D(), Posture.UPRIGHT, game)
        walking.append(output.request.action is Action.WALK)
    assert walking.index(True) == pytest.approx(110, abs=1)


def test_one_false_ball_is_ignored_and_three_that_agree_are_believed():
    ball, time = BallFilter(0.4), iter(range(100))
    for seen in [Vec(1.0, 0.0)] * 5 + [Vec(2.0, 2.0)]:
        ball.update(next(time) / 10, Pose2D(), seen)
    assert ball.position == pytest.approx((1.0, 0.0))
    for _ in range(2):
        ball.update(next(time) / 10, Pose2D(), Vec(2.0, 2.0))
    assert ball.position == pytest.approx((2.0, 2.0))


def test_a_machine_leaves_one_state_before_it_enters_the_next():
    class Log(list):
        time = 0.0

    class First(State):
        def update(self):
            return "done"

        def exit(self):
            self.me.append("exit")

    class Second(State):
        def entry(self):
            self.me.append("entry")

        def update(self):
            self.me.append("update")

    log = Log()
    machine = StateMachine({First: {"done": Second}, Second: {}}, log)
    machine.update()
    assert (machine.name, log) == ("Second", ["exit", "entry", "update"])
