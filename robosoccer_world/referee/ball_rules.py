"""The rules that put the ball out of play: a goal, a lost ball and a stuck ball."""

from robosoccer_core.game import GameState
from robosoccer_core.geometry import ZERO
from robosoccer_core.world import World
from robosoccer_world.events import EventKind
from robosoccer_world.referee.rule import Call, Rule

_SAVE_NOTICED = 0.1  # s in which the tracker would notice a save
_UNSEEN_ROLL = 0.4  # s before crossing the line, within which the ball must have been seen
_HIDDEN_WAIT = 0.7  # s for a hidden ball to show up somewhere else


class Goal(Rule):
    """The ball is in a goal, and still is once the frames have caught up with the prediction."""

    _crossing: float | None = None  # when the ball crosses the line, on the frames' clock

    def check(self, world: World, state: GameState) -> Call | None:
        ball = world.ball
        if ball is None or not self.play.ball_in_goal:
            self._crossing = None
            return None
        if self._crossing is None:
            self._crossing = world.stamp + world.lead
        last_seen = world.stamp - ball.age
        seen_in_goal = last_seen >= self._crossing + _SAVE_NOTICED
        went_in = ball.holder is not None or last_seen >= self._crossing - _UNSEEN_ROLL
        if seen_in_goal or (went_in and world.stamp >= self._crossing + _HIDDEN_WAIT):
            team = state.attacker_of(ball.position.x)
            return Call(EventKind.GOAL, team, f"goal for {team}", team.opponent)
        return None


class LostBall(Rule):
    """The ball is absent for `rules.lost_time`."""

    def check(self, world: World, state: GameState) -> Call | None:
        progress = self.play.progress
        if world.ball or state.clock - progress.last_known < self.settings.rules.lost_time:
            return None
        awarded = state.attacker_of((progress.anchor or ZERO).x)
        return Call(EventKind.LOST_BALL, None, "the ball is lost", awarded)


class StuckBall(Rule):
    """The ball stays within `rules.stuck_distance` of one point for `rules.stuck_time`."""

    def check(self, world: World, state: GameState) -> Call | None:
        ball, waited = world.ball, state.clock - self.play.progress.last_moved
        if ball is None or waited < self.settings.rules.stuck_time:
            return None
        awarded = ball.holder.team.opponent if ball.holder else state.attacker_of(ball.position.x)
        return Call(EventKind.STUCK_BALL, None, "the ball is stuck", awarded)
