"""Starts, spins and ends the nodes of one process."""

import gc
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress

import rclpy
from rclpy.executors import Executor
from rclpy.signals import SignalHandlerOptions

from robosoccer_core.ros.executor import Spinner, new_executor
from robosoccer_core.ros.node import SettingsNode

_GRACE = 4.0  # s that a process may take to end, once told to


class Finished(Exception):  # noqa: N818
    """Raised by a node whose work is done, to end its process."""


@contextmanager
def running(
    create: Callable[[], Sequence[SettingsNode]], arguments: Sequence[str]
) -> Iterator[Executor]:
    """Yields an executor with the nodes that `create` makes, and closes them afterwards."""
    # ROS's own signal handlers would shut it down before the bridge could say that it has stopped.
    rclpy.init(args=list(arguments), signal_handler_options=SignalHandlerOptions.NO)
    with ExitStack() as stack:
        stack.callback(rclpy.shutdown)
        executor = new_executor()
        for node in create():
            stack.callback(node.destroy_node)
            stack.callback(node.close)
            executor.add_node(node)
        yield executor


def spin(
    create: Callable[[], Sequence[SettingsNode]],
    arguments: Sequence[str],
    endings: set[signal.Signals],
) -> None:
    """Run nodes until one has finished or a signal arrives. `endings` must already be blocked."""

    def await_signal() -> None:
        # A handler would not run while the main thread waits inside DDS.
        signal.sigwait(endings)
        told.set()
        for spinner in spinners:
            spinner.stop()
        time.sleep(_GRACE)
        os._exit(1)

    told = threading.Event()
    spinners: list[Spinner] = []
    threading.Thread(target=await_signal, daemon=True).start()
    with running(create, arguments) as executor, suppress(Finished):
        spinners.append(Spinner(executor))
        gc.freeze()  # so that no collection walks everything that has been imported
        gc.enable()
        try:
            if not told.is_set():
                spinners[0].spin()
        finally:
            spinners.clear()
