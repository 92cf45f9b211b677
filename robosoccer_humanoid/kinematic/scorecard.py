"""A match's figures, from what is true and what the players believe."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from robosoccer_core.identity import Team
from robosoccer_humanoid.kinematic.carpet import Shirt
from robosoccer_humanoid.kinematic.world import KinematicWorld
from robosoccer_humanoid.mind.interface import Belief, Posture, Role, Stage

_MILLIMETRES = 12_000  # the largest error that is told apart


class Scorecard:
    """A robot's error counts whenever it is on its feet and not penalised, lost or not."""

    def __init__(self) -> None:
        self._errors = np.zeros(_MILLIMETRES + 1, int)
        self._attackers: Counter[int] = Counter()

    def mark(self, world: KinematicWorld, beliefs: Mapping[Shirt, Belief]) -> None:
        attackers = {team: 0 for team, _ in beliefs}
        for shirt, belief in beliefs.items():
            if world.referee.game(shirt).penalised:
                continue
            attackers[shirt[0]] += belief.report.role is Role.ATTACKER
            if world.carpet.figures[shirt].posture < Posture.FALLEN:
                error = belief.report.pose.position.distance(world.true_pose(shirt).position)
                self._errors[min(round(1000 * error), _MILLIMETRES)] += 1
        if world.referee.stage is Stage.PLAYING:
            self._attackers.update(attackers.values())

    def figures(self) -> dict[str, Any]:
        below, played = self._errors.cumsum(), self._attackers.total()
        errors = {
            f"p{rank}": int(below.searchsorted(below[-1] * rank / 100)) / 1000
            if below[-1]
            else None
            for rank in (50, 95)
        }
        one_attacker = round(self._attackers[1] / played, 4) if played else None
        return {"localisation_error_m": errors, "one_attacker_share": one_attacker}

    def summary(self, world: KinematicWorld) -> dict[str, Any]:
        score = world.referee.score
        return {
            "score": {"home": score[Team.BLUE], "away": score[Team.YELLOW]},
            **self.figures(),
            "falls": sum(figure.falls for figure in world.carpet.figures.values()),
            "seconds": round(world.time, 1),
        }
