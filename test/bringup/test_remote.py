"""What `robosoccer start` and `stop` say when nobody answers."""

import contextlib

import pytest
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.task import Future
from std_srvs.srv import SetBool
from support.graph import Watcher, own_domain

from robosoccer_bringup import remote
from robosoccer_bringup.domain import dds_environment
from robosoccer_core.errors import UserError


@pytest.fixture
def domain(monkeypatch):
    with own_domain() as number:
        for name, value in dds_environment(number).items():
            monkeypatch.setenv(name, value)
        yield number


def stop():
    return remote.call(SetBool, "emergency_stop", SetBool.Request(data=True))


def test_an_empty_domain_is_named(domain, monkeypatch):
    monkeypatch.setattr(remote, "_SIGN_OF_LIFE", 0.5)
    with pytest.raises(UserError, match=f"no match answers in ROS domain {domain}"):
        stop()


def test_a_request_that_is_lost_is_sent_again(domain):
    heard = []

    async def lose_the_first(request, response):
        heard.append(request.data)
        if len(heard) == 1:
            await Future()
        return SetBool.Response(success=True)

    with contextlib.closing(Watcher(domain)) as bridge:
        group = ReentrantCallbackGroup()
        bridge.node.create_service(SetBool, "emergency_stop", lose_the_first, callback_group=group)
        assert stop().success
    assert heard[:2] == [True, True]


def test_a_missing_service_is_named(domain, monkeypatch):
    monkeypatch.setattr(remote, "_PATIENCE", 0.5)
    with pytest.raises(UserError, match="none answers on emergency_stop"):
        stop()
