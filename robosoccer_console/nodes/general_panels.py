"""Panels that suit any graph: the emergency stop, the log, diagnostics and pictures."""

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

from robosoccer_console.nodes._clients import ServiceClient
from robosoccer_console.nodes.latch_panel import LatchPanel
from robosoccer_console.nodes.page import PageNode, Panel
from robosoccer_core.ros import images, topics

_LOG_LINES = 200
_MAX_LINE_LENGTH = 4000  # characters; the end of a traceback is the part that matters
_LEVELS = {10: "debug", 20: "info", 30: "warning"}
_PROBLEM_TIMEOUT = 3.5  # s for which a problem is shown after its last report


class StopPanel(LatchPanel):
    """The emergency stop, with the actions `stop` and `release`."""

    def __init__(self, node: PageNode) -> None:
        bridge = ServiceClient(node, "bridge", SetBool, topics.EMERGENCY_STOP)
        stop, release = ("stop", {"data": True}), ("release", {"data": False})
        super().__init__(node, topics.STOP_LATCH, bridge, stop, release)
        node.subscribe(topics.EMERGENCY_STOPPED, lambda stopped: node.board.post(stopped=stopped))


class LogPanel(Panel):
    """Shows /rosout. It always subscribes, so a page that is opened after a fault shows it."""

    def __init__(self, node: PageNode) -> None:
        self._board = node.board
        self._lines: deque[dict[str, Any]] = deque(maxlen=_LOG_LINES)
        self._numbers = itertools.count()
        qos = QoSProfile(depth=_LOG_LINES, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        node.create_subscription(Log, "/rosout", self._on_message, qos)

    def update(self, watched: bool) -> None:
        if watched:
            self._board.post(log=list(self._lines))

    def _on_message(self, line: Log) -> None:
        self._lines.append(
            {
                "number": next(self._numbers),
                "time": line.stamp.sec,
                "level": _LEVELS.get(line.level, "error"),
                "node": line.name,
                "text": line.msg[-_MAX_LINE_LENGTH:],
            }
        )


class HealthPanel(Panel):
    """Shows the problems on /diagnostics."""

    def __init__(self, node: PageNode) -> None:
        self._board = node.board
        self._reports = node.subscribe_lazy(topics.DIAGNOSTICS, self._on_message)
        self._problems: dict[str, tuple[float, str]] = {}

    def update(self, watched: bool) -> None:
        now, known = time.monotonic(), sorted(self._problems.items())
        self._board.post(problems={name: text for name, (until, text) in known if until > now})

    def _on_message(self) -> None:
        for status in self._reports.value.status if self._reports.value else ():
            if status.level == DiagnosticStatus.OK:
                self._problems.pop(status.name, None)
            else:
                self._problems[status.name] = time.monotonic() + _PROBLEM_TIMEOUT, status.message


class PicturePanel(Panel):
    """Serves each image topic's compressed twin under a name, while a browser requests it."""

    def __init__(self, node: PageNode, topics_by_name: Mapping[str, str]) -> None:
        self._node = node
        self._images = {
            name: node.subscribe_lazy(images.compressed(topic), partial(self._show, name), name)
            for name, topic in topics_by_name.items()
        }
        for name in self._images:
            node.board.post_picture(name, None)

    def _show(self, name: str) -> None:
        message = self._images[name].value
        self._node.board.post_picture(name, bytes(message.data) if message else None)


StopDesk, LogDesk, HealthDesk, PictureDesk = StopPanel, LogPanel, HealthPanel, PicturePanel
