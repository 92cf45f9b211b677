"""Where a match's time and memory go."""

import os
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from robosoccer_core.frame_stats import Histogram

_TICKS = os.sysconf("SC_CLK_TCK")
_MAX_PENDING = 200  # frames whose messages are awaited


def seconds_since_launch() -> float:
    """Returns the seconds since this process was started, Python's own start included.

    `./run` installs in this same process, and says when it was done, so that is not counted.
    """
    began = int(_stat(os.getpid())[19]) / _TICKS
    set_up = float(os.environ.get("ROBOSOCCER_SET_UP_AT") or 0)
    return time.clock_gettime(time.CLOCK_BOOTTIME) - max(began, set_up)


def cpu_ticks() -> tuple[int, int]:
    """Returns the clock ticks that this machine has used, and those stolen by its hypervisor."""
    user, nice, system, _, _, irq, softirq, steal = map(
        int, Path("/proc/stat").read_text().split()[1:9]
    )
    return user + nice + system + irq + softirq, steal


class Usage(NamedTuple):
    at: float
    cpu: float  # s
    memory: float  # MB that are its own, so not libraries or DDS's shared segments


def usages(pids: Mapping[str, int]) -> dict[str, Usage]:
    found = {}
    for name, pid in pids.items():
        try:
            fields, status = _stat(pid), Path(f"/proc/{pid}/status").read_text()
            kilobytes = int(status.partition("RssAnon:")[2].split()[0])
        except (OSError, IndexError):
            continue  # it is being restarted
        cpu = (int(fields[11]) + int(fields[12])) / _TICKS
        found[name] = Usage(time.monotonic(), cpu, kilobytes / 1024)
    return found


def usage_between(before: Mapping[str, Usage], after: Mapping[str, Usage]) -> dict[str, Any]:
    return {
        name: {
            "cpu_percent": round(100 * (now.cpu - then.cpu) / (now.at - then.at), 1),
            "memory_mb": round(now.memory, 1),
            "memory_growth_mb": round(now.memory - then.memory, 1),
        }
        for name, now in after.items()
        if (then := before.get(name))
    }


class Stages:
    """Times each stage of a frame, from the previous stage's output to its own."""

    NAMES = ("detector", "world", "planner", "bridge")

    def __init__(self) -> None:
        self._times = {name: Histogram() for name in self.NAMES}
        self._pending: dict[tuple[float, str], dict[str, float]] = {}

    def add(self, stamp: float, team: str, stage: str, done_at: float) -> None:
        """Notes when a stage finished a frame, in s. Add a shared stage once for each team."""
        done = self._pending.setdefault((stamp, team), {})
        done[stage] = done_at
        if len(done) == len(self.NAMES):
            del self._pending[stamp, team]
            for name in self.NAMES:
                self._times[name].add(done[name] - stamp)
                stamp = done[name]
        elif len(self._pending) > _MAX_PENDING:
            del self._pending[next(iter(self._pending))]

    def summary(self) -> dict[str, Any]:
        return {name: times.summary() for name, times in self._times.items()}


def _stat(pid: int) -> list[str]:
    return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].split()
