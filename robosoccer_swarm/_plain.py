"""What each state does in the plain method, which trusts dead reckoning and waits for ever."""

import math

from robosoccer_core.geometry import wrap_angle
from robosoccer_swarm import _moves as moves
from robosoccer_swarm._mind import STILL, Doing, Mind, Motion
from robosoccer_swarm.exchanges import Arrived, AskLocations, Help, Location
from robosoccer_swarm.states import Event, State

_ANSWER_TIME = 0.6  # s
WEIGHING_TIME = 0.8  # s


def search(me: Mind) -> Doing[Event]:
    heading = me.odometry.turned
    while not me.senses.at_tape:
        if me.senses.bumpers:
            return Event.TOUCH
        if me.echo < me.swarm.sight:
            return Event.ECHO
        yield moves.forward(me, heading)
    return Event.TAPE


def turn(me: Mind) -> Doing[Event]:
    if me.senses.at_tape:
        yield from _leave_tape(me)
    else:
        yield from moves.drive(me, -me.swarm.back_off)
    yield from moves.turn(me, math.radians(me.swarm.turn))
    return Event.DONE


def found_something(me: Mind) -> Doing[Event]:
    heading = me.odometry.turned
    while not me.senses.at_tape:
        if me.senses.bumpers or me.echo <= moves.TOUCHING:
            return Event.TOUCH
        yield moves.forward(me, heading)
        if me.echo > me.swarm.sight:
            return Event.LOST
    return Event.TAPE


def check_weight(me: Mind) -> Doing[Event]:
    if (yield from moves.presses_on(me, WEIGHING_TIME)):
        return Event.HEAVY
    return Event.TAPE if me.senses.at_tape else Event.LIGHT


def push_out(me: Mind) -> Doing[Event]:
    heading = me.odometry.turned
    while not me.senses.at_tape:
        if not me.partner:
            if me.senses.bumpers:
                return Event.TOUCH
            yield moves.forward(me, heading)
        elif me.loyal_partner():
            yield full_power(me)
        else:
            return Event.DONE
    return Event.TAPE


def ask_for_help(me: Mind) -> Doing[Event]:
    while True:
        free = [each for each in (yield from ask_locations(me)) if not each.busy]
        if free and (yield from call(me, min(free, key=lambda each: distance_to(me, each)))):
            return Event.ACCEPTED


def wait(me: Mind) -> Doing[Event]:
    while not me.helper_arrived:
        yield STILL
    return Event.ARRIVED


def help_caller(me: Mind) -> Doing[Event]:
    assert me.call
    caller = me.call.pose
    place = caller.ahead(-me.swarm.behind)
    if me.senses.at_tape:
        yield from _leave_tape(me)
    yield from moves.face(me, place)
    yield from moves.drive(me, me.pose.position.distance(place))
    yield from moves.turn(me, wrap_angle(caller.heading - me.pose.heading))
    me.outbox.append(Arrived(me.name, me.call.caller))
    return Event.ARRIVED


def ask_locations(me: Mind) -> Doing[list[Location]]:
    """Those who answer."""
    asked_at = me.now
    me.outbox.append(AskLocations(me.name))
    yield from moves.pause(me, _ANSWER_TIME)
    return [each for name, each in me.teammates.items() if me.heard_at[name] > asked_at]


def call(me: Mind, helper: Location) -> Doing[bool]:
    """True if it is coming. Somebody else may have been quicker."""
    me.partner, me.helper_arrived = helper.robot, False
    me.outbox.append(Help(me.name, helper.robot, me.pose))
    if not (yield from moves.pause(me, 2 * _ANSWER_TIME, me.loyal_partner)):
        me.partner = None
    return me.partner is not None


def _leave_tape(me: Mind) -> Doing[None]:
    """Go back the way it came. Reversing in a corner, it can meet the tape again."""
    yield from moves.drive(me, -me.tape_way * me.swarm.back_off)
    if me.senses.at_tape:
        yield from moves.drive(me, -me.tape_way * me.swarm.back_off / 2)


def distance_to(me: Mind, teammate: Location) -> float:
    return me.pose.position.distance(teammate.pose.position)


def full_power(me: Mind) -> Motion:
    """With no steering: the bumpers' V keeps a robot behind what it pushes."""
    return Motion(me.chassis.wheel_speed)


ACTIVITIES = {
    State.SEARCH: search,
    State.TURN: turn,
    State.FOUND_SOMETHING: found_something,
    State.CHECK_WEIGHT: check_weight,
    State.PUSH_OUT: push_out,
    State.ASK_FOR_HELP: ask_for_help,
    State.WAIT: wait,
    State.HELP: help_caller,
}
