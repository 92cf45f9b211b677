"""The interface between a team's tactics and everything else."""

from abc import ABC, abstractmethod

from robosoccer_core.identity import RobotId
from robosoccer_planner.intent import Intent
from robosoccer_planner.view import Player, View


class Brain(ABC):
    """Decides open play. It is built with no arguments, and anew if time runs backwards."""

    plays_set_pieces = True
    """Whether the planner takes kick-offs and penalties, and keeps goal in them, for this brain."""

    def prepare(self, view: View) -> None:  # noqa: B027
        """Runs once a frame, before `decide`. Work out here what the whole team shares."""

    @abstractmethod
    def decide(self, me: Player, view: View) -> Intent:
        """Returns what `me` should do now. Runs once a frame for each of `view.us`."""

    def potential(self, robot: RobotId, columns: int, rows: int) -> list[list[float]] | None:
        """Returns the potential field behind `robot`'s last decision, or None if there is none.

        Equal cells cover the pitch as the brain sees it: rows from -y, each of cells from -x.
        """
        return None
