"""Interrupts a brain that takes too long, so that its planner stops the team."""

import signal
import time
from typing import Any

STEP_LIMIT = 1.0  # s; the robots have long stopped by then, for want of commands

_LOOK_AGAIN = 0.1  # s


class Overtime(SystemExit):
    """No `Exception`, so that a brain's own `except Exception` does not swallow it."""


class TimeLimit:
    """A reusable context for the main thread. It takes over `SIGALRM`.

    It raises `Overtime` after `seconds` of computing, or after `patience` seconds in all. With
    more patience, a busy machine does not fail a sound brain.
    """

    def __init__(self, seconds: float = STEP_LIMIT, patience: float = STEP_LIMIT) -> None:
        self._seconds, self._patience = seconds, patience
        self._began = self._cpu_began = 0.0

    def __enter__(self) -> None:
        self._began, self._cpu_began = time.monotonic(), time.thread_time()
        self._handler = signal.signal(signal.SIGALRM, self._look)
        self._timer = signal.setitimer(signal.ITIMER_REAL, self._seconds, _LOOK_AGAIN)

    def __exit__(self, *_: object) -> None:
        signal.setitimer(signal.ITIMER_REAL, *self._timer)
        signal.signal(signal.SIGALRM, self._handler)

    def _look(self, *_: Any) -> None:
        computed, waited = time.thread_time() - self._cpu_began, time.monotonic() - self._began
        if computed >= self._seconds or waited >= self._patience:
            raise Overtime(f"one step of the brain took over {self._seconds:g} s")
