"""The tracked world and the game state in, one team's commands and their reasons out."""

import time
from collections import deque

from robosoccer_core.decision import Decisions
from robosoccer_core.errors import UserError
from robosoccer_core.game import GameState, Phase, Ruling
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.ros import topics
from robosoccer_core.ros.node import SettingsNode, TypedPublisher, health
from robosoccer_core.ros.sides import follow_sides
from robosoccer_core.settings import Settings
from robosoccer_core.world import World
from robosoccer_planner.loading.checking import SaveWatcher, Trial
from robosoccer_planner.planner import Planner
from robosoccer_planner.time_limit import LOAD_LIMIT, TimeLimit

REFEREE_TIMEOUT = 0.2
"""Seconds that the game state may lag the world. Beyond that, nobody could call a halt."""

_REFEREE_FRAMES = 3  # the same in frames, for a slow camera
_FIELD_CELLS = (32, 24)  # columns and rows
_FIELD_PERIOD = 0.2  # s between drawings of a potential field
_WATCH_PERIOD = 0.2  # s between looks at the brain's files


class PlannerNode(SettingsNode):
    def __init__(self) -> None:
        super().__init__("planner_home", ["teams.home", "teams.away", "planner"])
        self._bench = self.option("bench", "home", "The team that it plans for: home or away")
        if self._bench not in ("home", "away"):
            raise UserError(f"bench: '{self._bench}' is not a team; use home or away")
        self._planner = Planner(self.settings, *self._team_and_brain(self.settings))
        self._validated: Planner | None = None
        self._saves: deque[tuple[Planner, Trial]] = deque(maxlen=1)
        self._reported: tuple[str | None, str | None] = None, None
        self._rulings = deque([Ruling(0.0, GameState())], maxlen=_REFEREE_FRAMES)
        self._step_limit = TimeLimit()
        self._waiting: World | None = None
        self._commands = self.advertise(topics.commands(self._bench))
        self._decisions = self.advertise(topics.decisions(self._bench))
        self._fields: dict[RobotId, TypedPublisher[list[list[float]]]] = {}
        self._fields_due = 0.0
        follow_sides(self)
        if self.lockstep:
            self.subscribe_fast(topics.WORLD, self._on_lockstep_input)
            self.subscribe_fast(topics.GAME_STATE, self._on_lockstep_input)
        else:
            self.subscribe_polled(topics.GAME_STATE, self._rulings.append)
            self.subscribe_fast(topics.WORLD, self._on_world)
        self.report_health(
            lambda: [health(self.get_name(), self._planner.failure or self._planner.reload_error)]
        )
        self.start_thread(self._watch_files)

    def validate_settings(self, settings: Settings) -> None:
        team, brain = self._team_and_brain(settings)
        # Naming the same brain again reloads it.
        named = brain != self._planner.loaded.name or settings.planner == self.settings.planner
        self._validated = Planner(settings, team, brain) if named else None

    def reconfigure(self, before: Settings) -> None:
        if self.settings.teams.sides != before.teams.sides:
            self._planner.change_sides(self.settings, self._team_and_brain(self.settings)[0])
        else:
            self._planner, self._validated = self._validated or self._planner, None
            self._planner.configure(self.settings)

    def _team_and_brain(self, settings: Settings) -> tuple[Team, str]:
        teams = settings.teams
        if self._bench == "home":
            return teams.colour, teams.home
        return teams.colour.opponent, teams.away

    def _watch_files(self) -> None:
        while not self.closing.is_set():
            planner, watcher = self._planner, SaveWatcher(self.closing.is_set)
            while planner is self._planner and not self.closing.wait(_WATCH_PERIOD):
                if trial := watcher.poll(planner.loaded):
                    self._saves.append((planner, trial))

    def _reload(self, trial: Trial) -> None:
        planner, limit = self._planner, TimeLimit(LOAD_LIMIT, LOAD_LIMIT)
        planner.reload_error = trial.problem
        if not planner.reload_error:
            with limit.watching(), limit:
                planner.reload()
        if not planner.reload_error:
            self.get_logger().info(f"reloaded {planner.loaded.name}")
        self._reported = planner.failure, None  # the same mistake in a new save is told again

    def _report_problems(self) -> None:
        failure, error = self._planner.failure, self._planner.reload_error
        if error and error != self._reported[1]:
            outcome = "stays stopped" if failure else "plays on with its old brain"
            self.get_logger().error(f"not reloaded; the {self._bench} team {outcome}:\n{error}")
        if failure and failure != self._reported[0]:
            self.get_logger().error(f"the {self._bench} team has stopped:\n{failure}")
        self._reported = failure, error

    def _draw_fields(self, game: GameState) -> None:
        self._fields_due = time.monotonic() + _FIELD_PERIOD
        turned = game.attack_direction(self._planner.team) < 0
        for robot in self.settings.driven(self._planner.team):
            if robot not in self._fields:
                self._fields[robot] = self.advertise(topics.potential(robot))
            if self._planner.failure or not self._fields[robot].has_subscribers:
                continue
            try:
                with self._step_limit.watching(), self._step_limit:
                    grid = self._planner.potential(robot, *_FIELD_CELLS)
                if grid:
                    upright = [row[::-1] for row in grid] if turned else grid[::-1]
                    self._fields[robot].publish(upright)
            except (Exception, SystemExit) as error:  # a drawing must not stop play
                self.log_throttled("the brain's potential field cannot be drawn", repr(error))

    def _on_world(self, world: World) -> None:
        """Plans by the ruling on an earlier frame, even if the referee has been quicker this time.

        A replay can then give it the same one.
        """
        self.poll()
        earlier = (each for each in reversed(self._rulings) if each.stamp != world.stamp)
        ruling = next(earlier, self._rulings[-1])
        lag = abs(world.stamp - ruling.stamp)
        recent = lag <= max(REFEREE_TIMEOUT, _REFEREE_FRAMES / self.settings.camera.fps)
        self._plan(world, ruling.game if recent else ruling.game._replace(phase=Phase.HALTED))

    def _on_lockstep_input(self, arrived: World | Ruling) -> None:
        """Plans once a frame's world and ruling have both arrived."""
        if isinstance(arrived, World):
            self._waiting = arrived
        else:
            self._rulings.append(arrived)
        if self._waiting and self._waiting.stamp == self._rulings[-1].stamp:
            world, self._waiting = self._waiting, None
            self._plan(world, self._rulings[-1].game)

    def _plan(self, world: World, game: GameState) -> None:
        with self._step_limit.watching():
            with self._step_limit:
                commands, decisions = self._planner.plan(world, game)
            self._commands.publish(commands)
        if self.lockstep or self._decisions.has_subscribers:
            self._decisions.publish(Decisions(world.stamp, world.frame, decisions))
        if time.monotonic() >= self._fields_due:
            self._draw_fields(game)
        self._report_problems()
        if self._saves:
            planner, trial = self._saves.pop()
            if planner is self._planner:
                self._reload(trial)
