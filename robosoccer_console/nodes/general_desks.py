"""Desks that suit any graph: the stop, the log, health and pictures."""

import itertools
import time
from collections import deque
from collections.abc import Mapping
from functools import partial
from typing import Any

from diagnostic_msgs.msg import DiagnosticStatus
from rcl_interfaces.msg import Log
from rclpy.qos import DurabilityPolicy, QoSProfile
from std_srvs.srv import SetBool

from robosoccer_console.nodes._calling import Service
from robosoccer_console.nodes._latch_buttons import LatchButtons
from robosoccer_console.nodes.page import Desk, PageNode
from robosoccer_console.nodes.tap import Tap
from robosoccer_console.server import Action
from robosoccer_core.ros import images, topics

_LOG_LINES = 200
_LONGEST_LINE = 4000  # characters; the end of a traceback is the part that matters
_LEVELS = {10: "debug", 20: "info", 30: "warning"}
_HEALTH_LASTS = 3.5  # s


class StopDesk(Desk):
    def __init__(self, node: PageNode) -> None:
        bridge = Service(node, "bridge", SetBool, topics.EMERGENCY_STOP)
        on, off = {"data": True}, {"data": False}
        self._buttons = LatchButtons(node, "stop", topics.STOP_LATCH, bridge, on, off)
        node.subscribe(topics.EMERGENCY_STOPPED, lambda stopped: node.board.post(stopped=stopped))

    def actions(self) -> Mapping[str, Action]:
        return {"stop": self._buttons.press, "release": self._buttons.release}

    def attend(self, watched: bool) -> None:
        self._buttons.post()


class LogDesk(Desk):
    """Always listens, so that a page opened after a mishap can still tell of it."""

    def __init__(self, node: PageNode) -> None:
        self._board = node.board
        self._lines: deque[dict[str, Any]] = deque(maxlen=_LOG_LINES)
        self._numbers = itertools.count()
        qos = QoSProfile(depth=_LOG_LINES, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        node.create_subscription(Log, "/rosout", self._note, qos)

    def attend(self, watched: bool) -> None:
        if watched:
            self._board.post(log=list(self._lines))

    def _note(self, line: Log) -> None:
        self._lines.append(
            {
                "number": next(self._numbers),
                "time": line.stamp.sec,
                "level": _LEVELS.get(line.level, "error"),
                "node": line.name,
                "text": line.msg[-_LONGEST_LINE:],
            }
        )


class HealthDesk(Desk):
    def __init__(self, node: PageNode) -> None:
        self._board = node.board
        self._reports = Tap(node, topics.DIAGNOSTICS, self._note)
        self._problems: dict[str, tuple[float, str]] = {}

    def attend(self, watched: bool) -> None:
        self._reports.turn(watched)
        now, known = time.monotonic(), sorted(self._problems.items())
        self._board.post(problems={name: text for name, (until, text) in known if until > now})

    def _note(self) -> None:
        for status in self._reports.value.status if self._reports.value else ():
            if status.level == DiagnosticStatus.OK:
                self._problems.pop(status.name, None)
            else:
                self._problems[status.name] = time.monotonic() + _HEALTH_LASTS, status.message


class PictureDesk(Desk):
    """Serves the JPEG twin of each topic under a name, while a browser asks for it."""

    def __init__(self, node: PageNode, topics_by_name: Mapping[str, str]) -> None:
        self._node = node
        self._taps = {
            name: Tap(node, images.compressed(topic), partial(self._show, name))
            for name, topic in topics_by_name.items()
        }
        for name in self._taps:
            node.board.show(name, None)

    def attend(self, watched: bool) -> None:
        for name, tap in self._taps.items():
            tap.turn(self._node.wanted(name))

    def _show(self, name: str) -> None:
        message = self._taps[name].value
        self._node.board.show(name, bytes(message.data) if message else None)
