"""What a replay gave, and where its decisions differ from the recorded ones."""

import hashlib
import json
from collections.abc import Iterable
from typing import Any

from robosoccer_core.commands import Command
from robosoccer_core.decision import Decision
from robosoccer_core.detections import Detections
from robosoccer_core.identity import RobotId
from robosoccer_core.world import World

MAX_DIFFERENCES = 200
"""How many are listed. All are counted."""


class Summary:
    def __init__(self) -> None:
        self.differences: list[dict[str, Any]] = []
        """The frames at which a robot's decision began to differ."""
        self._counts = dict.fromkeys(
            ("frames", "frames_with_ball", "frames_with_robots", "commands"), 0
        )
        self._compared = self._different = 0
        self._differing: set[RobotId] = set()
        self._digest = hashlib.sha256()

    def add_frame(self, seen: Detections | World, commands: list[Command]) -> None:
        self._counts["frames"] += 1
        self._counts["frames_with_ball"] += seen.ball is not None
        self._counts["frames_with_robots"] += bool(seen.robots)
        self._counts["commands"] += len(commands)
        self._digest.update(json.dumps(commands).encode())

    def compare(
        self, position: float, recorded: Iterable[Decision], today: Iterable[Decision]
    ) -> str:
        """Records the differences at one frame, and returns them as text."""
        then = {decision.id: _label(decision) for decision in recorded}
        pairs = {each.id: (then[each.id], _label(each)) for each in today if each.id in then}
        differing = {robot: pair for robot, pair in pairs.items() if pair[0] != pair[1]}
        self._compared += len(pairs)
        self._different += len(differing)
        lines = []
        for robot, (was, now) in differing.items():
            entry = {"seconds": round(position, 2), "robot": str(robot), "was": was, "now": now}
            lines.append(describe(entry))
            if robot not in self._differing and len(self.differences) < MAX_DIFFERENCES:
                self.differences.append(entry)
        self._differing = set(differing)
        return "\n".join(lines)

    def as_json(self) -> dict[str, Any]:
        return {
            **self._counts,
            "commands_sha256": self._digest.hexdigest(),
            "decisions_compared": self._compared,
            "decisions_different": self._different,
            "differences": self.differences,
        }


def describe(difference: dict[str, Any]) -> str:
    return "{robot} was {was}, and is now {now}".format(**difference)


def _label(decision: Decision) -> str:
    return " > ".join(filter(None, (decision.role, decision.goal, decision.action)))
