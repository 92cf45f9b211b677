"""What a brain asks for, and the move that this comes to in one frame."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import NamedTuple, TypeVar

from robosoccer_core.geometry import ZERO, Vec
from robosoccer_planner.view import Player, View

_Self = TypeVar("_Self", bound="Intent")


class Kick(NamedTuple):
    """The motion layer turns the robot, and fires when the ball will go the right way."""

    at: Vec
    speed: float  # m/s
    tolerance: float = 0.05  # rad; a wider one kicks sooner
    run_at: Vec | None = None  # drive this way first, as far as the rules allow, for a faster ball
    first_time: bool = False  # fire now, at a ball that is about to roll past the kicker


class Move(NamedTuple):
    """The motion layer's orders. It keeps them legal and clear of robots and walls."""

    target: Vec
    heading: float | None = None  # None if any will do
    drift: Vec = ZERO  # m/s, of the target itself
    speed: float = float("inf")  # m/s at most
    avoid_ball: bool = False
    catch: bool = False  # open the grabbers, and close them on the ball
    kick: Kick | None = None


class Reason(NamedTuple):
    role: str = ""
    goal: str = ""
    action: str = ""
    failed: tuple[str, ...] = ()
    utilities: tuple[tuple[str, float], ...] = ()


class Intent(ABC):
    """A skill with its arguments. Subclass it to add one."""

    reason = Reason()

    @abstractmethod
    def move(self, me: Player, view: View) -> Move:
        """This frame's part of the skill."""

    def because(
        self: _Self,
        goal: str = "",
        *,
        role: str = "",
        action: str = "",
        failed: Iterable[str] = (),
        utilities: Iterable[tuple[str, float]] = (),
    ) -> _Self:
        """Adds to the reason that is published with the decision."""
        old = self.reason
        self.reason = Reason(
            role or old.role,
            goal or old.goal,
            action or old.action,
            tuple(failed) or old.failed,
            tuple(utilities) or old.utilities,
        )
        return self
