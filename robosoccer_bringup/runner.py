"""Starts a graph where `ros2 launch` is not installed, keeps it alive, and ends it in order."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from types import TracebackType

from robosoccer_bringup import executables
from robosoccer_bringup.executables import SUPERVISOR
from robosoccer_bringup.graph import Graph, Life, Process

_FIRST_TO_END = "bridge"  # it stops the robots, and simulated ones must still be there to answer
_PATIENCE = 5.0  # s for a process to end before it is killed
_SHORTEST_LIFE = 1.0  # s between starts of one process
_LOG_FORMAT = {
    "RCUTILS_CONSOLE_OUTPUT_FORMAT": "[{name}] {message}",
    "RCUTILS_COLORIZED_OUTPUT": "0",
}
_ENDINGS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


class _Child:
    def __init__(
        self, process: Process, environment: dict[str, str], log: Callable[[str], None]
    ) -> None:
        self.process = process
        self.lives: list[Life] = []
        self._environment, self._log = environment, log
        self.start()

    def start(self) -> None:
        self.started_at = time.monotonic()
        self.handle = subprocess.Popen(
            node_command(self.process),
            env=self._environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            start_new_session=True,  # so that Ctrl-C reaches the runner alone
        )
        self._reader = threading.Thread(target=self._pass_on, args=(self.handle,), daemon=True)
        self._reader.start()

    def interrupt(self) -> None:
        self.handle.send_signal(signal.SIGINT)
        self.handle.send_signal(signal.SIGCONT)

    def await_end(self, deadline: float) -> None:
        try:
            self.handle.wait(max(0.0, deadline - time.monotonic()))
        except subprocess.TimeoutExpired:
            self.handle.kill()
            self.handle.wait()
        self._reader.join(1.0)

    def _pass_on(self, handle: "subprocess.Popen[str]") -> None:
        assert handle.stdout
        with handle.stdout as lines:
            for line in lines:
                self._log(line.rstrip())


class Runner:
    """Use as a context manager on the main thread, and call `watch` often until it says no."""

    def __init__(self, graph: Graph, log: Callable[[str], None]) -> None:
        self.exit_code = 0
        self._graph, self._log = graph, log
        self._children: list[_Child] = []
        self._interrupted = False

    def __enter__(self) -> "Runner":
        self._handlers = {ending: signal.signal(ending, self._interrupt) for ending in _ENDINGS}
        # The runner's own nodes must join the domain too.
        os.environ.update(self._graph.environment)
        environment = _LOG_FORMAT | dict(os.environ) | {SUPERVISOR: str(os.getpid())}
        for process in self._graph.processes:
            own = environment | self._graph.environment_of(process)
            self._children.append(_Child(process, own, self._log))
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.stop_robots()
        self._end(self._children)
        self._graph.close()
        for ending, handler in self._handlers.items():
            signal.signal(ending, handler)

    @property
    def pids(self) -> dict[str, int]:
        return {child.process.name: child.handle.pid for child in self._children}

    def stop_robots(self) -> None:
        self.end(_FIRST_TO_END)

    def end(self, name: str) -> None:
        """End one process ahead of the rest. Do not `watch` after that."""
        self._end([child for child in self._children if child.process.name == name])

    def watch(self) -> bool:
        """Restart whatever has died. False once the graph should end."""
        for child in self._children:
            code = child.handle.poll()
            if code is None:
                continue
            life = Life(time.monotonic() - child.started_at, code)
            if child.process.is_over([*child.lives, life]):
                self.exit_code = code if code >= 0 else 1
                return False
            if life.seconds >= _SHORTEST_LIFE:
                self._log(f"{child.process.name} ended with {_cause(code)}; starting it again")
                child.lives.append(life)
                child.start()
        return not self._interrupted

    def _interrupt(self, *_: object) -> None:
        self._interrupted = True

    def _end(self, children: list[_Child]) -> None:
        for child in children:
            child.interrupt()
        deadline = time.monotonic() + _PATIENCE
        for child in children:
            child.await_end(deadline)


def node_command(process: Process) -> list[str]:
    # Run by its path, since -m would let a file in the working folder shadow a module.
    command = [sys.executable, executables.__file__, process.executable, "--ros-args"]
    if process.node_name:
        command += ["-r", f"__node:={process.node_name}"]
    for name, value in process.parameters.items():
        command += ["-p", f"{name}:={json.dumps(value, ensure_ascii=False)}"]
    return command


def _cause(code: int) -> str:
    return f"exit code {code}" if code >= 0 else signal.Signals(-code).name
