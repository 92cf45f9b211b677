"""Who gets to the ball first, and the roles that follow from that."""

import math
from enum import Enum
from typing import NamedTuple

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId
from robosoccer_core.world import PATH_STEP
from robosoccer_planner.view import Player, View

_CRUISE = 0.9  # of the wheels' top speed
_STICKINESS = 0.3  # s by which a robot must be quicker to take over a role


class Role(str, Enum):
    ATTACKER = "attacker"
    KEEPER = "keeper"
    SUPPORTER = "supporter"
    DEFENDER = "defender"


class Interception(NamedTuple):
    point: Vec  # where the ball is then
    seconds: float


def time_to(player: Player, point: Vec, within: float = 0.0) -> float:
    """Roughly how long `player` needs to come `within` some distance of `point`."""
    dx, dy = point.x - player.position.x, point.y - player.position.y
    distance = math.hypot(dx, dy)
    if distance <= within:
        return 0.0
    chassis = player.chassis
    top = chassis.wheel_speed * _CRUISE
    closing = min((player.velocity.x * dx + player.velocity.y * dy) / distance, top)
    gap = distance - within
    run_up = (top - closing) ** 2 / (2 * chassis.acceleration * top)
    seconds = gap / top + run_up * min(1.0, math.sqrt(gap / 0.1))
    if chassis.holonomic:
        return seconds
    turn = abs(math.remainder(math.atan2(dy, dx) - player.heading, math.tau))
    return seconds + turn * 0.2


def intercept(player: Player, view: View) -> Interception:
    """The first point of the ball's path that `player` can reach in time."""
    path = view.ball.path
    reach = player.chassis.front + view.settings.ball.radius
    late = 0.0
    for index, point in enumerate(path):
        was_late, late = late, time_to(player, point, reach) - index * PATH_STEP
        if late <= 0:
            seconds = (index - late / (late - was_late)) * PATH_STEP if index else 0.0
            return Interception(view.ball_at(seconds), seconds)
    return Interception(path[-1], late + (len(path) - 1) * PATH_STEP)


def time_to_ball(player: Player, view: View) -> float:
    """Until `player` could have the ball in its grabbers."""
    if player.has_ball:
        return 0.0
    point, seconds = intercept(player, view)
    return max(seconds, 0.1 + 0.2 * abs(player.angle_to(point)))


class Roles:
    """The quickest to the ball attacks. Then come a keeper, a supporter and a defender."""

    def __init__(self) -> None:
        self._roles: dict[RobotId, Role] = {}
        self.times: dict[RobotId, float] = {}
        """Every robot's `time_to_ball` at the last `assign`, opponents included."""

    def __getitem__(self, player: Player) -> Role:
        return self._roles[player.id]

    def assign(self, view: View) -> None:
        self.times = {player.id: time_to_ball(player, view) for player in view.us + view.them}
        free = list(view.us)
        roles = {}
        for role in (Role.ATTACKER, Role.KEEPER, Role.SUPPORTER, Role.DEFENDER, Role.SUPPORTER):
            if free:
                costs = [self._cost(player, role, view) for player in free]
                roles[free.pop(costs.index(min(costs))).id] = role
        self._roles = roles

    def _cost(self, player: Player, role: Role, view: View) -> float:
        cost = -_STICKINESS * (self._roles.get(player.id) is role)
        if role is Role.SUPPORTER:
            return cost + time_to(player, view.their_goal)
        if role is not Role.ATTACKER:
            return cost + time_to(player, view.our_goal)
        if player.has_ball:
            return -math.inf
        if not player.may_take_ball:
            cost += 10.0
        if self._roles.get(player.id) is Role.KEEPER and not view.in_our_area(view.ball.position):
            cost += 2.0 if view.they_have_ball else _STICKINESS
        return cost + self.times[player.id]
