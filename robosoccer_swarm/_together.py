"""Calling, helping and pushing in the full method, where nobody waits for ever."""

import math

from robosoccer_core.geometry import wrap_angle
from robosoccer_core.identity import RobotId
from robosoccer_swarm import _moves as moves
from robosoccer_swarm import _travel as travel
from robosoccer_swarm._mind import STILL, Doing, Mind, Unfinished
from robosoccer_swarm._plain import ask_locations, call, distance_to, full_power
from robosoccer_swarm.exchanges import Arrived, Location
from robosoccer_swarm.odometry import Pose
from robosoccer_swarm.states import STANDING, Event, State

_MOST_FAILURES = 2
_SWEEP = math.radians(55)
_IN_LINE = math.radians(32)
_RANGE_ERROR = 0.22  # m between where a caller says that it is and where it is heard
_MOST_TRIES = 3
_TO_CLEAR_THE_LANE = 3.0  # s
_LANE = (0.5, 0.27)  # m ahead, and to either side
_DIZZY = math.radians(15)  # of doubt about its heading, from which it makes do with any angle
_TOO_HEAVY = 2.0  # s without moving it


def gives_way(teammate: Location, caller: RobotId) -> bool:
    """Of two robots that both need help, the one with the later name leaves its object."""
    unhelped = teammate.state is State.ASK_FOR_HELP and teammate.partner is None
    return unhelped and caller < teammate.robot


def ask_for_help(me: Mind) -> Doing[Event]:
    end, refusers = me.now + me.swarm.patience, list[RobotId]()

    def order(teammate: Location) -> tuple[int, float]:
        return (me.failed_helpers + refusers).count(teammate.robot), distance_to(me, teammate)

    while me.now < end and len(me.failed_helpers) < _MOST_FAILURES:
        answers = yield from ask_locations(me)
        if not (yield from moves.still_there(me)):
            return Event.GAVE_UP
        if not travel.can_push_from(me, me.pose):
            break
        free = [each for each in answers if not each.busy]
        if willing := free or [each for each in answers if gives_way(each, me.name)]:
            nearest = min(willing, key=order)
            if (yield from call(me, nearest)):
                return Event.ACCEPTED
            refusers.append(nearest.robot)
    if me.now < end and not me.call:
        me.unfinished = Unfinished(me.pose.ahead(travel.TO_OBJECT), me.pose.heading)
    return Event.GAVE_UP


def wait(me: Mind) -> Doing[Event]:
    assert me.partner
    end = me.now + me.swarm.patience
    while me.now < end and me.loyal_partner():
        if me.helper_arrived:
            return Event.ARRIVED
        if not (yield from moves.still_there(me)):
            return Event.GAVE_UP
        yield STILL
    me.failed_helpers.append(me.partner)
    return Event.TIMED_OUT


def help_caller(me: Mind) -> Doing[Event]:
    assert me.call
    caller = me.call.caller
    if not (yield from moves.pause(me, 1.0, me.loyal_partner)):
        return Event.GAVE_UP
    if not (yield from moves.unless(lambda: not me.loyal_partner(), _line_up(me))):
        return Event.GAVE_UP
    while (partner := me.loyal_partner()) and partner.state is not State.PUSH_OUT:
        me.outbox.append(Arrived(me.name, caller))
        yield from moves.pause(me, 0.3)
    return Event.ARRIVED


def push_together(me: Mind) -> Doing[Event]:
    """If two cannot move it, as when it has met another, the helper calls a third in its turn."""
    assert me.partner
    ahead = me.call.caller if me.call else None
    behind = None if me.partner == ahead else me.partner
    others, free_at = sum(map(me.alive, me.teammates)), me.now
    while not me.at_edge:
        if ahead and _state_of(me, ahead) is not State.PUSH_OUT:
            return Event.DONE
        in_the_lane = None if ahead else me.teammate_ahead(*_LANE)
        if not in_the_lane or in_the_lane.robot == behind:
            free_at = me.now
        elif in_the_lane.state in STANDING or me.now > free_at + _TO_CLEAR_THE_LANE:
            return Event.STUCK
        if not behind and me.stalled > _TOO_HEAVY and others > 1:
            me.failed_helpers.clear()
            return Event.HEAVY
        if behind and _state_of(me, behind) in (State.ASK_FOR_HELP, State.WAIT):
            yield STILL
        elif not behind or _state_of(me, behind) in (State.HELP, State.PUSH_OUT):
            yield full_power(me)
        else:
            return Event.STUCK
    return Event.TAPE


def _state_of(me: Mind, teammate: RobotId) -> State | None:
    return me.teammates[teammate].state if me.alive(teammate) else None


def _line_up(me: Mind) -> Doing[bool]:
    """Both beliefs have drifted, so it stops short and finds the caller by ear."""
    assert me.call
    caller, heading = me.call.pose
    radius = me.chassis.radius
    yield STILL
    for tries_left in reversed(range(_MOST_TRIES)):
        there = Pose(caller, heading)
        behind, load = there.ahead(-travel.STAND_OFF), there.ahead(travel.TO_OBJECT)
        if not (yield from travel.go_to(me, behind, caller, load)):
            return False
        if me.echo <= moves.TOUCHING:  # it has scooped something up on the way
            yield from moves.back_away(me, 0.12)
        yield from moves.face(me, caller)
        gap = me.pose.position.distance(caller) - radius - me.chassis.front
        back = yield from moves.scan(me, _SWEEP, gap - _RANGE_ERROR, gap + _RANGE_ERROR)
        back = back or (yield from moves.scan(me, 2 * _SWEEP, 0.0, gap + 2 * _RANGE_ERROR))
        if back is None:
            return False
        way = (back - me.pose.position).unit()
        caller = back + way * radius
        if (
            abs(wrap_angle(way.angle - heading)) < _IN_LINE
            or not tries_left
            or me.odometry.heading_uncertainty > _DIZZY
        ):
            break
    yield from moves.face(me, caller)
    yield from moves.drive(me, me.pose.position.distance(caller) - me.swarm.behind)
    return not me.at_edge
