"""Two a side, on grey carpet with white tape."""

from robosoccer_core.games import Dimensions, Game, Line, closed
from robosoccer_core.geometry import Vec
from robosoccer_core.resources import share_directory


class TwoASide(Game):
    preset = share_directory() / "config" / "2v2.yaml"
    first_opponent = "utility"  # two `default` brains can hold each other for minutes

    def painted_lines(self, pitch: Dimensions) -> list[Line]:
        """Adds a line from goal to goal, and tapes all four sides of each defence area."""
        boundary, halfway, *areas = super().painted_lines(pitch)
        goal_to_goal = [Vec(-pitch.length / 2, 0), Vec(pitch.length / 2, 0)]
        return [boundary, halfway, goal_to_goal, *map(closed, areas)]
