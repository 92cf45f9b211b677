"""What a brain returns, an `Intent`, and what that asks of the motion layer, a `Move`."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import NamedTuple, TypeVar

from robosoccer_core.geometry import ZERO, Vec
from robosoccer_planner.view import Player, View

_Self = TypeVar("_Self", bound="Intent")


class Kick(NamedTuple):
    """A kick at a point. The motion layer turns the robot, and fires once it is aimed."""

    at: Vec  # m
    speed: float  # m/s
    tolerance: float = 0.05  # rad; a wider one kicks sooner
    run_at: Vec | None = None  # drive this way first, as far as the rules allow, for a faster ball
    first_time: bool = False  # fire now, at a ball that is about to roll past the kicker


class Move(NamedTuple):
    """One frame's target. The motion layer keeps it legal, and clear of robots and walls."""

    target: Vec  # m
    heading: float | None = None  # rad; None if any will do
    drift: Vec = ZERO  # m/s, of the target itself
    speed: float = float("inf")  # m/s at most
    avoid_ball: bool = False  # treat the ball as an obstacle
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
        """Returns this frame's move."""

    def because(
        self: _Self,
        goal: str = "",
        *,
        role: str = "",
        action: str = "",
        failed: Iterable[str] = (),
        utilities: Iterable[tuple[str, float]] = (),
    ) -> _Self:
        """Adds to the reason that is published with the decision, and returns the intent."""
        old = self.reason
        self.reason = Reason(
            role or old.role,
            goal or old.goal,
            action or old.action,
            tuple(failed) or old.failed,
            tuple(utilities) or old.utilities,
        )
        return self
