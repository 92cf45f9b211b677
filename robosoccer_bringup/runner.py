"""Starts a graph where `ros2 launch` is not installed, keeps it alive, and ends it in order."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from typing import IO, Any

from robosoccer_bringup import executables
from robosoccer_bringup.executables import STOP_SIGNALS, SUPERVISOR
from robosoccer_bringup.graph import Graph, Process, ProcessRun

_STOPPED_FIRST = "bridge"  # it stops the robots, and simulated ones must still be there to answer
_STOP_TIMEOUT = 5.0  # s for a process to end before it is killed
_WATCH_PERIOD = 0.05  # s
_RESTART_INTERVAL = 1.0  # s between starts of one process
_LOG_FORMAT = {
    "RCUTILS_CONSOLE_OUTPUT_FORMAT": "[{name}] {message}",
    "RCUTILS_COLORIZED_OUTPUT": "0",
}


class _Child:
    def __init__(
        self, process: Process, environment: dict[str, str], log: Callable[[str], None]
    ) -> None:
        self.process = process
        self.runs: list[ProcessRun] = []
        self._environment, self._log = environment, log
        self.start()

    def start(self) -> None:
        self.started_at = time.monotonic()
        self.handle = subprocess.Popen(
            _command(self.process),
            env=self._environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            start_new_session=True,  # so that Ctrl-C reaches the runner alone
        )
        self._reader = threading.Thread(target=self._relay, args=(self.handle.stdout,), daemon=True)
        self._reader.start()

    def wait(self, deadline: float) -> None:
        try:
            self.handle.wait(max(0.0, deadline - time.monotonic()))
        except subprocess.TimeoutExpired:
            self.handle.kill()
            self.handle.wait()
        self._reader.join(1.0)

    def _relay(self, output: IO[str]) -> None:
        with output:
            for line in output:
                self._log(line.rstrip())


class Runner:
    """Supervises a graph. Enter it on the main thread, and call `watch` until that is False."""

    def __init__(self, graph: Graph, log: Callable[[str], None]) -> None:
        self.exit_code = 0
        self._graph, self._log = graph, log
        self._children: list[_Child] = []
        self._interrupted = False

    def __enter__(self) -> "Runner":
        self._handlers = {ending: signal.signal(ending, self._interrupt) for ending in STOP_SIGNALS}
        # The runner's own nodes must join the domain too.
        os.environ.update(self._graph.environment)
        environment = _LOG_FORMAT | dict(os.environ) | {SUPERVISOR: str(os.getpid())}
        for process in self._graph.processes:
            own = environment | self._graph.environment_of(process)
            self._children.append(_Child(process, own, self._log))
        return self

    def __exit__(self, *_: object) -> None:
        self.stop_robots()
        self._end(self._children)
        self._graph.close()
        for ending, handler in self._handlers.items():
            signal.signal(ending, handler)

    @property
    def pids(self) -> dict[str, int]:
        return {child.process.name: child.handle.pid for child in self._children}

    def stop_robots(self) -> None:
        self.end(_STOPPED_FIRST)

    def end(self, name: str) -> None:
        """Ends one process ahead of the rest. Do not call `watch` after that."""
        self._end([child for child in self._children if child.process.name == name])

    def watch(self) -> bool:
        """Restarts the processes that have died. Returns False once the graph should end."""
        for child in self._children:
            code = child.handle.poll()
            if code is None:
                continue
            run = ProcessRun(time.monotonic() - child.started_at, code)
            if child.process.should_end_graph([*child.runs, run]):
                self.exit_code = code if code >= 0 else 1
                return False
            if run.seconds >= _RESTART_INTERVAL:
                cause = f"exit code {code}" if code >= 0 else signal.Signals(-code).name
                self._log(f"{child.process.name} ended with {cause}; starting it again")
                child.runs.append(run)
                child.start()
        return not self._interrupted

    def _interrupt(self, *_: object) -> None:
        self._interrupted = True

    def _end(self, children: list[_Child]) -> None:
        for child in children:
            child.handle.send_signal(signal.SIGINT)
            child.handle.send_signal(signal.SIGCONT)
        deadline = time.monotonic() + _STOP_TIMEOUT
        for child in children:
            child.wait(deadline)


def run_to_end(graph: Graph, log: Callable[[str], None]) -> tuple[int, dict[str, Any] | None]:
    """Runs a graph that its first process ends. Returns the exit code and that one's summary."""
    with Runner(graph, log) as runner:
        while runner.watch():
            time.sleep(_WATCH_PERIOD)
        runner.end(graph.processes[0].name)
        file = graph.summary_file
        return runner.exit_code, json.loads(file.read_text()) if file.exists() else None


def _command(process: Process) -> list[str]:
    # Run by its path, since -m would let a file in the working folder shadow a module.
    command = [sys.executable, executables.__file__, process.executable, "--ros-args"]
    if process.node_name:
        command += ["-r", f"__node:={process.node_name}"]
    for name, value in process.parameters.items():
        command += ["-p", f"{name}:={json.dumps(value, ensure_ascii=False)}"]
    return command
