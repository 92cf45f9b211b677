"""Goals as tables of actions and preconditions, and the choice between goals by utility."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from robosoccer_core.identity import RobotId
from robosoccer_planner.intent import Intent
from robosoccer_planner.skills.off_ball import Stop
from robosoccer_planner.view import Player, View


class Precondition(NamedTuple):
    name: str
    holds: Callable[[Player, View], bool]


def precondition(test: Callable[[Player, View], bool]) -> Precondition:
    """A decorator that names a precondition after its function: `has_ball` is "has ball"."""
    return Precondition(test.__name__.strip("_").replace("_", " "), test)


class Action:
    """One row of a goal: what to do, if every precondition holds."""

    def __init__(
        self, name: str, intent: Callable[[Player, View], Intent], *preconditions: Precondition
    ) -> None:
        self.name = name
        self.intent = intent
        self.preconditions = preconditions

    def obstacle(self, me: Player, view: View) -> str | None:
        """The first precondition that fails. Later ones are not tested, so put cheap ones first."""
        for name, holds in self.preconditions:
            if not holds(me, view):
                return name
        return None


class Goal:
    """Actions, best first."""

    def __init__(self, name: str, *actions: Action) -> None:
        self.name = name
        self.actions = actions

    def pursue(self, me: Player, view: View) -> Intent:
        """The first action that is possible, with the reasons against those above it."""
        failed: list[str] = []
        for action in self.actions:
            obstacle = action.obstacle(me, view)
            if obstacle is None:
                return action.intent(me, view).because(self.name, action=action.name, failed=failed)
            failed.append(f"{action.name}: {obstacle}")
        return Stop().because(self.name, failed=failed)


class Chooser:
    """Picks each robot's most useful goal, and keeps to it until another is clearly better."""

    def __init__(self) -> None:
        self._current: dict[RobotId, Goal] = {}

    def pursue(self, me: Player, view: View, utilities: Mapping[Goal, float]) -> Intent:
        """Goals with no utility, and those in `planner.disallowed`, are never chosen."""
        settings = view.settings.planner
        weighed = utilities
        if settings.disallowed:
            barred = {name.strip().casefold() for name in settings.disallowed}
            weighed = {
                goal: 0.0 if goal.name.casefold() in barred else utility
                for goal, utility in utilities.items()
            }
        shown = [(goal.name, utility) for goal, utility in weighed.items()]
        current = self._current.pop(me.id, None)
        best, most = None, 0.0
        for goal, utility in weighed.items():
            worth = utility + settings.hysteresis if goal is current else utility
            if utility > 0 and worth > most:
                best, most = goal, worth
        if best is None:
            return Stop().because("no goal is useful", utilities=shown)
        self._current[me.id] = best
        return best.pursue(me, view).because(utilities=shown)
