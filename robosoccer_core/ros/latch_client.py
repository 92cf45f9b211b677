"""Releases a latch from another node, and never a press that came after the release was asked for.

A request can be late, so it names the presses that it releases. Finding the holder takes time too,
so a press that is younger than the wish to release is never named.
"""

import time
from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from rclpy.node import Node

from robosoccer_core.ros.calls import RetryingCall
from robosoccer_core.ros.latch_server import REPORT_TIMEOUT
from robosoccer_core.ros.topics import LatchInterface
from robosoccer_msgs import msg
from robosoccer_msgs.srv import Release

_QUEUE_DEPTH = 10
_MAX_REPORT_DELAY = 0.1  # s by which a report's journey may make a press look younger
_MIN_REPORTS = 4  # before a press counts as too young, since one report may have been held up
_RETRY_PERIOD = 0.5  # s


class Report(NamedTuple):
    """One holder's latch. Times are on this process's monotonic clock."""

    id: str
    others: int
    warning: str
    pressed_by: float  # no earlier than the press
    heard_at: float
    times_heard: int  # with this id


class LatchClient:
    """What every holder of a latch last reported. Any thread may read it."""

    def __init__(
        self, node: Node, interface: LatchInterface, on_report: Callable[[], None] = lambda: None
    ) -> None:
        self.interface = interface
        self.reports: dict[str, Report] = {}
        self.releases = node.create_client(Release, interface.release)
        self._node, self._on_report = node, on_report
        self._topic = node.resolve_topic_name(interface.topic.name)
        node.create_subscription(msg.Latch, self._topic, self._on_report_message, _QUEUE_DEPTH)

    @property
    def ids(self) -> set[str]:
        return {report.id for report in self.reports.values() if report.id}

    @property
    def offered(self) -> bool:
        """Whether some node reports this latch, or has done."""
        return bool(self.reports or self._node.count_publishers(self._topic))

    def _on_report_message(self, message: msg.Latch) -> None:
        now, before = time.monotonic(), self.reports.get(message.holder)
        pressed_by, times_heard = now - message.age, 1
        if before and before.id == message.id:
            pressed_by, times_heard = min(pressed_by, before.pressed_by), before.times_heard + 1
        report = Report(message.id, message.others, message.warning, pressed_by, now, times_heard)
        live = {
            name: each
            for name, each in self.reports.items()
            if now - each.heard_at < REPORT_TIMEOUT
        }
        self.reports = live | {message.holder: report}
        self._on_report()


class ReleaseCall:
    """One request to release a latch. Poll `answer` and `close` it, as with a `RetryingCall`.

    It releases the presses with these `ids`, or else those made before the monotonic time
    `requested_at`. A node that reports no latch is asked `unnamed` instead, which must not repeat.
    """

    def __init__(
        self,
        client: LatchClient,
        unnamed: RetryingCall,
        requested_at: float,
        ids: Collection[str] | None = None,
    ) -> None:
        self._client, self._unnamed, self._requested_at, self._ids = (
            client,
            unnamed,
            requested_at,
            ids,
        )
        self._call: RetryingCall | None = None

    def answer(self) -> Any:
        client = self._client
        refusal = Release.Response(message=client.interface.refusal)
        if self._call is None:
            if self._unnamed.ready and not client.offered:
                self._call = self._unnamed
            elif (ids := self._ids_to_release()) is None:
                return None
            else:
                self._ids = ids
                self._call = RetryingCall(
                    client.releases, Release.Request(ids=[*ids]), _RETRY_PERIOD
                )
        answer = self._call.answer()
        if self._call is self._unnamed or not (answer and answer.success):
            return answer
        # Only the quickest holder's answer arrives, so the reports must show that all have obeyed.
        if not (held := client.ids):
            return answer
        if held.difference(self._ids or ()):
            return refusal
        self._call.ask_if_due()
        return None

    def close(self) -> None:
        if self._call:
            self._call.close()

    def _ids_to_release(self) -> Collection[str] | None:
        """The ids to release, or None until the holders' reports since the wish settle that."""
        if self._ids is not None:
            return self._ids
        reports = self._client.reports.values()
        fresh = [report for report in reports if report.heard_at > self._requested_at]
        if not fresh or len(fresh) <= max(report.others for report in fresh):
            return None
        presses = [report for report in fresh if report.id]
        young = [
            press for press in presses if press.pressed_by > self._requested_at + _MAX_REPORT_DELAY
        ]
        if any(press.times_heard >= _MIN_REPORTS for press in young):
            return ()  # which every holder refuses, and logs
        return None if young else {press.id for press in presses}
