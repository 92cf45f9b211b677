"""Where to kick: gaps in the goal and lanes to a team-mate, straight or off a side wall.

A bounce is a straight line into a mirror image of the pitch, stretched by the speed that the wall
takes away. A `wall` is the sign of y at that wall, or 0 for none.
"""

import math
from typing import NamedTuple

from robosoccer_core.geometry import Vec, nearest_on_segment, wrap_angle
from robosoccer_planner.view import EPSILON, Player, View, once_a_frame

PASS_SPEED = 2.0  # m/s at which a pass to a team-mate arrives
SHORTEST_PASS = 0.5  # m
CLEAR_LANE = 0.06  # m of clearance that makes a lane safe

_REACTION = 0.06  # s before an opponent moves to a kicked ball
_DASH_SPEED = 0.7  # of its wheels' top speed, that it then averages at most
_GRAZE_MARGIN = 0.012  # m; a ball that grazes a post goes in, and one that grazes a robot does not
_FORWARD_CONE = 1.0  # rad; robots behind the shooter cannot block a shot within it
_MIN_RANGE = 0.01  # m to the goal line
_MIN_TOLERANCE = 0.03  # rad
_SCATTER = 0.025  # rad, of a kick's direction
_EVEN_GAP = 1.5 * _SCATTER  # rad, the gap that half of all kicks hit
_EDGE_MARGIN = 0.7 * _SCATTER  # rad, that the aim keeps from the edge of a gap
# The chance that a shot is not saved is a tanh of the gap that is left when the ball gets there.
_UNSAVED_MEAN, _UNSAVED_RANGE = 0.53, 0.47
_UNSAVED_SCALE, _UNSAVED_SHIFT = 2.5 * _SCATTER, 0.3  # rad, and in units of that
_SHOT_TURN_COST = 1.5  # 1/rad; turning gives the opponents time, and a cost stops dithering
_LANE_TURN_COST = 0.1  # m of clearance that a radian of turning is worth
_RUN_UP = 0.25  # m
_RUN_OUT, _RUN_OUT_RADIUS = 0.1, 0.33  # m past a run's end, and round there, that must be free
_BANK_TRUST = 0.8  # factor on a bank shot's chance, since a bounce is less sure
_MIN_RESTITUTION = 0.2  # for which a wall is of use
_MIN_BANK_DEPTH = 0.2  # m from the wall to both ends of a bank pass
_PAST_RECEIVER = 0.35  # m; it lunges at a ball that is nearer on its way out, and knocks it astray


class Shot(NamedTuple):
    aim: Vec  # beyond the wall for a bank shot
    width: float  # rad, of the gap as the robots stand; 0 if there is none
    chance: float  # of a goal, roughly, once the opponents have reacted
    bank: bool = False  # off a side wall

    @property
    def tolerance(self) -> float:
        """The radians by which the kick may miss `aim`."""
        return max(self.width / 2, _MIN_TOLERANCE)


class Lane(NamedTuple):
    aim: Vec
    speed: float  # m/s to kick at
    seconds: float  # until the ball arrives
    clearance: float  # m, as `lane_clearance`


class _Occlusion(NamedTuple):
    """The directions that a robot covers, rad."""

    low: float
    high: float
    dash: float  # how much further to either side it can get


def best_shot(me: Player, view: View, origin: Vec | None = None, banks: bool = True) -> Shot:
    """Returns the widest gap for `me`, or for `me` if it stood at `origin`."""
    start = me.position if origin is None else origin
    best, best_score = Shot(view.their_goal, 0.0, 0.0), 0.0
    for wall in _bank_options(view) if banks else (0.0,):
        shot = _shot_off(wall, me, start, view, me.chassis.kick_speed)
        turn = abs(wrap_angle((shot.aim - start).angle - me.heading)) if origin is None else 0.0
        score = shot.chance / (1.0 + _SHOT_TURN_COST * turn)
        if score > best_score:
            best, best_score = shot, score
    return best


@once_a_frame
def running_shot(me: Player, view: View) -> Shot:
    """Returns the best straight shot after a run at the goal; no chance if the run is blocked."""
    chassis, direction = me.chassis, (view.their_goal - me.position).unit()
    run = min(view.room_to_run(me, direction), _RUN_UP)
    end = me.position + direction * run
    pace = max(me.velocity.dot(direction), 0.0)
    pace = min(math.sqrt(pace**2 + 2 * chassis.acceleration * run), chassis.wheel_speed)
    shot = _shot_off(0.0, me, end, view, chassis.kick_speed + pace)
    beyond = end + direction * _RUN_OUT
    blocked = any(other.distance(beyond) < _RUN_OUT_RADIUS for other in view.others(me))
    return shot._replace(chance=0.0) if blocked else shot


def meeting_point(me: Player, mate: Player) -> Vec:
    """Returns where a team-mate's kicker will be, if it brakes once the ball has left ours."""
    chassis = mate.chassis
    braking = mate.velocity.length / (2 * chassis.acceleration)
    seconds = me.chassis.kick_time + _REACTION + chassis.motor_lag + braking
    return mate.position + mate.velocity * seconds + Vec.polar(mate.heading, chassis.front)


def best_lane(me: Player, end: Vec, view: View, arrival: float = PASS_SPEED) -> Lane:
    """Returns the way to roll the ball to `end`: straight if that is clear, else the clearest."""
    start, top = me.position, me.chassis.kick_speed
    speed = min(speed_to_roll(start.distance(end), view, arrival), top)
    best = Lane(end, speed, start.distance(end) / speed, lane_clearance(start, end, view, speed))
    if best.clearance >= CLEAR_LANE:
        return best
    # A robot that is in the way counts double, against one that could get there.
    best_score = best.clearance + min(lane_clearance(start, end, view), 0.0)
    best_score -= _LANE_TURN_COST * abs(me.angle_to(end))
    for wall in _bank_options(view)[1:]:
        mirror, stretch = _mirror(wall, view)
        if min(wall * (mirror - start.y), wall * (mirror - end.y)) < _MIN_BANK_DEPTH:
            continue
        aim = Vec(end.x, mirror + (end.y - mirror) * stretch)
        bounce = _bounce_point(start, aim, mirror, view)
        if not bounce or end.distance(nearest_on_segment(end, start, bounce)) < _PAST_RECEIVER:
            continue
        speed = min(speed_to_roll(start.distance(aim), view, arrival), top)
        first, seconds = start.distance(bounce) / speed, start.distance(aim) / speed
        clearance = min(
            lane_clearance(start, bounce, view, speed),
            lane_clearance(bounce, end, view, bounce.distance(end) / (seconds - first), first),
        )
        score = clearance - _LANE_TURN_COST * abs(me.angle_to(aim))
        if score > best_score:
            best, best_score = Lane(aim, speed, seconds, clearance), score
    return best


def lane_clearance(
    start: Vec, end: Vec, view: View, speed: float = math.inf, after: float = 0.0
) -> float:
    """Returns by how many metres a ball at `speed` would beat the best-placed opponent.

    `after` is how long they have seen it coming by the time it is at `start`.
    """
    least = math.inf
    for player in view.them:
        nearest = nearest_on_segment(player.position, start, end)
        reach = player.chassis.radius + _dash(player, after + start.distance(nearest) / speed)
        least = min(least, player.distance(nearest) - reach)
    return least - view.settings.ball.radius


def speed_to_roll(distance: float, view: View, arrival: float = 0.0) -> float:
    """Returns the m/s to kick at, for the ball to be at `arrival` m/s after `distance` m."""
    return math.sqrt(arrival**2 + 2 * view.settings.ball.deceleration * distance)


def _bank_options(view: View) -> tuple[float, ...]:
    return (0.0, 1.0, -1.0) if view.settings.ball.restitution > _MIN_RESTITUTION else (0.0,)


def _mirror(wall: float, view: View) -> tuple[float, float]:
    """Returns the y at which the ball's centre turns back, and the factor on distances beyond."""
    pitch, ball = view.settings.pitch, view.settings.ball
    return wall * (pitch.width / 2 - ball.radius), -1 / ball.restitution if wall else 1.0


def _bounce_point(start: Vec, aim: Vec, mirror: float, view: View) -> Vec | None:
    """Returns where the ball meets the side wall, or None if the corner is cut off there."""
    bounce = start + (aim - start) * ((mirror - start.y) / (aim.y - start.y or EPSILON))
    corners, radius = view.settings.pitch.corner_walls, view.settings.ball.radius
    return None if any(wall.distance(bounce) < radius for wall in corners) else bounce


def _dash(player: Player, seconds: float) -> float:
    """Returns the metres that a robot at rest gets towards a ball in flight."""
    seconds -= _REACTION
    if seconds <= 0:
        return 0.0
    chassis = player.chassis
    return seconds * min(chassis.acceleration * seconds / 2, chassis.wheel_speed * _DASH_SPEED)


def _shot_off(wall: float, me: Player, origin: Vec, view: View, speed: float) -> Shot:
    pitch = view.settings.pitch
    mirror, stretch = _mirror(wall, view)
    ahead = max(view.their_goal.x - origin.x, _MIN_RANGE)
    middle = mirror - mirror * stretch - origin.y
    if wall and speed_to_roll(math.hypot(ahead, middle), view) > speed:
        return Shot(view.their_goal, 0.0, 0.0, bank=True)
    half, radius = pitch.goal_width / 2 * abs(stretch), view.settings.ball.radius
    posts = (
        math.atan2(middle - half, ahead) + radius / math.hypot(middle - half, ahead),
        math.atan2(middle + half, ahead) - radius / math.hypot(middle + half, ahead),
    )
    occlusions = _occlusions(wall, me, origin, sum(posts) / 2, speed, view)

    angle, width, chance, best = sum(posts) / 2, 0.0, 0.0, 0.0
    for low, high in _gaps(*posts, occlusions):
        # What is left once the robots on either side have closed in. It may be less than nothing.
        left_low = max([low, *(s.high + s.dash for s in occlusions if s.high <= low)])
        left_high = min([high, *(s.low - s.dash for s in occlusions if s.low >= high)])
        on_target = (high - low) / (high - low + _EVEN_GAP)
        openness = math.tanh((left_high - left_low) / _UNSAVED_SCALE - _UNSAVED_SHIFT)
        unsaved = _UNSAVED_MEAN + _UNSAVED_RANGE * openness
        score = on_target * unsaved / (1.0 + abs(wrap_angle((low + high) / 2 - me.heading)))
        if score > best:
            width, chance, best = high - low, on_target * unsaved, score
            margin = min(_EDGE_MARGIN, width / 2)
            angle = min(max((left_low + left_high) / 2, low + margin), high - margin)
    aim = origin + Vec(ahead, ahead * math.tan(angle))
    if wall and pitch.corner_walls and not _bounce_point(origin, aim, mirror, view):
        width = chance = 0.0
    return Shot(aim, width, chance * (_BANK_TRUST if wall else 1.0), bool(wall))


def _occlusions(
    wall: float, me: Player, origin: Vec, course: float, speed: float, view: View
) -> list[_Occlusion]:
    mirror, stretch = _mirror(wall, view)
    widening = math.hypot(math.sin(course), math.cos(course) * stretch)
    covered = []
    for player in view.others(me):
        x, y = player.position + player.velocity * (_REACTION + me.chassis.kick_time)
        if x < origin.x - player.chassis.radius and abs(course) < _FORWARD_CONE:
            continue
        images = [(y, 1.0), (mirror + (y - mirror) * stretch, widening)] if wall else [(y, 1.0)]
        body = player.chassis.radius + view.settings.ball.radius
        for image_y, scale in images:
            distance = math.hypot(x - origin.x, image_y - origin.y) or EPSILON
            bearing = math.atan2(image_y - origin.y, x - origin.x)
            spread = math.asin(min(body * scale / distance, 1.0))
            flight = (distance - me.chassis.radius) / speed
            dash = _dash(player, flight) * (player in view.them) + _GRAZE_MARGIN
            covered.append(_Occlusion(bearing - spread, bearing + spread, dash * scale / distance))
    return sorted(covered)


def _gaps(start: float, end: float, occlusions: list[_Occlusion]) -> list[tuple[float, float]]:
    gaps = []
    for low, high, _ in (*occlusions, (end, end, 0.0)):
        if min(low, end) > start:
            gaps.append((start, min(low, end)))
        start = max(start, high)
    return gaps
