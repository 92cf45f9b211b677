"""Runs a process's callbacks, one at a time.

rclpy's executor builds a wait set of every service and timer anew for each message, which costs
more than tracking or planning does. So what comes with every frame is awaited here, on the main
thread, and the executor keeps the rest on a thread of its own.
"""

import threading
import time
from contextlib import ExitStack

from rclpy.executors import ConditionReachedException, Executor
from rclpy.guard_condition import GuardCondition
from rclpy.impl.implementation_singleton import rclpy_implementation

from robosoccer_core.ros.polling import deliver

_FOREVER = -1
_MOMENT_NS = 2_000_000  # for which chores wait
_LULL_NS = 8_000_000  # after a frame; mailboxes emptied then do not delay the next one


class Spinner:
    def __init__(self, executor: Executor) -> None:
        self._executor = executor
        self._nodes = executor.get_nodes()
        self._express = [each for node in self._nodes for each in node.express]
        self._mailboxes = [each for node in self._nodes for each in node.mailboxes]
        self._gives_way = min(node.yield_seconds for node in self._nodes)
        self._alarm = GuardCondition(None, None, executor.context)
        self._turn = threading.Lock()
        self._stopping = False
        self._raised: BaseException | None = None

    def stop(self) -> None:
        """From any thread."""
        self._stopping = True
        self._alarm.trigger()

    def spin(self) -> None:
        """Until it is stopped, or a callback raises."""
        helper = threading.Thread(target=self._run_executor, daemon=True)
        helper.start()
        try:
            self._run_express()
        finally:
            self._stopping = True
            self._executor.wake()
            helper.join()
        if self._raised:
            raise self._raised

    def _run_express(self) -> None:
        context = self._executor.context.handle
        with ExitStack() as held:
            for entity in (*self._express, self._alarm):
                held.enter_context(entity.handle)
            waiting = rclpy_implementation.WaitSet(len(self._express), 1, 0, 0, 0, 0, context)
            timeout = _FOREVER
            while not self._stopping:
                waiting.clear_entities()
                waiting.add_guard_condition(self._alarm.handle)
                for subscription in self._express:
                    waiting.add_subscription(subscription.handle)
                waiting.wait(timeout)
                ready = waiting.get_ready_entities("subscription")
                if ready and self._gives_way:
                    time.sleep(self._gives_way)
                with self._turn:
                    self._serve(ready)
                timeout = self._longest_wait(was_busy=bool(ready))

    def _longest_wait(self, was_busy: bool) -> int:
        if any(node.chores for node in self._nodes):
            return _MOMENT_NS
        return _LULL_NS if was_busy and self._mailboxes else _FOREVER

    def _serve(self, ready: list[int]) -> None:
        chores = []
        for node in self._nodes:
            chores += node.chores
            node.chores.clear()
        for subscription in self._express:
            if subscription.handle.pointer in ready:
                deliver(subscription)
        for chore in chores:
            chore()
        for subscription in () if ready else self._mailboxes:
            deliver(subscription)

    def _run_executor(self) -> None:
        def stopping() -> bool:
            return self._stopping

        try:
            while not self._stopping:
                task, _, _ = self._executor.wait_for_ready_callbacks(condition=stopping)
                with self._turn:
                    task()
                task.result()  # raises what the callback raised
        except ConditionReachedException:
            pass
        except BaseException as error:
            self._raised = error
            self.stop()
