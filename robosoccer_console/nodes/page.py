"""A node that serves a page. It knows nothing of football: its panels bring the subject."""

import os
import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from robosoccer_console.access import TOKEN_VARIABLE
from robosoccer_console.board import STATE, Blackboard
from robosoccer_console.nodes.lazy_subscription import DEMAND_PERIOD, LazySubscription
from robosoccer_console.server import Action, Server
from robosoccer_core.aliases import alias_members
from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.ros.topics import Topic, Value


@alias_members(attend="update")
class Panel:
    """The node's side of one part of a page: what it posts, and what its buttons do."""

    def actions(self) -> Mapping[str, Action]:
        """Returns the async function for each `POST /actions/NAME`."""
        return {}

    def update(self, watched: bool) -> None:
        """Called four times a second, to post to the board. `watched`: a page is open."""

    def close(self) -> None:
        """Called as the node ends."""


@alias_members(wanted="is_requested")
class PageNode(SettingsNode):
    """The base of a console node. What its panels post to `board` reaches the browser."""

    def __init__(self, sections: Sequence[str] = ()) -> None:
        super().__init__("console", ["console", *sections])
        self.board = Blackboard()
        self._panels: Sequence[Panel] = ()
        self._lazy: list[tuple[str, LazySubscription[Any]]] = []

    def close(self) -> None:
        super().close()
        for panel in self._panels:
            panel.close()

    def is_requested(self, name: str) -> bool:
        """Whether a browser has lately requested the picture, or other data, of this name."""
        return self.board.is_requested(name, time.monotonic())

    def subscribe_lazy(
        self, topic: Topic[Value], on_change: Callable[[], None] = lambda: None, name: str = STATE
    ) -> LazySubscription[Value]:
        """Subscribes while a page is open or, given a `name`, while a page requests that."""
        subscription = LazySubscription(self, topic, on_change)
        self._lazy.append((name, subscription))
        return subscription

    def serve(self, page: str, desks: Sequence[Panel]) -> None:
        """Starts serving `page`, a file in static/, with these panels behind it."""
        self._panels = desks
        self.create_timer(DEMAND_PERIOD, self._update_panels)
        actions = {name: action for panel in desks for name, action in panel.actions().items()}
        token, where = os.environ.get(TOKEN_VARIABLE) or self.recall("token"), self.settings.console
        server = Server(self.board, actions, where.port, host=where.host, token=token, page=page)
        self.start_thread(partial(server.serve, self.closing))
        if server.token:
            self.remember("token", server.token)
            # Printed, because whatever is logged reaches /rosout and bags.
            print(f"Console: {server.url}/?token={server.token}", flush=True)
        else:
            self.get_logger().info(f"Console: {server.url}")

    def _update_panels(self) -> None:
        for name, subscription in self._lazy:
            subscription.set_active(self.is_requested(name))
        for panel in self._panels:
            panel.update(self.is_requested(STATE))


Desk = Panel
