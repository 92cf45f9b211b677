"""Goals as tables of actions and preconditions, and the choice between goals by utility."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from robosoccer_core.aliases import alias_members
from robosoccer_core.identity import RobotId
from robosoccer_planner.intent import Intent
from robosoccer_planner.skills import Stop
from robosoccer_planner.view import Player, View


class Precondition(NamedTuple):
    name: str
    holds: Callable[[Player, View], bool]


def precondition(test: Callable[[Player, View], bool]) -> Precondition:
    """Makes a function a precondition that is named after it: `has_ball` is "has ball"."""
    return Precondition(test.__name__.strip("_").replace("_", " "), test)


@alias_members(obstacle="failed_precondition")
class Action:
    """One row of a goal: what to do, if every precondition holds."""

    def __init__(
        self, name: str, intent: Callable[[Player, View], Intent], *preconditions: Precondition
    ) -> None:
        self.name = name
        self.intent = intent
        self.preconditions = preconditions

    def failed_precondition(self, me: Player, view: View) -> str | None:
        """Returns the first that fails, or None. The rest are skipped, so put cheap ones first."""
        for name, holds in self.preconditions:
            if not holds(me, view):
                return name
        return None


class Goal:
    """A named list of actions, best first."""

    def __init__(self, name: str, *actions: Action) -> None:
        self.name = name
        self.actions = actions

    def pursue(self, me: Player, view: View) -> Intent:
        """Returns the first possible action's intent, with the reasons against those above it."""
        failed: list[str] = []
        for action in self.actions:
            unmet = action.failed_precondition(me, view)
            if unmet is None:
                return action.intent(me, view).because(self.name, action=action.name, failed=failed)
            failed.append(f"{action.name}: {unmet}")
        return Stop().because(self.name, failed=failed)


class Chooser:
    """Picks each robot's most useful goal, and keeps to it until another is clearly better."""

    def __init__(self) -> None:
        self._current: dict[RobotId, Goal] = {}

    def pursue(self, me: Player, view: View, utilities: Mapping[Goal, float]) -> Intent:
        """Returns the best goal's intent. One with no utility, or disallowed, is never chosen."""
        settings, weighed = view.settings.planner, utilities
        if settings.disallowed:
            weighed = {g: u if settings.allows(g.name) else 0.0 for g, u in utilities.items()}
        shown = [(goal.name, utility) for goal, utility in weighed.items()]
        current = self._current.pop(me.id, None)
        best, most = None, 0.0
        for goal, utility in weighed.items():
            score = utility + settings.hysteresis if goal is current else utility
            if utility > 0 and score > most:
                best, most = goal, score
        if best is None:
            return Stop().because("no goal is useful", utilities=shown)
        self._current[me.id] = best
        return best.pursue(me, view).because(utilities=shown)
