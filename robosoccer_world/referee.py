"""Calls the match from the tracked world. docs/reference/rules.md states the rules."""

import math
from collections import Counter, deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from robosoccer_core.errors import UserError
from robosoccer_core.game import GameState, Phase
from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.identity import Team
from robosoccer_core.pitch import penalty_spot
from robosoccer_core.settings import Settings
from robosoccer_core.world import World
from robosoccer_world._fouls import FoulWatch
from robosoccer_world._goal_judge import GoalJudge
from robosoccer_world._hindsight import as_captured
from robosoccer_world._places import robots_in_place
from robosoccer_world.events import Event, EventKind

_EVENTS_KEPT = 256
_HIGHEST_SCORE = 65535  # what a message holds
_LONGEST_TICK = 2.0  # s; without frames for longer, nobody was playing
_ON_SPOT = 0.1  # m, as near as a person puts a ball
_AT_REST = 0.1  # m/s
_MOVED = 0.05  # m
_SHORTEST_PREPARATION = 0.5  # s, for the tracker to settle and a hand to withdraw
_CHANGING_ENDS = 3  # times the usual wait for robots to take their places
_TAKER_REACH = 0.3  # m from the ball's spot

_TAKEN_IN = {Phase.PREPARE_KICKOFF: Phase.KICKOFF, Phase.PREPARE_PENALTY: Phase.PENALTY}
_PREPARED_IN = {taken: prepared for prepared, taken in _TAKEN_IN.items()}


@dataclass
class _Timers:
    """What the referee remembers within one phase. Times are on the match clock."""

    began: float
    ball_known: float  # when the ball was last on the pitch
    ball_moved: float  # when it last got somewhere
    anchor: Vec | None = None  # where it lay then
    ball_placed: float | None = None


class Referee:
    """Begins halted. Its only clock is the stamps of the worlds."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._rules = settings.rules
        self._events: deque[Event] = deque(maxlen=_EVENTS_KEPT)
        self._totals: Counter[tuple[EventKind, Team | None]] = Counter()
        self._stamp: float | None = None
        self._state = GameState(left_team=settings.teams.left_team)
        self._timers = _Timers(0.0, 0.0, 0.0)
        self._halted_in = Phase.PREPARE_KICKOFF
        self._patience = self._rules.prepare_timeout  # s, for robots to take their places
        self._watch_afresh()

    @property
    def state(self) -> GameState:
        return self._state

    @property
    def halted_in(self) -> Phase:
        """What `start` goes on with after a halt."""
        return self._halted_in

    @property
    def events(self) -> Sequence[Event]:
        """The latest events, oldest first."""
        return tuple(self._events)

    def count(self, kind: EventKind, team: Team | None = None) -> int:
        """How many such events this match has had, of one team or in all."""
        return sum(n for (k, t), n in self._totals.items() if k == kind and team in (None, t))

    def fouls(self, team: Team) -> int:
        return self.count(EventKind.FOUL, team)

    def update(self, world: World) -> GameState:
        """Judges one frame."""
        elapsed = 0.0 if self._stamp is None else world.stamp - self._stamp
        self._stamp = world.stamp
        if not 0 <= elapsed <= _LONGEST_TICK:
            elapsed = 0.0
            self._watch_afresh()
        checks = _CHECKS[self._state.phase]
        if checks:
            self._state = self._state._replace(clock=self._state.clock + elapsed)
            for check in checks:
                if check(self, world):
                    break
        return self._state

    def start(self) -> None:
        """Begins the match, goes on from a halt, or begins a new match after the last."""
        if self._state.phase is Phase.FINISHED:
            self._totals.clear()
            self.restore(GameState(left_team=self._settings.teams.left_team))
        if self._state.phase is not Phase.HALTED:
            return  # it is running, perhaps since a call whose answer was lost
        if self._halted_in is Phase.PLAY:
            self._enter(Phase.PLAY, reason="")
        else:
            phase = _PREPARED_IN.get(self._halted_in, self._halted_in)
            self._prepare(phase, self._state.awarded or self._state.left_team, "")

    def halt(self, reason: str = "") -> None:
        """Stops the robots and the clock. It is never refused."""
        if self._state.phase not in (Phase.HALTED, Phase.FINISHED):
            self._halted_in = self._state.phase
            self._enter(Phase.HALTED, ball_spot=None, reason=reason or "halted")
            self._note(EventKind.PERSON, None, self._state.reason)

    def award_kickoff(self, team: Team) -> None:
        """While halted, it is taken after `start`."""
        self._award(Phase.PREPARE_KICKOFF, team, f"kick-off awarded to {team}")

    def award_penalty(self, team: Team) -> None:
        """While halted, it is taken after `start`."""
        self._award(Phase.PREPARE_PENALTY, team, f"penalty awarded to {team}")

    def set_score(self, blue: int, yellow: int) -> None:
        if not (0 <= blue <= _HIGHEST_SCORE and 0 <= yellow <= _HIGHEST_SCORE):
            raise UserError(f"{blue}-{yellow} is no score. Give each from 0 to {_HIGHEST_SCORE}.")
        self._state = self._state._replace(blue_score=blue, yellow_score=yellow)
        self._note(EventKind.PERSON, None, f"score set to blue {blue}, yellow {yellow}")

    def restore(self, state: GameState, halted_in: Phase | None = None) -> None:
        """Goes on from `state`. The clock runs on from the next world, whatever its stamp."""
        restart = state.phase in _TAKEN_IN or state.phase in _PREPARED_IN
        if restart and state.awarded is None:
            raise UserError(f"{state.phase.name} needs a team to take it. Set `awarded`.")
        if not 0 <= state.clock < math.inf:
            raise UserError(f"{state.clock} is no match time. Give seconds from 0.")
        self._state = state
        self._stamp = None
        in_play = state.clock > 0 and state.awarded is None
        likeliest = Phase.PLAY if in_play else Phase.PREPARE_KICKOFF
        self._halted_in = likeliest if halted_in is None else halted_in
        self._patience = self._rules.prepare_timeout
        self._enter(state.phase)
        if state.phase in _TAKEN_IN and state.awarded:
            self._prepare(state.phase, state.awarded, state.reason)

    # The checks. Each returns whether it changed the phase.

    def _time_is_up(self, world: World) -> bool:
        state = self._state
        end = state.half * self._rules.half_duration
        if state.clock < end:
            return False
        self._state = state._replace(clock=end)
        if state.half == 1:
            left_team = state.left_team.opponent
            self._state = self._state._replace(half=2, left_team=left_team)
            self._stop_play(EventKind.HALF_TIME, None, "half time", left_team)
            self._patience *= _CHANGING_ENDS
        else:
            self._note(EventKind.FULL_TIME, None, "full time")
            self._enter(Phase.FINISHED, awarded=None, ball_spot=None, reason="full time")
        return True

    def _all_is_ready(self, world: World) -> bool:
        state, ball, timers = self._state, world.ball, self._timers
        if ball is None or self._goal_judge.holds_ball(world):
            return False
        spot = state.ball_spot or ZERO
        on_spot = ball.position.distance(spot) < _ON_SPOT and ball.velocity.length < _AT_REST
        if timers.ball_placed is None and on_spot:
            timers.ball_placed = state.clock
        if timers.ball_placed is None:
            ready = state.clock - timers.began >= self._rules.placing_timeout
        else:
            waited = state.clock - timers.ball_placed
            ready = waited >= self._patience or (
                on_spot
                and waited >= _SHORTEST_PREPARATION
                and robots_in_place(world, state, spot, self._settings)
            )
        if ready:
            self._enter(_TAKEN_IN[state.phase], ball_spot=None)
        return ready

    def _restart_is_taken(self, world: World) -> bool:
        state, ball, timers = self._state, world.ball, self._timers
        places = (as_captured(ball, world.lead), ball.position) if ball else ()
        spot = timers.anchor = timers.anchor or next(iter(places), None)
        if spot is None or min(map(spot.distance, places), default=0.0) < _MOVED:
            if state.clock - timers.began < self._rules.restart_timeout:
                return False
            self._enter(Phase.PLAY, awarded=None)
            return True
        near = [robot for robot in world.robots if robot.position.distance(spot) < _TAKER_REACH]
        taker = min(near, key=lambda robot: robot.position.distance(spot), default=None)
        rightful = any(robot.id.team is state.awarded for robot in near)
        if taker and not rightful and self._rules.calls_fouls:
            reason = f"{taker.id} touched the ball early"
            self._note(EventKind.FOUL, taker.id.team, reason)
            self._prepare(_PREPARED_IN[state.phase], taker.id.team.opponent, reason)
            return True
        self._enter(Phase.PLAY, awarded=None)
        if taker and taker.id.team is state.awarded and state.phase is Phase.KICKOFF:
            self._foul_watch.kicked_off(taker.id, spot)
        return True

    def _goal_is_scored(self, world: World) -> bool:
        side = self._goal_judge.update(world)
        if side is None:
            return False
        state, team = self._state, self._attacker_of(side)
        self._state = state._replace(
            blue_score=min(state.blue_score + (team is Team.BLUE), _HIGHEST_SCORE),
            yellow_score=min(state.yellow_score + (team is Team.YELLOW), _HIGHEST_SCORE),
        )
        self._stop_play(EventKind.GOAL, team, f"goal for {team}", team.opponent)
        return True

    def _foul_is_committed(self, world: World) -> bool:
        if not self._rules.calls_fouls or self._goal_judge.holds_ball(world):
            return False
        foul = self._foul_watch.update(world, self._state)
        if foul:
            self._note(EventKind.FOUL, foul.team, foul.reason)
            phase = Phase.PREPARE_PENALTY if foul.penalty else Phase.PREPARE_KICKOFF
            self._prepare(phase, foul.team.opponent, foul.reason)
        return foul is not None

    def _ball_is_dead(self, world: World) -> bool:
        ball, clock, timers = world.ball, self._state.clock, self._timers
        if ball is None:
            if clock - timers.ball_known < self._rules.lost_time:
                return False
            team = self._attacker_of((timers.anchor or ZERO).x)
            self._stop_play(EventKind.LOST_BALL, None, "the ball is lost", team)
            return True
        timers.ball_known = clock
        if (
            timers.anchor is None
            or ball.position.distance(timers.anchor) > self._rules.stuck_distance
        ):
            timers.anchor, timers.ball_moved = ball.position, clock
        if clock - timers.ball_moved < self._rules.stuck_time:
            return False
        team = ball.holder.team.opponent if ball.holder else self._attacker_of(ball.position.x)
        self._stop_play(EventKind.STUCK_BALL, None, "the ball is stuck", team)
        return True

    # The transitions.

    def _award(self, phase: Phase, team: Team, reason: str) -> None:
        if self._state.phase is Phase.FINISHED:
            raise UserError("The match is over. Start a new one first.")
        self._note(EventKind.PERSON, team, reason)
        if self._state.phase is Phase.HALTED:
            self._halted_in = phase
            self._state = self._state._replace(awarded=team, reason=reason)
        else:
            self._prepare(phase, team, reason)

    def _stop_play(self, kind: EventKind, team: Team | None, reason: str, kickoff: Team) -> None:
        self._note(kind, team, reason)
        self._prepare(Phase.PREPARE_KICKOFF, kickoff, reason)

    def _prepare(self, phase: Phase, team: Team, reason: str) -> None:
        spot = ZERO
        if phase is Phase.PREPARE_PENALTY:
            spot = penalty_spot(self._settings.pitch, self._state.attack_direction(team))
        self._patience = self._rules.prepare_timeout
        self._enter(phase, awarded=team, ball_spot=spot, reason=reason)

    def _enter(self, phase: Phase, **changes: Any) -> None:
        self._state = self._state._replace(phase=phase, **changes)
        clock = self._state.clock
        self._timers = _Timers(clock, clock, clock)
        self._watch_afresh()

    def _watch_afresh(self) -> None:
        self._goal_judge = GoalJudge(self._settings)
        self._foul_watch = FoulWatch(self._settings)

    def _note(self, kind: EventKind, team: Team | None, reason: str) -> None:
        self._events.append(Event(kind, team, self._state.clock, reason))
        self._totals[kind, team] += 1

    def _attacker_of(self, side: float) -> Team:
        return self._state.left_team if side > 0 else self._state.left_team.opponent


_CHECKS: dict[Phase, tuple[Callable[[Referee, World], bool], ...]] = {
    Phase.HALTED: (),
    Phase.PREPARE_KICKOFF: (Referee._time_is_up, Referee._all_is_ready),
    Phase.PREPARE_PENALTY: (Referee._time_is_up, Referee._all_is_ready),
    Phase.KICKOFF: (Referee._time_is_up, Referee._restart_is_taken),
    Phase.PENALTY: (Referee._time_is_up, Referee._restart_is_taken),
    Phase.PLAY: (
        Referee._goal_is_scored,
        Referee._time_is_up,
        Referee._foul_is_committed,
        Referee._ball_is_dead,
    ),
    Phase.FINISHED: (),
}
"""What can end each phase, in order of precedence."""
