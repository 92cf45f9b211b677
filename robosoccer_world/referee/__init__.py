"""Calls the match from the tracked world. docs/reference/rules.md states the rules."""

import math
from collections import Counter, deque
from collections.abc import Sequence
from typing import Any

from robosoccer_core.errors import UserError
from robosoccer_core.game import GameState, Phase
from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.identity import Team
from robosoccer_core.pitch import inside_walls, penalty_spot
from robosoccer_core.settings import Settings
from robosoccer_core.world import World
from robosoccer_world.events import Event, EventKind
from robosoccer_world.referee.history import as_captured
from robosoccer_world.referee.play import BallProgress, Play
from robosoccer_world.referee.positions import robots_in_place
from robosoccer_world.referee.rule import Call, Rule, load_rules

__all__ = ["Call", "Event", "EventKind", "Referee", "Rule"]

_EVENTS_KEPT = 256
_MAX_SCORE = 65535  # what a message holds
_MAX_FRAME_GAP = 2.0  # s; without frames for longer, nobody was playing
_ON_SPOT = 0.1  # m, as near as a person puts a ball
_AT_REST = 0.1  # m/s
_MOVED = 0.05  # m, after which a restart has been taken
_MIN_PREPARATION = 0.5  # s, for the tracker to settle and a hand to withdraw
_CHANGING_ENDS = 3  # times the usual wait for robots to take their places
_TAKER_REACH = 0.3  # m from the ball's spot

_TAKEN_IN = {Phase.PREPARE_KICKOFF: Phase.KICKOFF, Phase.PREPARE_PENALTY: Phase.PENALTY}
_PREPARED_IN = {taken: prepared for prepared, taken in _TAKEN_IN.items()}


class Referee:
    """Runs the match's phases and applies the game's rules, on the clock of the worlds' stamps.

    It begins halted. A call that makes no sense raises a UserError and changes nothing.
    """

    state: GameState
    """The phase, score and clock as they stand."""
    halted_in: Phase
    """The phase that `start` resumes after a halt."""
    _stamp: float | None  # s, of the last world
    _phase_began: float  # s on the match clock, as is the next
    _ball_placed: float | None
    _kick_spot: Vec | None  # where the ball lay when the restart was allowed

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._rules = settings.rules
        self._rule_classes = load_rules(settings)
        self._events: deque[Event] = deque(maxlen=_EVENTS_KEPT)
        self._totals: Counter[tuple[EventKind, Team | None]] = Counter()
        self.restore(GameState(left_team=settings.teams.left_team))

    @property
    def events(self) -> Sequence[Event]:
        """The latest 256 events, oldest first."""
        return tuple(self._events)

    def count(self, kind: EventKind, team: Team | None = None) -> int:
        """Returns how many such events this match has had, of one team or in all."""
        return sum(n for (k, t), n in self._totals.items() if k == kind and team in (None, t))

    def fouls(self, team: Team) -> int:
        """Returns how many fouls `team` has committed."""
        return self.count(EventKind.FOUL, team)

    def update(self, world: World) -> GameState:
        """Judges one frame, and returns the new state."""
        elapsed = 0.0 if self._stamp is None else world.stamp - self._stamp
        self._stamp = world.stamp
        if not 0 <= elapsed <= _MAX_FRAME_GAP:
            elapsed = 0.0
            self._reset_rules(self._play.progress)
        phase = self.state.phase
        if phase in (Phase.HALTED, Phase.FINISHED):
            return self.state
        self.state = self.state._replace(clock=self.state.clock + elapsed)
        call = self._check_rules(world) if phase is Phase.PLAY else None
        scored = call is not None and call.kind is EventKind.GOAL
        if self.state.clock >= self.state.half * self._rules.half_duration and not scored:
            self._end_half()
        elif call:
            self._stop_play(call)
        elif phase in _TAKEN_IN:
            self._await_readiness(world)
        elif phase in _PREPARED_IN:
            self._await_kick(world)
        return self.state

    def start(self) -> None:
        """Begins the match, goes on from a halt, or begins a new match after the last."""
        if self.state.phase is Phase.FINISHED:
            self._totals.clear()
            self.restore(GameState(left_team=self._settings.teams.left_team))
        if self.state.phase is not Phase.HALTED:
            return  # it is running, perhaps since a call whose answer was lost
        if self.halted_in is Phase.PLAY:
            self._enter(Phase.PLAY, reason="")
        else:
            phase = _PREPARED_IN.get(self.halted_in, self.halted_in)
            self._prepare(phase, self.state.awarded or self.state.left_team, "")

    def halt(self, reason: str = "") -> None:
        """Stops the robots and the clock. It is never refused."""
        if self.state.phase not in (Phase.HALTED, Phase.FINISHED):
            self.halted_in = self.state.phase
            self._enter(Phase.HALTED, ball_spot=None, reason=reason or "halted")
            self._record(EventKind.PERSON, None, self.state.reason)

    def award_kickoff(self, team: Team) -> None:
        """Gives `team` a kick-off. During a halt, it waits for `start`."""
        self._award(Phase.PREPARE_KICKOFF, team, f"kick-off awarded to {team}")

    def award_penalty(self, team: Team) -> None:
        """Gives `team` a penalty. During a halt, it waits for `start`."""
        self._award(Phase.PREPARE_PENALTY, team, f"penalty awarded to {team}")

    def set_score(self, blue: int, yellow: int) -> None:
        """Corrects the score."""
        if not (0 <= blue <= _MAX_SCORE and 0 <= yellow <= _MAX_SCORE):
            raise UserError(f"{blue}-{yellow} is no score. Give each from 0 to {_MAX_SCORE}.")
        self.state = self.state._replace(blue_score=blue, yellow_score=yellow)
        self._record(EventKind.PERSON, None, f"score set to blue {blue}, yellow {yellow}")

    def restore(self, state: GameState, halted_in: Phase | None = None) -> None:
        """Goes on from a saved `state` and `halted_in`, or begins a scenario in open play.

        The clock runs on from the next world, whatever its stamp.
        """
        restart = state.phase in _TAKEN_IN or state.phase in _PREPARED_IN
        if restart and state.awarded is None:
            raise UserError(f"{state.phase.name} needs a team to take it. Set `awarded`.")
        if not 0 <= state.clock < math.inf:
            raise UserError(f"{state.clock} is no match time. Give seconds from 0.")
        self.state, self._stamp = state, None
        in_play = state.clock > 0 and state.awarded is None
        likeliest = Phase.PLAY if in_play else Phase.PREPARE_KICKOFF
        self.halted_in = likeliest if halted_in is None else halted_in
        self._enter(state.phase)
        if state.phase in _TAKEN_IN and state.awarded:
            self._prepare(state.phase, state.awarded, state.reason)

    def _check_rules(self, world: World) -> Call | None:
        play, state = self._play, self.state
        play.observe(world, state.clock)
        for rule in self._active_rules:
            if not (rule.is_foul and play.ball_in_goal) and (call := rule.check(world, state)):
                return call
        return None

    def _end_half(self) -> None:
        state = self.state
        self.state = state._replace(clock=state.half * self._rules.half_duration)
        if state.half == 1:
            left_team = state.left_team.opponent
            self.state = self.state._replace(half=2, left_team=left_team)
            self._stop_play(Call(EventKind.HALF_TIME, None, "half time", left_team))
            self._prepare_timeout *= _CHANGING_ENDS
        else:
            self._record(EventKind.FULL_TIME, None, "full time")
            self._enter(Phase.FINISHED, awarded=None, ball_spot=None, reason="full time")

    def _await_readiness(self, world: World) -> None:
        """Allows the restart once ball and robots are in place, or have taken too long."""
        state, ball = self.state, world.ball
        if ball is None or self._play.in_goal(ball):
            return
        spot = state.ball_spot or ZERO
        on_spot = ball.position.distance(spot) < _ON_SPOT and ball.velocity.length < _AT_REST
        if self._ball_placed is None and on_spot:
            self._ball_placed = state.clock
        if self._ball_placed is None:
            ready = state.clock - self._phase_began >= self._rules.placing_timeout
        else:
            waited = state.clock - self._ball_placed
            ready = waited >= self._prepare_timeout or (
                on_spot
                and waited >= _MIN_PREPARATION
                and robots_in_place(world, state, spot, self._settings)
            )
        if ready:
            self._enter(_TAKEN_IN[state.phase], ball_spot=None)

    def _await_kick(self, world: World) -> None:
        """Opens play once the ball moves or time runs out, unless the wrong team moved it."""
        state, ball = self.state, world.ball
        places = (as_captured(ball, world.lead), ball.position) if ball else ()
        spot = self._kick_spot = self._kick_spot or next(iter(places), None)
        if spot is None or min(map(spot.distance, places), default=0.0) < _MOVED:
            if state.clock - self._phase_began >= self._rules.restart_timeout:
                self._enter(Phase.PLAY, awarded=None)
            return
        near = [robot for robot in world.robots if robot.position.distance(spot) < _TAKER_REACH]
        taker = min(near, key=lambda robot: robot.position.distance(spot), default=None)
        rightful = any(robot.id.team is state.awarded for robot in near)
        if taker and not rightful and self._rules.calls_fouls:
            reason = f"{taker.id} touched the ball early"
            self._stop_play(Call.foul(taker.id.team, reason, state.phase is Phase.PENALTY))
            return
        self._enter(Phase.PLAY, awarded=None)
        if taker and taker.id.team is state.awarded and state.phase is Phase.KICKOFF:
            self._play.kickoff = taker.id, spot

    def _award(self, phase: Phase, team: Team, reason: str) -> None:
        if self.state.phase is Phase.FINISHED:
            raise UserError("The match is over. Start a new one first.")
        self._record(EventKind.PERSON, team, reason)
        if self.state.phase is Phase.HALTED:
            self.halted_in = phase
            self.state = self.state._replace(awarded=team, reason=reason)
        else:
            self._prepare(phase, team, reason)

    def _stop_play(self, call: Call) -> None:
        if call.kind is EventKind.GOAL and call.team:
            score: Any = {f"{call.team}_score": min(self.state.score(call.team) + 1, _MAX_SCORE)}
            self.state = self.state._replace(**score)
        self._record(call.kind, call.team, call.reason)
        phase = Phase.PREPARE_PENALTY if call.penalty else Phase.PREPARE_KICKOFF
        self._prepare(phase, call.awarded, call.reason, call.spot)

    def _prepare(self, phase: Phase, team: Team, reason: str, spot: Vec | None = None) -> None:
        pitch = self._settings.pitch
        if spot:
            spot = inside_walls(pitch, spot, self._settings.ball.radius)
        elif phase is Phase.PREPARE_PENALTY:
            spot = penalty_spot(pitch, self.state.attack_direction(team))
        self._enter(phase, awarded=team, ball_spot=spot or ZERO, reason=reason)

    def _enter(self, phase: Phase, **changes: Any) -> None:
        self.state = self.state._replace(phase=phase, **changes)
        self._phase_began = clock = self.state.clock
        self._prepare_timeout = self._rules.prepare_timeout  # s, for robots to take their places
        self._ball_placed = self._kick_spot = None
        self._reset_rules(BallProgress(clock, clock))

    def _reset_rules(self, progress: BallProgress) -> None:
        self._play = Play(self._settings, progress)
        self._active_rules = [rule(self._play) for rule in self._rule_classes]

    def _record(self, kind: EventKind, team: Team | None, reason: str) -> None:
        self._events.append(Event(kind, team, self.state.clock, reason))
        self._totals[kind, team] += 1
