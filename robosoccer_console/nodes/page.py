"""A node that serves a page. It knows nothing of football: its desks bring the subject."""

import os
import time
from collections.abc import Mapping, Sequence
from functools import partial

from robosoccer_console.access import TOKEN_VARIABLE
from robosoccer_console.board import STATE, Board
from robosoccer_console.nodes._watching import LOOK_PERIOD
from robosoccer_console.server import Action, Server
from robosoccer_core.ros.node import SettingsNode


class Desk:
    """One subject of a page: what it posts to the board, and what its buttons do."""

    def actions(self) -> Mapping[str, Action]:
        return {}

    def attend(self, watched: bool) -> None:
        """Called four times a second. Turn taps on or off here, and post what changes slowly."""

    def close(self) -> None:
        """Called as the node ends."""


class PageNode(SettingsNode):
    def __init__(self, sections: Sequence[str] = ()) -> None:
        super().__init__("console", ["console", *sections])
        self.board = Board()
        self._desks: Sequence[Desk] = ()

    def close(self) -> None:
        super().close()
        for desk in self._desks:
            desk.close()

    def wanted(self, name: str) -> bool:
        """A browser has lately asked for the picture, or whatever else has this name."""
        return self.board.wanted(name, time.monotonic())

    def serve(self, page: str, desks: Sequence[Desk]) -> None:
        def attend() -> None:
            for desk in desks:
                desk.attend(self.wanted(STATE))

        self._desks = desks
        self.create_timer(LOOK_PERIOD, attend)
        actions = {name: action for desk in desks for name, action in desk.actions().items()}
        token, where = os.environ.get(TOKEN_VARIABLE) or self.recall("token"), self.settings.console
        server = Server(self.board, actions, where.port, host=where.host, token=token, page=page)
        self.start_thread(partial(server.serve, self.closing))
        if server.token:
            self.remember("token", server.token)
            # Printed, because whatever is logged reaches /rosout and bags.
            print(f"Console: {server.url}/?token={server.token}", flush=True)
        else:
            self.get_logger().info(f"Console: {server.url}")
