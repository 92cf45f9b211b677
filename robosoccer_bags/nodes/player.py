"""Feeds a recording to the graph one frame at a time, and waits for every planner's answer."""

import json
import math
import time
from functools import partial
from pathlib import Path
from typing import Any

from robosoccer_bags.reader import Bag
from robosoccer_bags.replay.bag_source import INPUTS, BagSource
from robosoccer_bags.replay.step import ReplayStep
from robosoccer_bags.replay.summary import Summary
from robosoccer_bags.replay.video_source import VideoSource
from robosoccer_core.detections import Detections
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame
from robosoccer_core.game import GameState, Phase, Ruling
from robosoccer_core.ros import images, topics
from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.ros.process import Finished
from robosoccer_core.world import World
from robosoccer_msgs.msg import ReplayState
from robosoccer_msgs.srv import ReplayCall
from robosoccer_vision.nodes.detector import DetectorNode
from robosoccer_vision.sources import SourceLog

MIN_SPEED, MAX_SPEED = 0.01, 100.0  # times the recorded speed
_STAMP_TOLERANCE = 1e-6  # s
_MAX_GAP = 2.0  # s of recording between two frames; a longer gap is skipped
_END_MARGIN = 0.2  # s; seeking to the very end would find no frame
_MAX_LATENESS = 0.2  # s that playback catches up on


class PlayerNode(SettingsNode):
    def __init__(self) -> None:
        super().__init__("player", [])
        source = self.option("source", "", "The bag, video or folder of frames")
        topic = self.option("topic", "", "The bag's topic to start from; empty if it is no bag")
        self._stays = self.option("stay", True, "Pause at the end, rather than exit")
        self._summary_file = self.option("summary_file", "", "Where the counts go")
        self._state = ReplayState(
            speed=self.option("speed", 1.0, "Times the recorded speed; 0 for flat out"),
            looping=self.option("loop", False, "Go round at the end"),
        )
        self._log = SourceLog(self.get_logger().warning)
        self._recording: BagSource | VideoSource = (
            BagSource(Bag(Path(source)), topic, self._stays, self._log)
            if topic
            else VideoSource(source, self.settings, self._log)
        )
        self._state.duration = self._recording.duration
        self._state.goals = self._recording.goals() if self._stays else []
        self._steps = self._recording.steps(self.option("start", 0.0, "Seconds to skip"))
        self._summary = Summary()
        self._summarised = self._single_step = self._at_end = False
        self._in_flight: tuple[ReplayStep, Detections | World] | None = None  # and not yet answered
        self._next: ReplayStep | None = None
        self._last: tuple[float, float] | None = None  # a position, and when it was due
        self._connect()
        self._timer = self.create_timer(1e-3, self._advance)

    def _connect(self) -> None:
        # The tracker's side inputs come first, so that it finds them before it finds any frame.
        self._sent = self.advertise(topics.COMMANDS_SENT)
        self._statuses = self.advertise(topics.ROBOT_STATUS)
        self._game_state = self.advertise(topics.GAME_STATE)
        self._state_publisher = self.advertise(topics.REPLAY_STATE)
        self._pictures = images.ImagePublisher(self, images.CAMERA)
        self._jpegs = self.advertise(images.compressed(images.CAMERA))
        self.detector: DetectorNode | None = None
        stage = self.option("stage", "images", "What the topic holds: images, detections or world")
        if stage == "images":
            self.detector = DetectorNode(fed=True)
        else:
            self._input = self.advertise(INPUTS[stage])
        self._teams = self.settings.planned_teams()
        self._answers: dict[str, Any] = {}
        for team in self._teams:
            commands, decisions = topics.commands(team), topics.decisions(team)
            self.subscribe(commands, partial(self._on_answer, commands.name))
            self.subscribe(decisions, partial(self._on_answer, decisions.name))
        self.create_service(ReplayCall, topics.REPLAY_CALL, self._on_call)

    def close(self) -> None:
        self._write_summary()
        self._recording.close()
        super().close()

    def _advance(self) -> None:
        """Publishes the next step, if the last has been answered and the next is due."""
        self._timer.cancel()
        if self._in_flight or (self._state.paused and not self._single_step):
            return
        self._next = self._next or next(self._steps, None)
        if self._next is None:
            self._reach_end()
            return
        now = due = time.monotonic()
        if self._last and self._state.speed and not self._single_step:
            gap = min(self._next.position - self._last[0], _MAX_GAP)
            due = max(self._last[1] + gap / self._state.speed, now - _MAX_LATENESS)
        if due > now:
            self._schedule(due - now)
            return
        step, self._next, self._single_step = self._next, None, False
        self._last = step.position, due
        self._publish_step(step)

    def _schedule(self, seconds: float) -> None:
        self._timer.timer_period_ns = max(1, round(seconds * 1e9))
        self._timer.reset()

    def _publish_step(self, step: ReplayStep) -> None:
        for sent in step.sent if self._state.position else ():
            self._sent.publish(sent)
        if step.statuses and self._state.position:
            self._statuses.publish(step.statuses)
        game = step.game or GameState(Phase.PLAY, self.settings.teams.left_team)
        self._game_state.publish(Ruling(step.input.stamp, game))
        if isinstance(step.input, Frame):
            assert self.detector
            self._in_flight = step, self.detector.see(step.input)
            self._pictures.publish(step.input)
        else:
            self._in_flight = step, step.input
            self._input.publish(step.input)
        if step.picture:
            self._jpegs.publish(step.picture)

    def _on_answer(self, topic: str, answer: Any) -> None:
        if not self._in_flight or abs(answer.stamp - self._in_flight[1].stamp) > _STAMP_TOLERANCE:
            return
        self._answers[topic] = answer.robots
        if len(self._answers) < 2 * len(self._teams):
            return
        (step, seen), answers = self._in_flight, self._answers
        self._in_flight, self._answers = None, {}
        commands, decisions = (
            [each for team in self._teams for each in answers[kind(team).name]]
            for kind in (topics.commands, topics.decisions)
        )
        self._summary.add_frame(seen, commands)
        self._state.difference = self._summary.compare(step.position, step.decisions, decisions)
        self._state.position = step.position
        self._publish_state()
        self._advance()

    def _reach_end(self) -> None:
        if not self._summary.as_json()["frames"]:
            if self._log.skipped:
                raise UserError("not one frame can be read; see the messages above")
            raise UserError("there is no frame to replay from there on; start earlier")
        self._write_summary()
        self._single_step = False
        if self._state.looping:
            self._seek(0.0)
            self._schedule(0.0)
        elif self._stays:
            self._state.paused = self._at_end = True
            self._publish_state()
        else:
            raise Finished

    def _seek(self, position: float) -> None:
        latest = max(0.0, self._state.duration - _END_MARGIN) or position
        self._steps = self._recording.steps(min(position, latest))
        self._next = self._last = None
        self._single_step, self._at_end = True, False

    def _on_call(self, request: ReplayCall.Request, answer: ReplayCall.Response) -> Any:
        state, call, value = self._state, request.call, request.value
        if call in (request.PLAY, request.PAUSE, request.STEP):
            if call == request.PLAY and self._at_end:
                self._seek(0.0)
            state.paused, self._single_step = call != request.PLAY, call != request.PAUSE
        elif call == request.SEEK and 0 <= value < math.inf:
            self._seek(value)
        elif call == request.SPEED and MIN_SPEED <= value <= MAX_SPEED:
            state.speed = value
        elif call == request.LOOP:
            state.looping = bool(value)
        else:
            answer.reason = (
                f"cannot '{call}' with {value:g}; use play, pause, step, loop, seek to 0 or later, "
                f"or speed from {MIN_SPEED:g} to {MAX_SPEED:g}"
            )
            return answer
        answer.accepted = True
        self._publish_state()
        self._schedule(0.0)
        return answer

    def _publish_state(self) -> None:
        self._state.differences = sorted({each["seconds"] for each in self._summary.differences})
        self._state_publisher.publish(self._state)

    def _write_summary(self) -> None:
        """Writes the counts of the first pass, or of as much of it as was played."""
        if self._summary_file and not self._summarised:
            self._summarised = True
            counts = self._summary.as_json() | {"frames_skipped": self._log.skipped}
            Path(self._summary_file).write_text(json.dumps(counts))


def player_with_detector() -> list[SettingsNode]:
    player = PlayerNode()
    return [player, player.detector] if player.detector else [player]
