"""A match's metrics, from the ground truth and the players' estimates."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from robosoccer_core.identity import RobotId, Team
from robosoccer_humanoid.cognition.interface import Belief, Posture, Role, Stage
from robosoccer_humanoid.kinematic.world import KinematicWorld

_MAX_ERROR = 12_000  # mm, the histogram's last bin


class Scorecard:
    """Collects the errors of robots that are upright and not penalised, and counts attackers."""

    def __init__(self) -> None:
        self._errors = np.zeros(_MAX_ERROR + 1, int)
        self._attackers: Counter[int] = Counter()

    def update(self, world: KinematicWorld, beliefs: Mapping[RobotId, Belief]) -> None:
        attackers = {team: 0 for team, _ in beliefs}
        for robot, belief in beliefs.items():
            if world.referee.game(robot).penalised:
                continue
            attackers[robot.team] += belief.report.role is Role.ATTACKER
            if world.physics.bodies[robot].posture < Posture.FALLEN:
                error = belief.report.pose.position.distance(world.true_pose(robot).position)
                self._errors[min(round(1000 * error), _MAX_ERROR)] += 1
        if world.referee.stage is Stage.PLAYING:
            self._attackers.update(attackers.values())

    def metrics(self) -> dict[str, Any]:
        below, played = self._errors.cumsum(), self._attackers.total()
        ranks = {f"p{rank}": below.searchsorted(below[-1] * rank / 100) for rank in (50, 95)}
        errors = {name: int(mm) / 1000 if below[-1] else None for name, mm in ranks.items()}
        one_attacker = round(self._attackers[1] / played, 4) if played else None
        return {"localisation_error_m": errors, "one_attacker_share": one_attacker}

    def summary(self, world: KinematicWorld) -> dict[str, Any]:
        score = world.referee.score
        return {
            "score": {"home": score[Team.BLUE], "away": score[Team.YELLOW]},
            **self.metrics(),
            "falls": sum(body.falls for body in world.physics.bodies.values()),
            "seconds": round(world.time, 1),
        }
