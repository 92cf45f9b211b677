"""Starts the real graph as a user would, and watches it from this process over DDS."""

import contextlib
import json
import os
import random
import signal
import socket
import subprocess
import sys
import threading
import time
from collections import defaultdict, deque
from pathlib import Path
from unittest import mock

import rclpy
from rcl_interfaces.srv import SetParameters
from rclpy.executors import SingleThreadedExecutor
from rclpy.parameter import Parameter
from rclpy.qos import DurabilityPolicy, QoSProfile
from rclpy.signals import SignalHandlerOptions

from robosoccer_bringup.domain import dds_environment
from robosoccer_core.ros.calls import RetryingCall
from robosoccer_core.ros.topics import REFEREE_CALL, Delivery
from robosoccer_msgs.srv import RefereeCall

PATIENCE = 90  # s; only a failing test waits this long
_ASK_AGAIN = 5  # s
ROBOSOCCER = str(Path(sys.executable).with_name("robosoccer"))


@contextlib.contextmanager
def own_domain():
    """A ROS domain that no other test on this machine has."""
    with socket.socket(socket.AF_UNIX) as claim:
        for number in random.sample(range(20, 100), 80):
            with contextlib.suppress(OSError):
                claim.bind(f"\0robosoccer-test-domain-{number}")
                break
        yield number


def run(*arguments, timeout=PATIENCE * 2):
    """Run `robosoccer` to its end, in a domain of its own."""
    with own_domain() as domain:
        return subprocess.run(
            [ROBOSOCCER, *map(str, arguments)],
            env=os.environ | {"ROS_DOMAIN_ID": str(domain)},
            capture_output=True,
            text=True,
            timeout=timeout,
        )


def run_json(*arguments):
    result = run(*arguments, "--json")
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def eventually(condition, what="", timeout=PATIENCE):
    """For what has no event to wait on."""
    deadline = time.monotonic() + timeout
    while not (result := condition()):
        assert time.monotonic() < deadline, f"timed out waiting for {what or condition}"
        time.sleep(0.02)
    return result


def alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


class Watcher:
    """A node of the test's own. It keeps each topic's recent values, as plain data."""

    def __init__(self, domain):
        self._context = rclpy.Context()
        no_handlers = SignalHandlerOptions.NO
        with mock.patch.dict(os.environ, dds_environment(domain)):
            rclpy.init(args=[], context=self._context, signal_handler_options=no_handlers)
            self.node = rclpy.create_node("watcher", context=self._context, enable_rosout=False)
        self.heard = defaultdict(lambda: deque(maxlen=2000))
        self._news = threading.Condition()
        self._publishers, self._clients = {}, {}
        self._closing = False
        self._executor = SingleThreadedExecutor(context=self._context)
        self._executor.add_node(self.node)
        self._thread = threading.Thread(target=self._spin, daemon=True)
        self._thread.start()

    def listen(self, topic):
        if topic.name in self.heard:
            return self.heard[topic.name]
        values = self.heard[topic.name]

        def receive(message):
            with self._news:
                values.append(topic.read(message))
                self._news.notify_all()

        self.node.create_subscription(topic.message_type, topic.name, receive, _qos(topic))
        return values

    def next(self, topic, condition=lambda value: True, timeout=PATIENCE, nudge=lambda: None):
        """The first value from now on that meets the condition. A latched one counts as new.

        `nudge` is called at once, and then whenever nothing fitting has come for a moment.
        """
        values = self.listen(topic)
        with self._news:
            latest = list(values)[-1:] if topic.delivery is Delivery.LATCHED else []
            values.clear()
            values.extend(latest)
        deadline = time.monotonic() + timeout
        while time.monotonic() < deadline:
            nudge()
            with self._news:
                if found := self._news.wait_for(lambda: list(filter(condition, values)), 0.1):
                    return found[0]
        raise AssertionError(f"nothing fitting on {topic.name}; the last was {list(values)[-1:]}")

    def publish(self, topic, value):
        if topic.name not in self._publishers:
            publisher = self.node.create_publisher(topic.message_type, topic.name, _qos(topic))
            self._publishers[topic.name] = publisher
            eventually(publisher.get_subscription_count, f"a subscriber to {topic.name}")
        self._publishers[topic.name].publish(topic.write(value))

    def call(self, service, name, **fields):
        if name not in self._clients:
            self._clients[name] = self.node.create_client(service, name)
        question = RetryingCall(self._clients[name], service.Request(**fields), _ASK_AGAIN)
        with contextlib.closing(question):
            return eventually(question.answer, f"an answer from {name}")

    def tell_referee(self, call, **fields):
        return self.call(RefereeCall, REFEREE_CALL, call=call, **fields)

    def set_parameter(self, node, name, value):
        parameters = [Parameter(name, value=value).to_parameter_msg()]
        return self.call(SetParameters, f"{node}/set_parameters", parameters=parameters).results[0]

    def close(self):
        self._closing = True
        self._executor.wake()
        self._thread.join()
        self.node.destroy_node()
        rclpy.shutdown(context=self._context)

    def _spin(self):
        while not self._closing:
            self._executor.spin_once(0.5)


def _qos(topic):
    if topic.delivery is Delivery.LATCHED:
        return QoSProfile(depth=10, durability=DurabilityPolicy.TRANSIENT_LOCAL)
    return QoSProfile(depth=10)


class Running:
    """`with Running("match", "--headless") as match:` gives the process and a `watcher` of it."""

    def __init__(self, *arguments, program=(ROBOSOCCER,), environment=None):
        self._command = [*program, *map(str, arguments)]
        self._environment = environment or {}
        self.log = []

    def __enter__(self):
        with contextlib.ExitStack() as stack:
            self.domain = stack.enter_context(own_domain())
            self.environment = os.environ | self._environment | {"ROS_DOMAIN_ID": str(self.domain)}
            self.process = subprocess.Popen(
                self._command,
                env=self.environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
                start_new_session=True,
            )
            self._reader = threading.Thread(target=self._read, daemon=True)
            self._reader.start()
            stack.callback(self.interrupt)
            self.watcher = stack.enter_context(contextlib.closing(Watcher(self.domain)))
            self._stack = stack.pop_all()
        return self

    def __exit__(self, kind, *_):
        self._stack.close()
        if kind:
            print("".join(self.log))

    def line(self, text):
        """The first line of output with this text in it."""
        return eventually(lambda: next((x for x in self.log if text in x), None), repr(text))

    def pids(self):
        """The live node processes, by name."""
        found = {}
        for children in Path(f"/proc/{self.process.pid}/task").glob("*/children"):
            with contextlib.suppress(OSError):
                for pid in children.read_text().split():
                    words = Path(f"/proc/{pid}/cmdline").read_text().split("\0")
                    if "--ros-args" in words:
                        renamed = [word[8:] for word in words if word.startswith("__node:=")]
                        found[(renamed or [words[words.index("--ros-args") - 1]])[0]] = int(pid)
        return found

    def interrupt(self):
        """Press Ctrl-C, which reaches the whole process group, and return the exit code."""
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGINT)
        try:
            return self.process.wait(30)
        finally:
            self.process.kill()
            self._reader.join(5)

    def _read(self):
        with self.process.stdout as lines:
            for line in lines:
                self.log.append(line)
