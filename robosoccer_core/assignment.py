"""Assigns roles to players, the most important role first."""

from collections.abc import Callable, Iterable
from typing import TypeVar

Player = TypeVar("Player")
Role = TypeVar("Role")


def assign_in_order(
    roles: Iterable[Role], players: Iterable[Player], cost: Callable[[Player, Role], float]
) -> list[tuple[Player, Role]]:
    """Gives each role to the cheapest player that is still free, and in a tie to the earlier."""
    free, assigned = list(players), []
    for role in roles:
        if free:
            costs = [cost(player, role) for player in free] if free[1:] else [0.0]
            assigned.append((free.pop(costs.index(min(costs))), role))
    return assigned
