"""How the planner drives, whichever brain plays."""

from robosoccer_core.settings.section import Section, setting


class Planning(Section):
    disallowed: tuple[str, ...] = setting(
        (), "Names of goals or strategies that no brain may choose", live=True
    )
    hysteresis: float = setting(
        0.1, "Utility that a new goal needs over the current one", 0.0, 1.0, live=True
    )
    speed_limit: float = setting(2.0, "No robot is asked to go faster, m/s", 0.05, 4.0, live=True)
    clearance: float = setting(
        0.03, "Room to leave between two robots' bodies, m", 0.0, 0.3, live=True
    )
    unseen_after: float = setting(
        0.2, "A robot unseen for this long stands still, s", 0.05, 2.0, live=True
    )

    def allows(self, goal: str) -> bool:
        """Whether a goal or strategy of that name may be chosen. Case does not matter."""
        return all(name.strip().casefold() != goal.casefold() for name in self.disallowed)
