"""Feeds a recording to the graph one frame at a time, and waits for every planner's answer."""

import hashlib
import json
import time
from functools import partial
from pathlib import Path

from robosoccer_bringup.graph import benches
from robosoccer_core.commands import Commands
from robosoccer_core.errors import UserError
from robosoccer_core.game import GameState, Phase, Ruling
from robosoccer_core.ros import images, topics
from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.ros.process import Finished
from robosoccer_vision.nodes.detector import DetectorNode
from robosoccer_vision.sources import open_source

_FIRST_STAMP = 1.0  # s; ROS takes zero to mean no stamp


class PlayerNode(SettingsNode):
    def __init__(self, detector: DetectorNode) -> None:
        super().__init__("player", [])
        source = self.option("source", "", "The video or folder of frames")
        self._paced = self.option("paced", True, "Keep the recording's time, and go round")
        self._summary_file = self.option("summary_file", "", "Where the counts go at the end")
        self._source = open_source(self.settings.changed({"camera.source": source}).camera)
        if self._source.live:
            raise UserError(f"{source} is a camera; replay takes a bag, a video or a folder")
        self._detector = detector
        self._game = GameState(Phase.PLAY, self.settings.teams.left_team)
        self._counts = dict.fromkeys(
            ("frames", "frames_with_ball", "frames_with_robots", "commands"), 0
        )
        self._digest = hashlib.sha256()
        self._stamp = self._shown_at = 0.0
        self._answers: dict[str, Commands] = {}
        self._benches = benches(self.settings)
        self._game_state = self.outlet(topics.GAME_STATE)
        self._pictures = images.PictureOutlet(self, images.CAMERA)
        for bench in self._benches:
            self.listen(topics.commands(bench), partial(self._answered, bench))
        self._next = self.create_guard_condition(self._show_next)
        self._next.trigger()

    def _show_next(self) -> None:
        if self._paced:
            self.closing.wait(self._shown_at + 1 / self._source.fps - time.monotonic())
        self._shown_at = time.monotonic()
        frame = self._source.read()
        if frame is None:
            self._finish()
            return
        self._stamp = _FIRST_STAMP + frame.stamp
        frame = frame._replace(stamp=self._stamp)
        self._game_state.publish(Ruling(frame.stamp, self._game))
        found = self._detector.see(frame)
        self._pictures.publish(frame)
        self._counts["frames"] += 1
        self._counts["frames_with_ball"] += found.ball is not None
        self._counts["frames_with_robots"] += bool(found.robots)

    def _answered(self, bench: str, commands: Commands) -> None:
        if abs(commands.stamp - self._stamp) > 1e-6:
            return
        self._answers[bench] = commands
        if len(self._answers) == len(self._benches):
            for each in self._benches:
                robots = self._answers.pop(each).robots
                self._counts["commands"] += len(robots)
                self._digest.update(json.dumps(robots).encode())
            self._next.trigger()

    def _finish(self) -> None:
        summary = {**self._counts, "commands_sha256": self._digest.hexdigest()}
        if self._summary_file and not Path(self._summary_file).exists():
            Path(self._summary_file).write_text(json.dumps(summary))
        if not self._paced:
            raise Finished
        self._source.seek(0)
        self._next.trigger()


def player_with_detector() -> list[SettingsNode]:
    detector = DetectorNode(fed=True)
    return [detector, PlayerNode(detector)]
