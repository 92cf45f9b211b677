"""Follows the home team's colour and side. The referee alone sets them, so all nodes agree."""

from robosoccer_core.ros import topics
from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.settings.game import Sides


def follow_sides(node: SettingsNode) -> None:
    """Updates the node's settings from the referee's announcements, and calls `reconfigure`."""

    def follow(sides: Sides) -> None:
        before = node.settings
        if sides == before.teams.sides:
            return
        changed = before.changed({"teams.side": sides.side})
        same_colour = sides.colour is before.teams.colour
        node.settings = changed if same_colour else changed.with_colour(sides.colour)
        node.reconfigure(before)

    node.subscribe(topics.SIDES, follow)
