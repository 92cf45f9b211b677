"""What a robot does by itself in the full method: find things, and push the light ones out."""

import math

from robosoccer_core.geometry import ZERO, Vec
from robosoccer_swarm import _moves as moves
from robosoccer_swarm import _travel as travel
from robosoccer_swarm._mind import Doing, Mind, Unfinished
from robosoccer_swarm._plain import WEIGHING_TIME
from robosoccer_swarm.exchanges import Location
from robosoccer_swarm.states import STANDING, Event

_OBJECT_RADIUS = 0.05  # m, about
_PERSONAL_SPACE = (0.42, 0.26)  # m ahead, and to either side
_IN_CONTACT = (0.36, 0.28)
_SWEEP = math.radians(40)
_IN_THE_V = 0.12  # m; an echo that is lost nearer than this is caught all the same
_STEP_BACK = 0.12  # m
_RIGHT_OF_WAY = 3.0  # s for which a robot with a load waits for a teammate to pass
_MOST_SCANS = 2
_DRAGGING = 0.75  # of its free speed
_DISORIENTED = math.radians(8)
_ROOM_TO_TURN = 0.15  # m
_SAME_PLACE, _MOST_DOUBT = 0.28, 0.4  # m


def search(me: Mind) -> Doing[Event]:
    if me.unfinished and not me.astray and (yield from _return_to(me, me.unfinished)):
        return Event.ECHO
    heading = me.odometry.turned
    deaf_until = me.now + (1.0 if me.cause is Event.LOST else 0.0)
    while not (event := _interruption(me)):
        if me.now >= deaf_until and _hears_object(me):
            return Event.ECHO
        yield moves.forward(me, heading)
    return event


def turn(me: Mind) -> Doing[Event]:
    angle, towards = math.radians(me.swarm.turn), me.pose.local(ZERO).y
    teammate = me.teammate_ahead(*_PERSONAL_SPACE)
    if me.at_edge:
        unsure = me.odometry.heading_uncertainty > _DISORIENTED
        if unsure and me.cause is Event.TAPE and me.echo > _ROOM_TO_TURN:
            yield from moves.square_up(me)
        yield from moves.come_inside(me, me.swarm.back_off)
    elif me.cause is not Event.TEAMMATE:
        yield from moves.back_away(me, me.swarm.back_off + _STEP_BACK)
    elif me.senses.bumpers or me.echo < _IN_THE_V:
        yield from moves.back_away(me, _STEP_BACK)
    if me.cause is Event.TEAMMATE and teammate:
        bearing = me.pose.local(teammate.pose.position).angle
        angle, towards = max(angle - abs(bearing), angle / 2), -bearing
    if me.at_edge:
        yield from moves.come_inside(me, _STEP_BACK)

    # What it has just left behind is still in the beam at first.
    listen_from = me.now + (0.0 if me.cause is Event.TAPE else 0.8)

    def hears() -> bool:
        return me.now >= listen_from and not me.unfinished and _hears_object(me)

    if (yield from moves.turn(me, math.copysign(angle, towards), hears)):
        return Event.DONE
    if hears():
        yield from moves.pause(me, 0.2)
        return Event.ECHO
    yield from moves.back_away(me, _STEP_BACK)
    return Event.DONE


def found_something(me: Mind) -> Doing[Event]:
    for scans in range(_MOST_SCANS + 1):
        heading, last, misses = me.odometry.turned, min(me.echo, me.swarm.sight), 0
        while misses < 2:
            if event := _interruption(me):
                return event
            if me.echo <= moves.TOUCHING:
                return Event.TOUCH
            last, misses = (me.echo, 0) if me.echo < last + 0.05 else (last, misses + 1)
            yield moves.forward(me, heading)
        if last < _IN_THE_V:
            return Event.TOUCH
        thing = None if scans == _MOST_SCANS else (yield from moves.scan(me, _SWEEP, 0, last + 0.1))
        if thing is None or not _may_be_object(me, thing):
            break
        yield from moves.face(me, thing)
    return Event.LOST


def check_weight(me: Mind) -> Doing[Event]:
    def in_contact() -> bool:
        return bool(me.teammate_ahead(*_IN_CONTACT)) or _is_teammate(me, me.pose.ahead(0.17))

    if me.senses.bumpers and in_contact():
        return Event.TEAMMATE
    heavy = yield from moves.presses_on(me, WEIGHING_TIME)
    if me.speed < _DRAGGING * me.swarm.speed and not me.at_edge and _stranded_ahead(me):
        me.worked_at = me.now
        return Event.TEAMMATE
    if not heavy:
        return Event.TAPE if me.at_edge else Event.LIGHT
    thing = me.pose.ahead(travel.TO_OBJECT)

    def all_accounted_for() -> bool:
        moving = (each for name, each in me.teammates.items() if me.alive(name))
        return not any(
            each.pose.position.distance(thing) < _reach_of(me, each, 2.0) for each in moving
        )

    if in_contact() or not (yield from moves.pause(me, _RIGHT_OF_WAY, all_accounted_for)):
        return Event.TEAMMATE
    if not me.inside(thing, -_OBJECT_RADIUS):
        return Event.GAVE_UP
    me.failed_helpers.clear()
    if me.echo > _IN_THE_V:  # it is caught on the tip of a bumper
        side = 1 if "front left" in me.senses.bumpers else -1
        thing += Vec.polar(me.pose.heading).left() * (0.1 * side)
    elif travel.can_push_from(me, me.pose):
        return Event.HEAVY
    me.unfinished = Unfinished(thing)
    return Event.GAVE_UP


def push_alone(me: Mind) -> Doing[Event]:
    heading, misses, weighed_at = me.odometry.turned, 0, me.now

    def way_is_free() -> bool:
        return not me.teammate_ahead(*_PERSONAL_SPACE)

    while not me.at_edge:
        if me.senses.bumpers or (me.now > weighed_at + 0.3 and _stranded_ahead(me)):
            return Event.TOUCH
        misses = misses + 1 if me.echo > _IN_THE_V else 0
        if misses > 3:
            return Event.LOST
        if not (yield from moves.pause(me, _RIGHT_OF_WAY, way_is_free)):
            return Event.TEAMMATE
        yield moves.forward(me, heading)
    return Event.TAPE


def _return_to(me: Mind, job: Unfinished) -> Doing[bool]:
    """Come at a heavy object again, from a better side. True if it is then dead ahead."""
    thing, side = job.position, travel.best_side(me, job)
    start = side and side.ahead(travel.TO_OBJECT - travel.STAND_OFF)

    def taken() -> bool:
        busy = (each for name, each in me.teammates.items() if each.busy and me.alive(name))
        return any(each.pose.position.distance(thing) < _reach_of(me, each, 1.0) for each in busy)

    there = start and (yield from moves.unless(taken, travel.go_to(me, start, thing)))
    me.unfinished = None
    if not there:
        return False
    yield from moves.face(me, thing)
    heard = yield from moves.scan(me, _SWEEP, 0.0, travel.STAND_OFF)
    return heard is not None and (yield from moves.face(me, heard))


def _interruption(me: Mind) -> Event | None:
    if me.at_edge:
        return Event.TAPE
    if me.teammate_ahead(*_PERSONAL_SPACE):
        return Event.TEAMMATE
    return Event.TOUCH if me.senses.bumpers else None


def _hears_object(me: Mind) -> bool:
    if me.echo >= me.swarm.sight or me.astray:
        return False
    return _may_be_object(me, me.pose.ahead(me.chassis.front + me.echo))


def _may_be_object(me: Mind, near_side: Vec) -> bool:
    """It is neither out already, nor where a teammate says that it is."""
    centre = near_side + (near_side - me.pose.position).unit() * _OBJECT_RADIUS
    return me.inside(centre) and not _is_teammate(me, centre)


def _reach_of(me: Mind, teammate: Location, deviations: float) -> float:
    """How far from where it says that it is a teammate may be met, given both their doubts."""
    doubt = math.hypot(me.odometry.uncertainty, teammate.uncertainty)
    return _SAME_PLACE + min(deviations * doubt, _MOST_DOUBT)


def _stranded_ahead(me: Mind) -> bool:
    """A robot without power rolls when it is pushed, but not as easily as a light object."""
    front = me.pose.ahead(2 * me.chassis.radius)
    stranded = (each for name, each in me.teammates.items() if not me.alive(name))
    return any(each.pose.position.distance(front) < _reach_of(me, each, 0.5) for each in stranded)


def _is_teammate(me: Mind, point: Vec) -> bool:
    """One that stands will not show itself by leaving, so it gets the benefit of the doubt."""
    for teammate in me.minded():
        share = 0.3 if not me.alive(teammate.robot) else 1.5 if teammate.state in STANDING else 0.0
        if teammate.pose.position.distance(point) < _reach_of(me, teammate, share):
            return True
    return False
