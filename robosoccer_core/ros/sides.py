"""Colour and side are parameters of the referee alone, so the nodes cannot disagree on them."""

from robosoccer_core.ros import topics
from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.settings.game import Sides


def follow_sides(node: SettingsNode) -> None:
    """Keep the node's settings to what the referee announces, and `reconfigure` it on a change."""

    def follow(sides: Sides) -> None:
        before = node.settings
        if sides == before.teams.sides:
            return
        changed = before.changed({"teams.side": sides.side})
        same_colour = sides.colour is before.teams.colour
        node.settings = changed if same_colour else changed.with_colour(sides.colour)
        node.reconfigure(before)

    node.subscribe(topics.SIDES, follow)
