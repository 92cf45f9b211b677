"""A whole match in one process, with no ROS and no clock: seeded, and faster than real time.

Noisy detections stand in for the camera and the detector. Everything else is the real thing:
tracker, referee, planners, bridge, codec and firmware.
"""

from collections import Counter, deque
from collections.abc import Callable
from random import Random
from typing import NamedTuple

from robosoccer_comms.bridge import Bridge
from robosoccer_core.commands import Command
from robosoccer_core.decision import Decision
from robosoccer_core.game import GameState, Phase
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.settings import Settings
from robosoccer_core.world import World
from robosoccer_planner.planner import Planner
from robosoccer_sim.arena import TICK, ticks_in
from robosoccer_sim.sighting import Imperfections, Sighting
from robosoccer_sim.simulation import Simulation
from robosoccer_world.referee import Referee
from robosoccer_world.tracker import Tracker

__all__ = ["Imperfections", "LockstepMatch", "MatchResult", "TeamResult"]

_REALISTIC = Imperfections()


class TeamResult(NamedTuple):
    goals: int
    own_goals: int  # goals that it conceded after playing the ball last
    fouls: int
    failure: str | None  # the traceback that stopped its brain


class MatchResult(NamedTuple):
    home: TeamResult
    away: TeamResult
    seconds: float  # of simulated time


class LockstepMatch:
    """Starts at the first kick-off or, given a `placement`, from there in open play.

    `truth`, `world`, `game`, `commands` and `decisions` all belong to the frame captured at `time`.
    """

    def __init__(
        self,
        settings: Settings,
        *,
        seed: int = 0,
        imperfections: Imperfections = _REALISTIC,
        placement: World | None = None,
    ) -> None:
        self._period = 1 / settings.camera.fps
        self._ticks = ticks_in(self._period)
        self._tick = self._period / self._ticks
        # Firmware hears the radio once a tick, so the delay is a whole number of those.
        delay = round(imperfections.vision_delay / self._tick)
        self._frames_late, self._ticks_late = divmod(delay, self._ticks)
        self.settings = settings = settings.changed(
            {"simulator.seed": seed, "tracking.command_delay": delay * self._tick}
        )
        self.simulation = Simulation(settings)
        self.referee = Referee(settings)
        self._sighting = Sighting(settings, imperfections, Random(f"sighting {seed}"))
        self._tracker = Tracker(settings)
        teams = settings.teams
        self.planners = {
            team: Planner(settings, team, teams.home if team is teams.colour else teams.away)
            for team in Team
        }
        self._bridge = Bridge(settings.driven(), seed)
        self._radio, self._loss = Random(f"radio {seed}"), imperfections.lost_commands
        self._on_their_way: deque[tuple[Command, ...]] = deque([()] * self._frames_late)
        self._own_goals: Counter[Team] = Counter()
        self._sent_towards_goal: RobotId | None = None

        self.time, self.frame = 0.0, 0
        self._shake_hands()
        if placement is None:
            self.referee.start()
        else:
            self.simulation.place(placement)
            self.referee.restore(GameState(Phase.PLAY, teams.left_team))
        self.game = self.referee.state
        self._capture()

    @property
    def finished(self) -> bool:
        return self.game.phase is Phase.FINISHED

    @property
    def result(self) -> MatchResult:
        """How things stand."""
        home, away = (
            TeamResult(
                self.game.score(team),
                self._own_goals[team],
                self.referee.fouls(team),
                self.planners[team].failure,
            )
            for team in (self.settings.teams.colour, self.settings.teams.colour.opponent)
        )
        return MatchResult(home, away, self.time)

    def step(self) -> None:
        """Move on by one camera frame."""
        self.simulation.obey(self.game)
        self._on_their_way.append(self.commands)
        early = self._ticks_late * self._tick
        self.simulation.step(early)
        self._send(self._on_their_way.popleft(), self.time + early)
        self.simulation.step(self._period - early)
        self.frame += 1
        self.time = self.frame * self._period
        self._listen()
        self._capture()

    def run(
        self, seconds: float | None = None, until: Callable[["LockstepMatch"], object] | None = None
    ) -> MatchResult:
        """Play to full time, or for `seconds`, or until `until(match)` is true after a frame."""
        last = None if seconds is None else self.frame + round(seconds / self._period)
        while not self.finished and (last is None or self.frame < last):
            self.step()
            if until and until(self):
                break
        return self.result

    def _shake_hands(self) -> None:
        """On a real pitch the links are up before play starts."""
        for port, data in self._bridge.poll(self.time).items():
            self.simulation.write(port, data)
        self.simulation.step(TICK)
        self._listen()

    def _send(self, commands: tuple[Command, ...], now: float) -> None:
        self._bridge.command(commands, now)
        for port, data in self._bridge.poll(now).items():
            packets = data.splitlines(keepends=True)
            heard = [packet for packet in packets if self._radio.random() >= self._loss]
            self.simulation.write(port, b"".join(heard))

    def _listen(self) -> None:
        for port, data in self.simulation.read().items():
            self._bridge.receive(port, data, self.time)
        self._tracker.reported(self._bridge.statuses(self.time))

    def _capture(self) -> None:
        """Decide at once. The delay is applied to the commands, which comes to the same."""
        self.truth = self.simulation.truth(self.time, self.frame)
        self.world = self._tracker.update(self._sighting.detect(self.truth))
        before, self.game = self.game, self.referee.update(self.world)
        self._count_own_goals(before)
        self.commands: tuple[Command, ...] = ()
        self.decisions: tuple[Decision, ...] = ()
        for planner in self.planners.values():
            commands, decisions = planner.plan(self.world, self.game)
            self._tracker.commanded(commands)
            self.commands += commands.robots
            self.decisions += decisions

    def _count_own_goals(self, before: GameState) -> None:
        """Touches behind the line, while the referee makes sure, do not count."""
        ball = self.truth.ball
        if ball and abs(ball.position.x) <= self.settings.pitch.length / 2:
            self._sent_towards_goal = self.simulation.last_played
        if culprit := self._sent_towards_goal:
            scorer = culprit.team.opponent
            self._own_goals[culprit.team] += self.game.score(scorer) == before.score(scorer) + 1
