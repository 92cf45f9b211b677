"""The interface of a rule, and how a game's rules are loaded."""

import pkgutil
from abc import ABC, abstractmethod
from typing import NamedTuple

from robosoccer_core.errors import UserError
from robosoccer_core.game import GameState
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import Team
from robosoccer_core.settings import Settings
from robosoccer_core.world import World
from robosoccer_world.events import EventKind
from robosoccer_world.referee.play import Play


class Call(NamedTuple):
    """Why play stops, and how it restarts."""

    kind: EventKind
    team: Team | None  # that scored or fouled
    reason: str
    awarded: Team  # takes the restart
    penalty: bool = False  # or else a kick-off
    spot: Vec | None = None  # m, for the ball, if not the usual one; it is moved inside the walls

    @classmethod
    def foul(cls, team: Team, reason: str, penalty: bool = False) -> "Call":
        return cls(EventKind.FOUL, team, reason, team.opponent, penalty)


class Rule(ABC):
    """Watches open play. The referee makes a new one at each restart, and after a gap in frames."""

    is_foul = False
    """A foul is checked only if `rules.calls_fouls`, and never while the ball is in a goal."""

    def __init__(self, play: Play) -> None:
        self.play, self.settings = play, play.settings

    @abstractmethod
    def check(self, world: World, state: GameState) -> Call | None:
        """Returns a call if this frame stops play."""


def load_rules(settings: Settings) -> list[type[Rule]]:
    """Returns the game's rules that apply with these settings, in order of precedence."""
    rules = []
    for name in settings.pitch.game.rules:
        described = f"the rule {name} of the game {settings.game}"
        try:
            rule = pkgutil.resolve_name(name)
        except Exception as error:
            raise UserError(f"{described} cannot be loaded: {error}") from error
        if not (isinstance(rule, type) and issubclass(rule, Rule)) or rule.__abstractmethods__:
            raise UserError(f"{described} must subclass robosoccer_world.referee.Rule, with check")
        rules.append(rule)
    return [rule for rule in rules if settings.rules.calls_fouls or not rule.is_foul]
