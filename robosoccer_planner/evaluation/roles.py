"""Who gets to the ball first, and the roles that follow from that."""

import math
from enum import Enum
from typing import NamedTuple

from robosoccer_core.assignment import assign_in_order
from robosoccer_core.geometry import ZERO, Vec, wrap_angle
from robosoccer_core.identity import RobotId
from robosoccer_core.pitch import in_defence_area
from robosoccer_core.world import PATH_STEP
from robosoccer_planner.view import OURS, THEIRS, Player, View, once_a_frame

_CRUISE = 0.9  # of the wheels' top speed
_TURNING = 0.2  # s a radian
_INTERVAL = 0.09  # s
_KNOCK = 0.2  # m/s of change in the ball's velocity
_DAWDLING = 0.5  # s
_STICKINESS = 0.3  # s by which a robot must be quicker to take over a role


class Role(str, Enum):
    ATTACKER = "attacker"
    KEEPER = "keeper"
    SUPPORTER = "supporter"
    DEFENDER = "defender"


_ORDER = (Role.ATTACKER, Role.KEEPER, Role.SUPPORTER, Role.DEFENDER, Role.SUPPORTER)


class Interception(NamedTuple):
    point: Vec  # where the ball is then
    seconds: float


def time_to(player: Player, point: Vec, within: float = 0.0) -> float:
    """Roughly how long `player` needs to come `within` some distance of `point`."""
    (x, y), (vx, vy), chassis = player.position, player.velocity, player.chassis
    dx, dy = point[0] - x, point[1] - y
    distance = math.hypot(dx, dy)
    gap = distance - within
    if gap <= 0:
        return 0.0
    top = chassis.wheel_speed * _CRUISE
    short_of_top = max(top - (vx * dx + vy * dy) / distance, 0.0)
    run_up = short_of_top * short_of_top / (2 * chassis.acceleration * top)
    seconds = gap / top + (run_up if gap > 0.1 else run_up * math.sqrt(gap / 0.1))
    if chassis.holonomic:
        return seconds
    return seconds + _TURNING * abs(wrap_angle(math.atan2(dy, dx) - player.heading))


@once_a_frame
def intercept(player: Player, view: View) -> Interception:
    """The first point of the ball's path where `player` can be in time and may play it.

    It takes for ever if the ball ends in the defence area that `player` attacks.
    """
    path, pitch = view.ball.path, view.settings.pitch
    reach = player.chassis.front + view.settings.ball.radius
    barred = OURS if player in view.them else THEIRS
    fouls = view.settings.rules.calls_fouls
    top, position = player.chassis.wheel_speed, player.position
    for index, point in enumerate(path):
        seconds = index * PATH_STEP
        if math.dist(position, point) > reach + top * seconds:
            continue
        early = seconds - time_to(player, point, reach)
        if early >= 0 and not (fouls and in_defence_area(pitch, barred, point)):
            if index:
                late = time_to(player, path[index - 1], reach) - (seconds - PATH_STEP)
                seconds -= PATH_STEP * early / (early + late) if late > 0 else 0.0
            return Interception(view.ball_at(seconds), seconds)
    if fouls and in_defence_area(pitch, barred, path[-1]):
        return Interception(path[-1], math.inf)
    return Interception(path[-1], time_to(player, path[-1], reach))


def time_to_ball(player: Player, view: View) -> float:
    """Until `player` could have the ball in its grabbers; for ever while another holds it."""
    if player.has_ball:
        return 0.0
    if view.holder:
        return math.inf
    point, seconds = intercept(player, view)
    return max(seconds, 0.1 + _TURNING * abs(player.angle_to(point)))


class Roles:
    """The quickest to the ball attacks. Then come a keeper, a supporter and a defender."""

    def __init__(self) -> None:
        self._roles: dict[RobotId, Role] = {}
        self._play: object = None
        self._ball_velocity, self._assigned_at = ZERO, -math.inf
        self._played_at = math.inf  # when the ball was last held or rolling
        self.times: dict[RobotId, float] = {}
        """Each of our robots' `time_to_ball` at the last `assign`."""
        self.their_time = math.inf
        """That of the quickest opponent, and more if they are not coming."""

    def __getitem__(self, player: Player) -> Role:
        return self._roles[player.id]

    def assign(self, view: View) -> None:
        """Weighs the roles ten times a second, and at once when the play changes."""
        play = view.holder and view.holder.id, [(p.id, p.may_take_ball) for p in view.us]
        struck = view.holder is None and view.ball.velocity.distance(self._ball_velocity) > _KNOCK
        if play == self._play and not struck and 0 <= view.time - self._assigned_at < _INTERVAL:
            return
        self._play, self._ball_velocity, self._assigned_at = play, view.ball.velocity, view.time
        self.times = {player.id: _time_if_allowed(player, view) for player in view.us}
        self.their_time = min((time_to_ball(them, view) for them in view.them), default=math.inf)
        if view.holder or view.ball.velocity.length > _KNOCK:
            self._played_at = view.time
        # The longer they leave a ball lying, the less they are taken to be coming for it.
        self._played_at = min(self._played_at, view.time)
        self.their_time += 2 * max(view.time - self._played_at - _DAWDLING, 0.0)
        assigned = assign_in_order(_ORDER, view.us, lambda one, role: self._cost(one, role, view))
        self._roles = {player.id: role for player, role in assigned}

    def _cost(self, player: Player, role: Role, view: View) -> float:
        cost = -_STICKINESS * (self._roles.get(player.id) is role)
        if role is Role.SUPPORTER:
            return cost + time_to(player, view.their_goal)
        from_home = time_to(player, view.our_goal)
        if role is not Role.ATTACKER:
            return cost + from_home
        if player.has_ball:
            return -math.inf
        # Once a race is lost it does not matter by how much, and the deepest robot stays back.
        return cost + min(self.times[player.id], self.their_time + 0.4, 9.0) - 0.35 * from_home


def _time_if_allowed(player: Player, view: View) -> float:
    """Only one robot may be in our area, and whoever kicked off must leave the ball alone."""
    seconds = time_to_ball(player, view)
    if not 0 < seconds < math.inf:
        return seconds
    if not (player.may_take_ball or view.in_their_area(view.ball.position, 0.2)):
        return math.inf
    shut_out = (
        view.in_our_area(intercept(player, view).point, -0.05)
        and not view.in_our_area(player.position)
        and any(view.in_our_area(mate.position) for mate in view.mates(player))
    )
    return seconds + 3.0 * shut_out
