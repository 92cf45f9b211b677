"""Interrupts a brain that takes too long, so that its planner stops the team."""

import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager

STEP_LIMIT = 1.0  # s; the robots have long stopped by then, for want of commands
LOAD_LIMIT = 30.0  # s for a brain's imports and its constructor

_POLL_PERIOD = 0.05  # s


class TimeLimitExceeded(SystemExit):
    """Raised in a step that overruns. A brain's own `except Exception` does not catch it."""


class TimeLimit:
    """Within `watching()`, limits each `with limit:` block, or step, to `seconds` of CPU time.

    `patience` limits its wall time. With more of that, a busy machine does not fail a sound brain.
    """

    def __init__(self, seconds: float = STEP_LIMIT, patience: float = STEP_LIMIT) -> None:
        self._seconds, self._patience = seconds, patience
        self._in_step = False
        self._first_seen: tuple[float, float] | None = None  # so that a step asks no clock

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Checks the steps from a `SIGALRM` timer, so it needs the main thread."""
        handler = signal.signal(signal.SIGALRM, self._check)
        timer = signal.setitimer(signal.ITIMER_REAL, _POLL_PERIOD, _POLL_PERIOD)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, *timer)
            signal.signal(signal.SIGALRM, handler)

    def __enter__(self) -> None:
        self._first_seen, self._in_step = None, True

    def __exit__(self, *_: object) -> None:
        self._in_step = False

    def _check(self, *_: object) -> None:
        if not self._in_step:
            return
        cpu, wall = time.thread_time(), time.monotonic()
        first_cpu, first_wall = self._first_seen = self._first_seen or (cpu, wall)
        if cpu - first_cpu >= self._seconds or wall - first_wall >= self._patience:
            self._first_seen = None  # the planner needs a moment to note the traceback
            raise TimeLimitExceeded(f"one step of the brain took over {self._seconds:g} s")
