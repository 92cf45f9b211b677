import contextlib
import threading

import pytest
from support.browser import chromium

from robosoccer_console.board import Blackboard
from robosoccer_console.channels import setup_channel
from robosoccer_console.server import Server
from robosoccer_core.errors import UserError
from robosoccer_core.settings import load_settings


class Site:
    """The real server, with the test in the node's place."""

    def __init__(self, **where):
        self._where = where
        self.board = Blackboard(("camera", "overlay"))
        self.board.post(setup=setup_channel(load_settings()))
        self.pressed, self.refusal = [], None
        self.port = 0

    def open(self):
        actions = {name: self._action(name) for name in ("start", "halt", "stop", "release")}
        server = Server(self.board, actions | {"replay": self._replay}, self.port, **self._where)
        self.token = server.token
        self.url, self.port = server.url, int(server.url.rpartition(":")[2])
        self._closing = threading.Event()
        self._thread = threading.Thread(target=server.serve, args=[self._closing])
        self._thread.start()

    def close(self):
        self._closing.set()
        self._thread.join()

    async def _replay(self, call: str, value: float):
        self.pressed.append((call, value))

    def _action(self, name):
        async def act():
            if self.refusal:
                raise UserError(self.refusal)
            self.pressed.append(name)

        return act


@pytest.fixture
def site():
    with contextlib.closing(Site()) as site:
        site.open()
        yield site


@pytest.fixture
def guarded_site():
    """On an address that the console takes for foreign, though it never leaves this machine."""
    with contextlib.closing(Site(host="127.0.0.2")) as site:
        site.open()
        yield site


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser
