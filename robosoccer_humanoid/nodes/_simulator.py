"""What the kinematic and the MuJoCo simulator offer on the graph alike."""

import json
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from std_srvs.srv import SetBool

from robosoccer_core.game import GameState, Ruling
from robosoccer_core.identity import RobotId
from robosoccer_core.latch import Latch
from robosoccer_core.pose import Pose2D
from robosoccer_core.ros import topics
from robosoccer_core.ros.latch_server import LatchServer
from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.world import Ball, Robot, World
from robosoccer_humanoid.nodes.team_topics import Decision

DECISION_TIMEOUT = 0.5  # s after which a body stops waiting for its player, and stands still


class SimulatorNode(SettingsNode):
    """Stamps, ground truth, the summary file and, as there is no bridge, the emergency stop."""

    _world: Any  # with its `time`, in s

    def _start(self, period: float, step: Callable[[], None]) -> None:
        """Calls `step` every `period` s from now on."""
        self._summary_file = self.option("summary_file", "", "Where the figures go at the end")
        self._epoch, self._period = time.time(), period
        self._truth, self._rulings = self.advertise(topics.TRUTH), self.advertise(topics.GAME_STATE)
        self._latch = LatchServer(self, topics.STOP_LATCH, Latch(), lambda: self._set_stop(False))
        self._stop_reports = self.advertise(topics.EMERGENCY_STOPPED)
        self._stop_reports.publish(False)
        self.create_service(SetBool, topics.EMERGENCY_STOP, self._on_stop)
        self.create_timer(period, step)

    def _write_summary(self, summary: Mapping[str, Any]) -> None:
        if self._summary_file:
            Path(self._summary_file).write_text(json.dumps(summary))

    @property
    def _stamp(self) -> float:
        return float(self._epoch + self._world.time)

    @property
    def _stopped(self) -> bool:
        return bool(self._latch.latch.id)

    def _is_late(self, decision: Decision) -> bool:
        return self._stamp - decision.stamp > DECISION_TIMEOUT

    def _log_if_late(self, player: RobotId, decision: Decision) -> None:
        if self._is_late(decision):
            why = "its decision is late, or lacks the stamp of the senses that it answers"
            self.log_throttled(f"{player} stands still", why)

    def _publish(self, poses: Mapping[RobotId, Pose2D], ball: Ball, game: GameState) -> None:
        if self._truth.has_subscribers:
            robots = tuple(Robot(player, *pose) for player, pose in poses.items())
            frame = round(self._world.time / self._period)
            self._truth.publish(World(self._stamp, frame, ball, robots))
        self._rulings.publish(Ruling(self._stamp, game._replace(clock=self._world.time)))

    def _on_stop(self, request: SetBool.Request, response: SetBool.Response) -> SetBool.Response:
        self._set_stop(request.data)
        response.success = True
        return response

    def _set_stop(self, stopped: bool) -> None:
        if stopped:
            self._latch.press()
        else:
            self._latch.release()
        self._stop_reports.publish(stopped)
