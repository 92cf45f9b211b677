"""Runs a process's callbacks, one at a time. No other module calls private parts of rclpy.

rclpy's executors cost more for each message than tracking or planning does. So by default the
main thread waits only for what comes with every frame, other topics are read when they are needed,
and an rclpy executor keeps services and timers on a second thread. Where rclpy lacks the private
calls that this takes, its own executor does everything.
"""

import os
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import cache
from typing import Any

import rclpy
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.executors import ConditionReachedException, Executor, SingleThreadedExecutor
from rclpy.guard_condition import GuardCondition
from rclpy.node import Node

from robosoccer_core.errors import UserError

EXECUTOR_VARIABLE = "ROBOSOCCER_EXECUTOR"
EXECUTORS = WAIT_SET, EVENTS, SINGLE_THREADED = "wait_set", "events", "single_threaded"

_DEFER_DELAY = 0.002  # s for which deferred work waits for another fast message
_POLL_DELAY = 0.008  # s after a frame; polling then does not delay the next one
_SPIN_TIMEOUT = 1.0  # s; with none, the EventsExecutor of rclpy 7.1 from PyPI runs no timer
_FOREVER = -1

MessageInfo = dict[str, Any]  # with `source_timestamp` and `received_timestamp`, in ns


@cache
def executor_kind() -> str:
    """Returns the one of EXECUTORS that this process uses. rclpy must be initialised."""
    kind = os.environ.get(EXECUTOR_VARIABLE, "").strip().lower() or WAIT_SET
    if kind not in EXECUTORS:
        raise UserError(f"{EXECUTOR_VARIABLE} is '{kind}'; use {', '.join(EXECUTORS)}")
    return SINGLE_THREADED if kind == WAIT_SET and not _has_private_api() else kind


def _has_private_api() -> bool:
    try:
        from rclpy.impl.implementation_singleton import rclpy_implementation as private

        _wait_set(1, rclpy.get_default_context()).get_ready_entities("subscription")
        return all(hasattr(private.Subscription, name) for name in ("take_message", "pointer"))
    except (ImportError, AttributeError, TypeError):
        return False


def _wait_set(subscriptions: int, context: rclpy.Context) -> Any:
    from rclpy.impl.implementation_singleton import rclpy_implementation as private

    return private.WaitSet(subscriptions, 1, 0, 0, 0, 0, context.handle)


class _NeverExecuted(ReentrantCallbackGroup):
    def can_execute(self, entity: Any) -> bool:
        return False


class PolledSubscription:
    """A subscription that is read on demand, since waking Python is most of a message's cost.

    On an rclpy executor, `callback` gets each message as it arrives. Without a callback, messages
    wait for `take_all` on any executor. `options` are those of `Node.create_subscription`.
    """

    def __init__(
        self, node: Node, callback: Callable[[Any], None] | None = None, **options: Any
    ) -> None:
        self._callback, self._depth = callback, options["qos_profile"].depth
        self._queue: deque[tuple[Any, MessageInfo]] = deque(maxlen=self._depth)
        self._private = executor_kind() == WAIT_SET
        if self._private:
            options["callback_group"] = _NeverExecuted()
        store = self._store_now if executor_kind() == EVENTS else self._store
        self.subscription = node.create_subscription(callback=callback or store, **options)

    def take_all(self) -> Iterator[tuple[Any, MessageInfo]]:
        """Yields the waiting messages, oldest first."""
        while self._queue:
            yield self._queue.popleft()
        if self._private:
            subscription = self.subscription
            with subscription.handle:
                for _ in range(self._depth):
                    taken = subscription.handle.take_message(
                        subscription.msg_type, subscription.raw
                    )
                    if taken is None:
                        return
                    yield taken

    def poll(self) -> None:
        """Runs the callback on the waiting messages."""
        assert self._callback
        for message, _ in self.take_all():
            self._callback(message)

    def _store(self, message: Any, info: MessageInfo) -> None:
        self._queue.append((message, info))

    def _store_now(self, message: Any) -> None:
        """EventsExecutor passes no message info."""
        now = time.time_ns()
        self._store(message, {"source_timestamp": now, "received_timestamp": now})


def new_executor() -> Executor:
    if executor_kind() != EVENTS:
        return SingleThreadedExecutor()
    try:
        from rclpy.experimental import EventsExecutor
    except ImportError:
        raise UserError(f"this rclpy has no EventsExecutor; unset {EXECUTOR_VARIABLE}") from None
    return EventsExecutor()


def create_trigger(node: Node, callback: Callable[[], None]) -> Callable[[], None]:
    """Returns a function by which any thread has the node's executor run `callback`."""

    def create_task() -> None:  # EventsExecutor has no guard conditions
        while node.executor is None:
            time.sleep(_DEFER_DELAY)
        node.executor.create_task(callback)

    return (
        create_task if executor_kind() == EVENTS else node.create_guard_condition(callback).trigger
    )


def spin_for(executor: Executor, seconds: float) -> None:
    """Lets `seconds` pass, after which the nodes' polled subscriptions are ready to be read."""
    if executor_kind() == WAIT_SET:
        time.sleep(seconds)
        executor.spin_once(0)
        return
    end = time.monotonic() + seconds
    while (left := end - time.monotonic()) > 0:
        executor.spin_once(left)


class Spinner:
    """Spins the executor of some `SettingsNode`s."""

    def __init__(self, executor: Executor) -> None:
        self._executor = executor
        self._nodes = nodes = executor.get_nodes()
        self._fast = [each for node in nodes for each in node.fast_subscriptions]
        self._polls = any(node.polled_subscriptions for node in nodes)
        self._yield_seconds = min(node.yield_seconds for node in nodes)
        self._wake_up = GuardCondition(None, None, executor.context)
        self._callback_lock = threading.Lock()
        self._stopping = False
        self._raised: BaseException | None = None

    def stop(self) -> None:
        """Makes `spin` return. Any thread may call it."""
        self._stopping = True
        self._wake_up.trigger()
        self._executor.wake()

    def spin(self) -> None:
        """Runs callbacks until `stop` is called, or one raises."""
        if executor_kind() != WAIT_SET:
            while not self._stopping:
                self._executor.spin_once(_SPIN_TIMEOUT)
            return
        thread = threading.Thread(target=self._run_executor, daemon=True)
        thread.start()
        try:
            self._run_wait_set()
        finally:
            self.stop()
            thread.join()
        if self._raised:
            raise self._raised

    def _run_wait_set(self) -> None:
        handles = [each.subscription.handle for each in self._fast]
        with ExitStack() as held:
            for handle in (*handles, self._wake_up.handle):
                held.enter_context(handle)
            wait_set, timeout = _wait_set(len(handles), self._executor.context), _FOREVER
            while not self._stopping:
                wait_set.clear_entities()
                wait_set.add_guard_condition(self._wake_up.handle)
                for handle in handles:
                    wait_set.add_subscription(handle)
                wait_set.wait(timeout)
                ready = wait_set.get_ready_entities("subscription")
                if ready and self._yield_seconds:
                    time.sleep(self._yield_seconds)
                with self._callback_lock:
                    self._run_callbacks(ready)
                timeout = self._timeout_ns(was_busy=bool(ready))

    def _timeout_ns(self, was_busy: bool) -> int:
        if any(node.deferred for node in self._nodes):
            return round(_DEFER_DELAY * 1e9)
        return round(_POLL_DELAY * 1e9) if was_busy and self._polls else _FOREVER

    def _run_callbacks(self, ready: list[int]) -> None:
        deferred = []
        for node in self._nodes:
            deferred += node.deferred
            node.deferred.clear()
        for each in self._fast:
            if each.subscription.handle.pointer in ready:
                each.poll()
        for work in deferred:
            work()
        for node in () if ready else self._nodes:
            node.poll()

    def _run_executor(self) -> None:
        def stopping() -> bool:
            return self._stopping

        try:
            while not self._stopping:
                task, _, _ = self._executor.wait_for_ready_callbacks(condition=stopping)
                with self._callback_lock:
                    task()
                task.result()  # raises what the callback raised
        except ConditionReachedException:
            pass
        except BaseException as error:
            self._raised = error
            self.stop()
