"""Presses that cross while their node is away."""

import asyncio
import contextlib

import pytest
from std_srvs.srv import SetBool
from support.graph import PATIENCE, Watcher, own_domain

from robosoccer_console.nodes import _clients
from robosoccer_core.errors import UserError


@pytest.mark.parametrize("last_is_stop", [True, False])
def test_a_returning_bridge_hears_only_the_last_press(last_is_stop, monkeypatch):
    monkeypatch.setattr(_clients, "_TIMEOUT", PATIENCE)
    heard = []

    def obey(request, _):
        heard.append(request.data)
        return SetBool.Response(success=True)

    async def press_both(node):
        bridge = _clients.ServiceClient(node, "bridge", SetBool, "emergency_stop")

        async def press(stop):
            if stop:
                return await bridge.call_until_answered(data=True)
            bridge.cancel_retry()
            return await bridge.call(data=False)

        first, last = (
            asyncio.create_task(press(each)) for each in (not last_is_stop, last_is_stop)
        )
        with pytest.raises(UserError, match="overruled"):
            await first
        node.create_service(SetBool, "emergency_stop", obey)
        await last

    with own_domain() as domain, contextlib.closing(Watcher(domain)) as watcher:
        asyncio.run(press_both(watcher.node))
    assert set(heard) == {last_is_stop}
