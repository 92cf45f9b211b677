"""The tracked world and the game state in, one team's commands and their reasons out."""

from collections import deque

from robosoccer_core.decision import Decisions
from robosoccer_core.errors import UserError
from robosoccer_core.game import GameState, Phase, Ruling
from robosoccer_core.ros import topics
from robosoccer_core.ros.node import SettingsNode, health
from robosoccer_core.settings import Settings
from robosoccer_core.world import World
from robosoccer_planner.planner import Planner
from robosoccer_planner.time_limit import TimeLimit

REFEREE_TIMEOUT = 0.2
"""Seconds that the game state may lag the world. Beyond that, nobody could call a halt."""


class PlannerNode(SettingsNode):
    def __init__(self) -> None:
        super().__init__("planner_home", ["teams", "planner"])
        self._bench = self.option("bench", "home", "The team that it plans for: home or away")
        if self._bench not in ("home", "away"):
            raise UserError(f"bench: '{self._bench}' is not a team; use home or away")
        self._planner = self._new_planner(self.settings)
        self._rulings = deque([Ruling(0.0, GameState())], maxlen=3)
        self._step_limit = TimeLimit()
        self._waiting: World | None = None
        self._commands = self.outlet(topics.commands(self._bench))
        self._decisions = self.outlet(topics.decisions(self._bench))
        if self.lockstep:
            self.listen(topics.WORLD, self._pair)
            self.listen(topics.GAME_STATE, self._pair)
        else:
            self._collect_rulings = self.mailbox(topics.GAME_STATE, self._rulings.append)
            self.listen(topics.WORLD, self._see)
        self.report_health(lambda: [health(self.get_name(), self._planner.failure)])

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
        """Plans by the ruling on an earlier frame, even if the referee has been quicker this time.

        A replay can then give it the same one.
        """
        self._collect_rulings()
        earlier = (each for each in reversed(self._rulings) if each.stamp != world.stamp)
        ruling = next(earlier, self._rulings[-1])
        lag = abs(world.stamp - ruling.stamp)
        recent = lag <= max(REFEREE_TIMEOUT, 3 / self.settings.camera.fps)
        self._plan(world, ruling.game if recent else ruling.game._replace(phase=Phase.HALTED))

    def _pair(self, arrived: World | Ruling) -> None:
        """In lock-step, each frame comes with the game state to plan it by."""
        if isinstance(arrived, World):
            self._waiting = arrived
        else:
            self._rulings.append(arrived)
        if self._waiting and self._waiting.stamp == self._rulings[-1].stamp:
            world, self._waiting = self._waiting, None
            self._plan(world, self._rulings[-1].game)

    def _plan(self, world: World, game: GameState) -> None:
        failure = self._planner.failure
        with self._step_limit.watching(), self._step_limit:
            commands, decisions = self._planner.plan(world, game)
        self._commands.publish(commands)
        if self.lockstep or self._decisions.wanted:
            self._decisions.publish(Decisions(world.stamp, world.frame, decisions))
        if self._planner.failure and self._planner.failure != failure:
            self.get_logger().error(f"the {self._bench} team has stopped:\n{self._planner.failure}")
