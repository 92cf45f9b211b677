"""What `robosoccer start` and `stop` say when nobody answers."""

import contextlib
import time

import pytest
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.task import Future
from std_srvs.srv import SetBool
from support.graph import Watcher, own_domain

from robosoccer_bringup.domain import dds_environment
from robosoccer_cli import remote
from robosoccer_core.errors import UserError
from robosoccer_core.ros.topics import STOP_LATCH
from robosoccer_msgs.msg import Latch
from robosoccer_msgs.srv import Release


@pytest.fixture
def domain(monkeypatch):
    with own_domain() as number:
        for name, value in dds_environment(number).items():
            monkeypatch.setenv(name, value)
        yield number


def stop():
    return remote.call(SetBool, "emergency_stop", SetBool.Request(data=True))


def test_an_empty_domain_is_named(domain, monkeypatch):
    monkeypatch.setattr(remote, "_DISCOVERY_TIMEOUT", 0.5)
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
    monkeypatch.setattr(remote, "_RESPONSE_TIMEOUT", 0.5)
    with pytest.raises(UserError, match="none answers on emergency_stop"):
        stop()


def test_a_node_that_reports_no_latch_is_asked_to_release_only_once(domain, monkeypatch):
    monkeypatch.setattr(remote, "_RETRY_PERIOD", 0.01)
    heard = []

    def obey_slowly(request, response):
        heard.append(request.data)
        time.sleep(0.2)
        return SetBool.Response(success=True)

    with contextlib.closing(Watcher(domain)) as other:
        other.node.create_service(SetBool, "emergency_stop", obey_slowly)
        unnamed = SetBool, "emergency_stop", SetBool.Request(data=False)
        assert remote.release(STOP_LATCH, time.monotonic(), *unnamed).success
        assert other.call(SetBool, "emergency_stop", data=True).success  # after any repeat
    assert heard.count(False) == 1


def test_a_report_that_was_held_up_does_not_make_an_old_stop_look_new(domain):
    requested_at, named, held_up = time.monotonic() - 1, [], iter([0.0, 0.0])

    def release(request, response):
        named.append(request.ids)
        return Release.Response(success=bool(request.ids))

    def report():
        if reports.get_subscription_count():
            age = next(held_up, time.monotonic() - requested_at + 1)
            reports.publish(Latch(holder="bridge", id="" if named else "old", age=age))

    with contextlib.closing(Watcher(domain)) as bridge:
        reports = bridge.node.create_publisher(Latch, STOP_LATCH.topic.name, 10)
        bridge.node.create_service(Release, STOP_LATCH.release, release)
        bridge.node.create_timer(0.1, report)
        unnamed = SetBool, "emergency_stop", SetBool.Request(data=False)
        assert remote.release(STOP_LATCH, requested_at, *unnamed).success
    assert named[0] == ["old"]
