"""The pitch, the ball, the rules and who plays."""

from functools import cached_property
from typing import Any, Literal, NamedTuple

from pydantic import model_validator

from robosoccer_core.games import DEFAULT_GAME, Game, load_game
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import Team
from robosoccer_core.settings.section import Section, setting
from robosoccer_core.walls import TOLERANCE, Wall, walls_of


class Pitch(Section):
    """The pitch's size. `Settings` binds it to the game, which gives it its outline."""

    _game: str = DEFAULT_GAME

    length: float = setting(3.0, "Goal line to goal line, m", 1.0, 12.0)
    width: float = setting(2.2, "Side wall to side wall, m", 0.8, 9.0)
    goal_width: float = setting(0.6, "Post to post, m", 0.2, 3.0)
    goal_depth: float = setting(0.1, "Goal line to the back of the goal, m", 0.06, 1.0)
    defence_width: float = setting(1.25, "Defence area along the goal line, m; 0 for none", 0, 9)
    defence_depth: float = setting(0.75, "Defence area out from the goal line, m", 0.0, 3.0)
    penalty_share: float = setting(0.3, "Goal line to penalty spot, share of the length", 0.15, 0.5)

    @model_validator(mode="after")
    def _parts_fit(self) -> "Pitch":
        if max(self.goal_width, self.defence_width) > self.width:
            raise ValueError("goal_width and defence_width must be no more than width")
        if 2 * self.defence_depth >= self.length:
            raise ValueError("defence_depth must be under half of length")
        return self

    @property
    def has_defence_areas(self) -> bool:
        return self.defence_width > 0 and self.defence_depth > 0

    @property
    def game(self) -> Game:
        return load_game(self._game)

    @cached_property
    def walls(self) -> tuple[Wall, ...]:
        """Every side of the outline, counter-clockwise. The goal lines count as walls."""
        return walls_of([Vec(*corner) for corner in self.game.outline(self)])

    @cached_property
    def corner_walls(self) -> tuple[Wall, ...]:
        """The walls that cut the corners off the `length` by `width` rectangle, if any do."""
        return tuple(wall for wall in self.walls if abs(wall.normal.x * wall.normal.y) > TOLERANCE)

    def model_copy(self, **options: Any) -> "Pitch":
        """Returns a copy that works out its own walls, since its size may differ."""
        copy = super().model_copy(**options)
        for cached in ("walls", "corner_walls"):
            vars(copy).pop(cached, None)
        return copy

    def for_game(self, game: str) -> "Pitch":
        """Returns a copy with the game's outline. Raises a ValueError if that does not fit."""
        pitch = self.model_copy()
        pitch._game = game
        if problem := pitch._outline_problem():
            raise ValueError(f"at this size, the outline of the game {game} {problem}")
        return pitch

    def _outline_problem(self) -> str | None:
        x, y, corners = self.length / 2, self.width / 2, [wall.start for wall in self.walls]

        def holds(points: list[Vec]) -> bool:
            return all(wall.distance(point) > -TOLERANCE for wall in self.walls for point in points)

        if not (corners and holds(corners) and holds([-corner for corner in corners])):
            return "is not convex, counter-clockwise and the same after a half turn"
        if any(abs(cx) > x + TOLERANCE or abs(cy) > y + TOLERANCE for cx, cy in corners):
            return "reaches beyond length or width"
        if not holds([Vec(x, -self.goal_width / 2), Vec(x, self.goal_width / 2), Vec(0, y)]):
            return "cuts into a goal mouth or the halfway line"
        return None


class BallPhysics(Section):
    radius: float = setting(0.025, "Radius of the ball, m", 0.01, 0.12)
    deceleration: float = setting(0.35, "How fast a rolling ball slows, m/s^2", 0.01, 5.0)
    restitution: float = setting(0.6, "Share of its speed into a wall that it keeps", 0.0, 1.0)


class Rules(Section):
    team_size: int = setting(2, "Robots a side", 1, 5)
    half_duration: float = setting(180.0, "Length of each half, s", 1.0, 7200.0, live=True)
    kickoff_distance: float = setting(0.35, "Ball to the opponents at a kick-off, m", 0.1, 3.0)
    penalty_distance: float = setting(0.35, "Ball to the onlookers at a penalty, m", 0.1, 3.0)
    keeper_distance: float = setting(
        0.25, "Farthest a keeper is off its line at a penalty, m", 0.1, 2
    )
    placing_timeout: float = setting(
        10.0, "Wait for the ball to be put on its spot, s", 0.1, 600, live=True
    )
    prepare_timeout: float = setting(
        3.0, "Further wait for robots to take their places, s", 0.1, 60, live=True
    )
    restart_timeout: float = setting(
        4.0, "Time to take a kick-off or penalty, s", 0.1, 60.0, live=True
    )
    stuck_time: float = setting(
        10.0, "A ball that gets nowhere for this long is stuck, s", 1, 7200, live=True
    )
    stuck_distance: float = setting(
        0.25, "How far a ball must move to get somewhere, m", 0.02, 2, live=True
    )
    lost_time: float = setting(
        2.0, "A ball that is absent for this long is lost, s", 0.1, 7200, live=True
    )
    fouls: bool = setting(True, "Call fouls; one a side never has any")
    carry_limit: float = setting(0.3, "How far a robot may travel with the ball, m", 0.05, 20.0)
    contact_speed: float = setting(0.45, "Driving into an opponent faster is a foul, m/s", 0.05, 10)
    crowding_time: float = setting(1.0, "Time that two may share their defence area, s", 0.0, 60)
    second_touch_time: float = setting(
        3.0, "Time that a kick-off's taker leaves the ball, s", 0, 60
    )

    @property
    def calls_fouls(self) -> bool:
        return self.fouls and self.team_size > 1


class Sides(NamedTuple):
    """The home team's, which the referee announces and the other nodes follow."""

    colour: Team
    side: str


class Teams(Section):
    colour: Team = setting(Team.BLUE, "The home team's plates", live=True)
    side: Literal["left", "right"] = setting(
        "left", "The goal that the home team defends first", live=True
    )
    home: str = setting("default", "The home team's brain", live=True)
    away: str = setting("default", "The away team's brain", live=True)

    @property
    def sides(self) -> Sides:
        return Sides(self.colour, self.side)

    @property
    def left_team(self) -> Team:
        return self.colour if self.side == "left" else self.colour.opponent
