"""The kinematic world on the graph: it is the players' bodies, cameras, radio and referee."""

import json
import time
from functools import partial
from pathlib import Path

from robosoccer_core.game import GameState, Phase, Ruling
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.ros import topics
from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.ros.process import Finished
from robosoccer_core.world import Ball, Robot, World
from robosoccer_humanoid.game_controller import GameControllerLink
from robosoccer_humanoid.kinematic.carpet import Shirt, name_of
from robosoccer_humanoid.kinematic.scorecard import Scorecard
from robosoccer_humanoid.kinematic.world import SHIRTS, STEP, Conditions, KinematicWorld
from robosoccer_humanoid.mind.interface import Game, MotionRequest, Posture, Stage
from robosoccer_humanoid.nodes import team_topics
from robosoccer_humanoid.nodes._stop import EmergencyStop

_SILENCE = 0.5  # s after which a body stops waiting for its mind, and stands still
_STEPS_A_REPLY = 10
_PHASES = (Phase.HALTED, Phase.PREPARE_KICKOFF, Phase.HALTED, Phase.PLAY, Phase.FINISHED)


class FieldNode(SettingsNode):
    def __init__(self) -> None:
        sections = ["humanoid.message_loss", "humanoid.game_controller", "simulator.seed"]
        super().__init__("humanoid_field", sections)
        self._duration = self.option("duration", -1.0, "Seconds to play; negative for no end")
        self._summary_file = self.option("summary_file", "", "Where the figures go at the end")
        self._world, self._scorecard = KinematicWorld(Conditions.of(self.settings)), Scorecard()
        self._epoch, self._steps = time.time(), 0
        self._status = ""
        self._decided: dict[Shirt, team_topics.Decision] = {}
        self._senses = {s: self.advertise(team_topics.senses(name_of(s))) for s in SHIRTS}
        for shirt in SHIRTS:
            self.subscribe_polled(team_topics.decision(name_of(shirt)), partial(self._act, shirt))
        self._truth, self._rulings = self.advertise(topics.TRUTH), self.advertise(topics.GAME_STATE)
        self._stop = EmergencyStop(self)
        wish = self.settings.humanoid.game_controller
        self._numbers = {Team.BLUE: wish.home_team, Team.YELLOW: wish.away_team}
        self._link = None
        if wish.enabled:
            teams = set(self._numbers.values())
            self._link = GameControllerLink(wish.address, wish.port, wish.reply_port, teams)
            self._world.referee.obey(dict.fromkeys(SHIRTS, Game(Stage.INITIAL)))
            self.get_logger().info(f"Waiting for a GameController on {wish.address}:{wish.port}")
        self.create_timer(STEP, self._step)

    def close(self) -> None:
        if self._link:
            self._link.close()
        if self._summary_file:
            nodes = {"nodes": sorted(n for n in self.get_node_names() if not n.startswith("_"))}
            summary = self._scorecard.summary(self._world) | nodes
            Path(self._summary_file).write_text(json.dumps(summary))
        super().close()

    @property
    def _stamp(self) -> float:
        return self._epoch + self._world.time

    def _act(self, shirt: Shirt, decided: team_topics.Decision) -> None:
        if self._stamp - decided.stamp > _SILENCE:
            self.log_throttled(f"{name_of(shirt)} stands still", team_topics.STALE_DECISION)
        self._decided[shirt] = decided
        self._world.act(shirt, decided.output)

    def _step(self) -> None:
        self.poll()
        # Time starts once every mind has answered, and stands still during an emergency stop.
        if len(self._decided) == len(SHIRTS) and not self._stop.latched:
            self._advance()
        for shirt, outlet in self._senses.items():
            if not self._stop.latched:
                outlet.publish(self._world.sense(shirt)._replace(time=self._stamp))
        self._show()

    def _advance(self) -> None:
        world = self._world
        if 0 <= self._duration < world.time + STEP / 2:
            raise Finished
        for shirt, decided in self._decided.items():
            if self._stamp - decided.stamp > _SILENCE:
                world.carpet.figures[shirt].request = MotionRequest()
        self._scorecard.mark(world, {shirt: each.belief for shirt, each in self._decided.items()})
        if self._link:
            self._talk_to_game_controller(self._link)
        world.step()
        self._steps += 1

    def _talk_to_game_controller(self, link: GameControllerLink) -> None:
        referee, numbers = self._world.referee, self._numbers
        if packet := link.receive():
            referee.obey({shirt: packet.game(numbers[shirt[0]], shirt[1]) for shirt in SHIRTS})
            referee.score = {team: packet.teams[numbers[team]].score for team in Team}
        if link.trouble:
            self.log_throttled("ignoring a packet on the GameController's port", link.trouble)
        if self._steps % _STEPS_A_REPLY == 0:
            for shirt, decided in self._decided.items():
                if self._stamp - decided.stamp <= _SILENCE:
                    fallen = self._world.carpet.figures[shirt].posture is Posture.FALLEN
                    link.reply(numbers[shirt[0]], decided.belief.report, fallen)

    def _show(self) -> None:
        carpet, referee = self._world.carpet, self._world.referee
        if self._truth.has_subscribers:
            robots = tuple(Robot(RobotId(*s), *each.pose) for s, each in carpet.figures.items())
            ball = Ball(carpet.ball, carpet.ball_velocity)
            self._truth.publish(World(self._stamp, self._steps, ball, robots))
        blue, yellow, stage = *referee.score.values(), referee.stage.name.lower()
        game = GameState(_PHASES[referee.stage], Team.BLUE, referee.kicking, blue, yellow)
        game = game._replace(clock=self._world.time, reason=stage)
        self._rulings.publish(Ruling(self._stamp, game))
        status = f"{stage}: blue {blue} - {yellow} yellow"
        if status != self._status:
            self._status = status
            self.get_logger().info(status)
