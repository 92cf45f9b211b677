"""One start in MuJoCo on the graph: the robot's body and cameras, and a mind that suits them."""

import json
import time
from pathlib import Path

from robosoccer_core.frame import Frame
from robosoccer_core.game import GameState, Phase, Ruling
from robosoccer_core.geometry import ZERO
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.ros import topics
from robosoccer_core.ros.images import PictureOutlet
from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.ros.process import Finished
from robosoccer_core.world import Ball, Robot, World
from robosoccer_humanoid.kinematic.carpet import name_of
from robosoccer_humanoid.mind.interface import HeadAngles, MotionRequest, Output, Senses
from robosoccer_humanoid.mind.player import Player
from robosoccer_humanoid.nodes import camera_topics, team_topics
from robosoccer_humanoid.nodes._stop import EmergencyStop
from robosoccer_humanoid.nodes.player import PlayerNode
from robosoccer_humanoid.solo.cameras import SIZES
from robosoccer_humanoid.solo.world import NUMBER, PATIENCE, STEP, SoloWorld, abilities
from robosoccer_humanoid.vision import yuyv

_SHIRT = (Team.BLUE, NUMBER)
_NAME = name_of(_SHIRT)
_SILENCE = 0.5  # s after which the body stops waiting for its mind, and stands still
_STAND = Output(MotionRequest(), HeadAngles(), None)


class SoloPlayerNode(PlayerNode):
    def __init__(self) -> None:
        super().__init__(_SHIRT)

    def _new_player(self, senses: Senses) -> Player:
        can = abilities(self.settings.humanoid)
        return Player(NUMBER, seed=self.settings.simulator.seed, abilities=can)


class SoloNode(SettingsNode):
    def __init__(self) -> None:
        super().__init__("humanoid_solo", ["simulator.seed"])
        self._duration = self.option("duration", PATIENCE, "Seconds after which it gives up")
        self._summary_file = self.option("summary_file", "", "Where the outcome goes at the end")
        self._world = SoloWorld(self.settings.humanoid, self.settings.simulator.seed)
        self._epoch, self._sensed_at = time.time(), 0.0
        self._decided: team_topics.Decision | None = None
        self._senses = self.advertise(camera_topics.body_senses(_NAME))
        self._poses = {name: self.advertise(camera_topics.pose(_NAME, name)) for name in SIZES}
        self._pictures = {
            name: self.advertise(camera_topics.picture(_NAME, name)) for name in SIZES
        }
        panes = team_topics.pictures(_NAME)
        self._jpegs = {name: PictureOutlet(self, panes[name], with_raw=False) for name in SIZES}
        self._truth, self._rulings = self.advertise(topics.TRUTH), self.advertise(topics.GAME_STATE)
        self._stop = EmergencyStop(self)
        self.subscribe_polled(team_topics.decision(_NAME), self._hear)
        self.create_timer(STEP, self._step)

    def close(self) -> None:
        if self._summary_file:
            Path(self._summary_file).write_text(json.dumps(self._world.summary()))
        self._world.close()
        super().close()

    @property
    def _stamp(self) -> float:
        return self._epoch + self._world.time

    def _hear(self, decided: team_topics.Decision) -> None:
        if self._stamp - decided.stamp > _SILENCE:
            self.log_throttled(f"{_NAME} stands still", team_topics.STALE_DECISION)
        self._decided = decided

    def _step(self) -> None:
        """Time starts once the mind has answered, and stands still during an emergency stop."""
        self.poll()
        world, decided = self._world, self._decided
        answered = decided is not None and decided.stamp > self._stamp - STEP / 2
        if self._stop.latched or (not answered and time.monotonic() < self._sensed_at + _SILENCE):
            return
        if world.is_over(self._duration):
            raise Finished
        if decided:
            world.step()
            world.act(decided.output if answered else _STAND)
        self._sense()
        self._show()

    def _sense(self) -> None:
        stamp = self._stamp
        self._senses.publish(self._world.sense()._replace(time=stamp))
        for camera, (picture, pose) in self._world.cameras.shoot().items():
            self._poses[camera].publish((stamp, pose))
            self._pictures[camera].publish((stamp, picture))
            if self._jpegs[camera].has_subscribers:
                self._jpegs[camera].publish(Frame(yuyv.to_bgr(picture), stamp, 0))
        self._sensed_at = time.monotonic()

    def _show(self) -> None:
        world = self._world
        if self._truth.has_subscribers:
            robot = Robot(RobotId(*_SHIRT), *world.true_pose)
            ball = Ball(world.robot.body.ball, ZERO)
            self._truth.publish(World(self._stamp, round(world.time / STEP), ball, (robot,)))
        blue, yellow = (int(world.outcome == outcome) for outcome in ("goal", "own goal"))
        game = GameState(Phase.PLAY, Team.BLUE, Team.BLUE, blue, yellow)
        game = game._replace(clock=world.time, reason=world.outcome or "playing alone")
        self._rulings.publish(Ruling(self._stamp, game))
