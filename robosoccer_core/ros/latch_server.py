"""Holds a latch in a node: tells the graph its id, and takes releases that name that id."""

import time
from collections import deque
from collections.abc import Callable

from robosoccer_core.errors import UserError
from robosoccer_core.latch import Latch, new_id
from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.ros.topics import HALT_LATCH, LatchInterface
from robosoccer_core.run_folder import run_folder
from robosoccer_msgs import msg
from robosoccer_msgs.srv import Release

REPORT_TIMEOUT = 1.0
"""Seconds without a report after which a holder is taken to be gone."""

_REPORT_PERIOD = 0.25  # s
_MAX_RELEASED_IDS = 32  # ids that have been released


class LatchServer:
    """Serves a latch. `on_release` calls `release`, or raises a UserError to refuse.

    Make it before the service that presses, so that whoever has found that has found this too.
    """

    def __init__(
        self,
        node: SettingsNode,
        interface: LatchInterface,
        latch: Latch,
        on_release: Callable[[], None],
    ) -> None:
        self.latch = latch
        self._node, self._interface, self._on_release = node, interface, on_release
        self._holder = new_id()
        self._released: deque[str] = deque(maxlen=_MAX_RELEASED_IDS)
        self._own_subscriptions = 0
        self._others_heard_at: dict[str, float] = {}
        self._reports = node.advertise(interface.topic)
        node.create_service(Release, interface.release, self._release_named)
        node.create_timer(_REPORT_PERIOD, self._report_if_subscribed)

    def press(self, press_id: str = "", age: float = 0.0) -> None:
        self.latch.press(press_id, age)
        self._report()

    def release(self) -> None:
        press_id = self.latch.id
        self.latch.release()
        self._released.append(press_id)
        self._report()

    def follow_others(self, on_press: Callable[[str, float], None]) -> None:
        """Calls `on_press` with the id and age, in s, of a press that only another holder has."""

        def on_report(other: msg.Latch) -> None:
            if other.holder == self._holder:
                return
            self._others_heard_at[other.holder] = time.monotonic()
            if other.id and other.id not in self._released and not self.latch.id:
                on_press(other.id, other.age)

        self._own_subscriptions += 1
        self._node.subscribe(self._interface.topic, on_report)

    def _release_named(
        self, request: Release.Request, response: Release.Response
    ) -> Release.Response:
        try:
            if self.latch.id and self.latch.id not in request.ids:
                raise UserError(self._interface.refusal)
            self._on_release()
        except UserError as error:
            response.message = str(error)
            self._node.get_logger().warning(f"refusing {self._interface.release}: {error}")
        else:
            self._released.extend(each for each in request.ids if each not in self._released)
            response.success = True
        return response

    def _report_if_subscribed(self) -> None:
        name = self._node.resolve_topic_name(self._interface.topic.name)
        if self._node.count_subscribers(name) > self._own_subscriptions:
            self._report()

    def _report(self) -> None:
        latch, now = self.latch, time.monotonic()
        others = sum(now - at < REPORT_TIMEOUT for at in self._others_heard_at.values())
        self._reports.publish(
            msg.Latch(
                holder=self._holder,
                others=others,
                id=latch.id,
                age=latch.age,
                warning=latch.warning,
            )
        )


def halt_server(node: SettingsNode, on_start: Callable[[], None]) -> LatchServer:
    """Returns the halt latch of the node that serves `referee/call`. It outlives a restart."""
    return LatchServer(node, HALT_LATCH, Latch([run_folder() / "halt"]), on_start)
