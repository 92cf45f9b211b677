"""Interrupts a brain that takes too long, so that its planner stops the team."""

import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager

STEP_LIMIT = 1.0  # s; the robots have long stopped by then, for want of commands
LOAD_LIMIT = 30.0  # s for a brain's imports and its constructor

_LOOK_EVERY = 0.05  # s


class Overtime(SystemExit):
    """No `Exception`, so that a brain's own `except Exception` does not swallow it."""


class TimeLimit:
    """Within `watching()`, each `with limit:` block is a step, which may end in `Overtime`.

    That takes `seconds` of computing, or `patience` seconds in all. With more patience, a busy
    machine does not fail a sound brain.
    """

    def __init__(self, seconds: float = STEP_LIMIT, patience: float = STEP_LIMIT) -> None:
        self._seconds, self._patience = seconds, patience
        self._in_step = False
        self._first_seen: tuple[float, float] | None = None  # so that a step asks no clock

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Borrows `SIGALRM`, so it needs the main thread."""
        handler = signal.signal(signal.SIGALRM, self._look)
        timer = signal.setitimer(signal.ITIMER_REAL, _LOOK_EVERY, _LOOK_EVERY)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, *timer)
            signal.signal(signal.SIGALRM, handler)

    def __enter__(self) -> None:
        self._first_seen, self._in_step = None, True

    def __exit__(self, *_: object) -> None:
        self._in_step = False

    def _look(self, *_: object) -> None:
        if not self._in_step:
            return
        cpu, wall = time.thread_time(), time.monotonic()
        first_cpu, first_wall = self._first_seen = self._first_seen or (cpu, wall)
        if cpu - first_cpu >= self._seconds or wall - first_wall >= self._patience:
            self._first_seen = None  # the planner needs a moment to note the traceback
            raise Overtime(f"one step of the brain took over {self._seconds:g} s")
