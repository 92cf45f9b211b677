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

NEVER = 9.0  # s; stands in for an infinite time in a sum

_CRUISE = 0.9  # of the wheels' top speed
_SHORT_MOVE = 0.1  # m, within which a robot does not get up to speed
_TURNING = 0.2  # s a radian
_GRAB_TIME = 0.1  # s
_ASSIGN_PERIOD = 0.09  # s
_KICK_THRESHOLD = 0.2  # m/s, of the ball's speed or of a change in it
_IDLE_AFTER = 0.5  # s for which the ball may lie before opponents are taken not to be coming
_IDLE_PENALTY = 2.0  # s added to their time for each second beyond that
_ROLE_HYSTERESIS = 0.3  # s by which a robot must be quicker to take over a role
_RACE_LOST = 0.4  # s behind the opponents, beyond which it does not matter by how much
_STAY_BACK_WEIGHT = 0.35  # of the time to our goal, so that the deepest robot does not attack
_THEIR_AREA_MARGIN = 0.2  # m round their area, in which nobody is barred for not taking the ball
_OUR_AREA_DEPTH = 0.05  # m inside our area, beyond which the ball is left to the robot in there
_SHUT_OUT_PENALTY = 3.0  # s added to the time of the others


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
    """Estimates the seconds that `player` needs to come `within` some metres of `point`."""
    (x, y), (vx, vy), chassis = player.position, player.velocity, player.chassis
    dx, dy = point[0] - x, point[1] - y
    distance = math.hypot(dx, dy)
    gap = distance - within
    if gap <= 0:
        return 0.0
    top = chassis.wheel_speed * _CRUISE
    short_of_top = max(top - (vx * dx + vy * dy) / distance, 0.0)
    run_up = short_of_top * short_of_top / (2 * chassis.acceleration * top)
    seconds = gap / top + (run_up if gap > _SHORT_MOVE else run_up * math.sqrt(gap / _SHORT_MOVE))
    if chassis.holonomic:
        return seconds
    return seconds + _TURNING * abs(wrap_angle(math.atan2(dy, dx) - player.heading))


@once_a_frame
def intercept(player: Player, view: View) -> Interception:
    """Returns the first point of the ball's path where `player` can be in time and may play it.

    The time is infinite if the ball ends in the defence area that `player` attacks.
    """
    path, pitch, reach = view.ball.path, view.settings.pitch, view.reach(player)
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
    """Returns the seconds until `player` could grab the ball; infinite while another holds it."""
    if player.has_ball:
        return 0.0
    if view.holder:
        return math.inf
    point, seconds = intercept(player, view)
    return max(seconds, _GRAB_TIME + _TURNING * abs(player.angle_to(point)))


def is_barred(player: Player, view: View) -> bool:
    """Whether the rules keep this robot from a ball that a team-mate could take."""
    return not (player.may_take_ball or view.in_their_area(view.ball.position, _THEIR_AREA_MARGIN))


class Roles:
    """Assigns roles: attacker to the quickest to the ball, then keeper, supporter, defender."""

    def __init__(self) -> None:
        self._roles: dict[RobotId, Role] = {}
        self._play: object = None
        self._velocity, self._assigned_at = ZERO, -math.inf
        self._played_at = math.inf  # when the ball was last held or rolling
        self.times: dict[RobotId, float] = {}
        """Each of our robots' `time_to_ball` at the last `assign`."""
        self.their_time = math.inf
        """The quickest opponent's `time_to_ball`, and more if they are not coming for it."""

    def __getitem__(self, player: Player) -> Role:
        return self._roles[player.id]

    def assign(self, view: View) -> None:
        """Updates the roles ten times a second, and at once when the play changes."""
        play = view.holder and view.holder.id, [(p.id, p.may_take_ball) for p in view.us]
        struck = not view.holder and view.ball.velocity.distance(self._velocity) > _KICK_THRESHOLD
        recent = 0 <= view.time - self._assigned_at < _ASSIGN_PERIOD
        if play == self._play and recent and not struck:
            return
        self._play, self._velocity, self._assigned_at = play, view.ball.velocity, view.time
        self.times = {player.id: _time_if_allowed(player, view) for player in view.us}
        self.their_time = min((time_to_ball(them, view) for them in view.them), default=math.inf)
        if view.holder or view.ball.velocity.length > _KICK_THRESHOLD:
            self._played_at = view.time
        self._played_at = min(self._played_at, view.time)
        self.their_time += _IDLE_PENALTY * max(view.time - self._played_at - _IDLE_AFTER, 0.0)
        assigned = assign_in_order(_ORDER, view.us, lambda one, role: self._cost(one, role, view))
        self._roles = {player.id: role for player, role in assigned}

    def _cost(self, player: Player, role: Role, view: View) -> float:
        cost = -_ROLE_HYSTERESIS * (self._roles.get(player.id) is role)
        if role is Role.SUPPORTER:
            return cost + time_to(player, view.their_goal)
        from_home = time_to(player, view.our_goal)
        if role is not Role.ATTACKER:
            return cost + from_home
        if player.has_ball:
            return -math.inf
        to_ball = min(self.times[player.id], self.their_time + _RACE_LOST, NEVER)
        return cost + to_ball - _STAY_BACK_WEIGHT * from_home


def _time_if_allowed(player: Player, view: View) -> float:
    """Returns `time_to_ball`, or more if the rules on areas or second touches are in the way."""
    seconds = time_to_ball(player, view)
    if not 0 < seconds < math.inf:
        return seconds
    if is_barred(player, view):
        return math.inf
    shut_out = (
        view.in_our_area(intercept(player, view).point, -_OUR_AREA_DEPTH)
        and not view.in_our_area(player.position)
        and any(view.in_our_area(mate.position) for mate in view.mates(player))
    )
    return seconds + _SHUT_OUT_PENALTY * shut_out
