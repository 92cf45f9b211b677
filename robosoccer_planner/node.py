"""The tracked world and the game state in, one team's commands and their reasons out."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from robosoccer_core.decision import Decisions
from robosoccer_core.errors import UserError
from robosoccer_core.game import GameState, Phase, Ruling
from robosoccer_core.ros import topics
from robosoccer_core.ros.node import SettingsNode, health
from robosoccer_core.settings import Settings
from robosoccer_core.world import World
from robosoccer_planner.planner import Planner

REFEREE_TIMEOUT = 0.2
"""Seconds that the game state may lag the world. Beyond that, nobody could call a halt."""

STEP_LIMIT = 1.0  # s; the robots have long stopped by then, for want of commands


class PlannerNode(SettingsNode):
    def __init__(self) -> None:
        super().__init__("planner_home", ["teams", "planner"])
        self._bench = self.option("bench", "home", "The team that it plans for: home or away")
        if self._bench not in ("home", "away"):
            raise UserError(f"bench: '{self._bench}' is not a team; use home or away")
        self._planner = self._new_planner(self.settings)
        self._ruling: Ruling | None = None
        self._waiting: World | None = None
        self._commands = self.outlet(topics.commands(self._bench))
        self._decisions = self.outlet(topics.decisions(self._bench))
        self.listen(topics.WORLD, self._see)
        self.listen(topics.GAME_STATE, self._hear)
        self.report_health(lambda: [health(self.get_name(), self._planner.failure)])
        signal.signal(signal.SIGALRM, _interrupt)

    def vet(self, settings: Settings) -> None:
        self._new_planner(settings)

    def reconfigure(self, before: Settings) -> None:
        if self.settings.planner == before.planner:  # naming the same brain again reloads it
            self._planner = self._new_planner(self.settings)
        else:
            self._planner.configure(self.settings)

    def _new_planner(self, settings: Settings) -> Planner:
        teams = settings.teams
        if self._bench == "home":
            return Planner(settings, teams.colour, teams.home)
        return Planner(settings, teams.colour.opponent, teams.away)

    def _see(self, world: World) -> None:
        ruling = self._ruling
        if self.lockstep and not (ruling and ruling.stamp == world.stamp):
            self._waiting = world
        elif ruling is None:
            self._plan(world, GameState())
        elif abs(world.stamp - ruling.stamp) > max(REFEREE_TIMEOUT, 3 / self.settings.camera.fps):
            self._plan(world, ruling.game._replace(phase=Phase.HALTED))
        else:
            self._plan(world, ruling.game)

    def _hear(self, ruling: Ruling) -> None:
        self._ruling = ruling
        world, self._waiting = self._waiting, None
        if world:
            self._see(world)

    def _plan(self, world: World, game: GameState) -> None:
        failure = self._planner.failure
        with _time_limit():
            commands, decisions = self._planner.plan(world, game)
        self._commands.publish(commands)
        if self.lockstep or self._decisions.wanted:
            self._decisions.publish(Decisions(world.stamp, world.frame, decisions))
        if self._planner.failure and self._planner.failure != failure:
            self.get_logger().error(f"the {self._bench} team has stopped:\n{self._planner.failure}")


@contextmanager
def _time_limit() -> Iterator[None]:
    signal.setitimer(signal.ITIMER_REAL, STEP_LIMIT)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def _interrupt(*_: object) -> NoReturn:
    raise TimeoutError(f"one step of the brain took over {STEP_LIMIT:g} s")
