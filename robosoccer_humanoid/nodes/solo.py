"""The nodes of one start in MuJoCo: the robot's body and cameras, and a player to suit them."""

import time

from robosoccer_core.frame import Frame
from robosoccer_core.game import GameState, Phase
from robosoccer_core.geometry import ZERO
from robosoccer_core.identity import Team
from robosoccer_core.ros.images import ImagePublisher
from robosoccer_core.ros.process import Finished
from robosoccer_core.world import Ball
from robosoccer_humanoid.cognition.interface import HeadAngles, MotionRequest, Output, Senses
from robosoccer_humanoid.cognition.player import Player
from robosoccer_humanoid.nodes import camera_topics, team_topics
from robosoccer_humanoid.nodes._simulator import DECISION_TIMEOUT, SimulatorNode
from robosoccer_humanoid.nodes.player import PlayerNode
from robosoccer_humanoid.solo.cameras import SIZES
from robosoccer_humanoid.solo.world import PLAYER, STEP, TIME_LIMIT, SoloWorld, new_player
from robosoccer_humanoid.vision import yuyv

_NAME = str(PLAYER)
_STAND = Output(MotionRequest(), HeadAngles(), None)


class SoloPlayerNode(PlayerNode):
    def __init__(self) -> None:
        super().__init__(PLAYER)

    def _new_player(self, senses: Senses) -> Player:
        return new_player(self.settings.humanoid, self.settings.simulator.seed)


class SoloNode(SimulatorNode):
    _world: SoloWorld

    def __init__(self) -> None:
        super().__init__("humanoid_solo", ["simulator.seed"])
        self._duration = self.option("duration", TIME_LIMIT, "Seconds after which it gives up")
        self._world = SoloWorld(self.settings.humanoid, self.settings.simulator.seed)
        self._sensed_at = 0.0
        self._decided: team_topics.Decision | None = None
        self._senses = self.advertise(camera_topics.body_senses(_NAME))
        self._poses = {name: self.advertise(camera_topics.pose(_NAME, name)) for name in SIZES}
        self._pictures = {
            name: self.advertise(camera_topics.picture(_NAME, name)) for name in SIZES
        }
        panes = team_topics.pictures(_NAME)
        self._jpegs = {name: ImagePublisher(self, panes[name], with_raw=False) for name in SIZES}
        self.subscribe_polled(team_topics.decision(_NAME), self._on_decision)
        self._start(STEP, self._step)

    def close(self) -> None:
        self._write_summary(self._world.summary())
        self._world.close()
        super().close()

    def _on_decision(self, decided: team_topics.Decision) -> None:
        self._log_if_late(PLAYER, decided)
        self._decided = decided

    def _step(self) -> None:
        """Time starts once the player has answered, and stands still during an emergency stop."""
        self.poll()
        world, decided = self._world, self._decided
        answered = decided is not None and decided.stamp > self._stamp - STEP / 2
        waiting = not answered and time.monotonic() < self._sensed_at + DECISION_TIMEOUT
        if self._stopped or waiting:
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
        for camera, (picture, pose) in self._world.cameras.capture().items():
            self._poses[camera].publish((stamp, pose))
            self._pictures[camera].publish((stamp, picture))
            if self._jpegs[camera].has_subscribers:
                self._jpegs[camera].publish(Frame(yuyv.to_bgr(picture), stamp, 0))
        self._sensed_at = time.monotonic()

    def _show(self) -> None:
        world, body = self._world, self._world.robot.body
        blue, yellow = (int(world.outcome == outcome) for outcome in ("goal", "own goal"))
        game = GameState(Phase.PLAY, Team.BLUE, Team.BLUE, blue, yellow)
        game = game._replace(reason=world.outcome or "playing alone")
        self._publish({PLAYER: body.pose.pose2d}, Ball(body.ball, ZERO), game)
