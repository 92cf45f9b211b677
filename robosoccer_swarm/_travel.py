"""Getting somewhere among teammates and heavy objects, and choosing where to push from."""

import math

from robosoccer_core.geometry import Vec, clamp, distance_to_segment
from robosoccer_swarm import _moves as moves
from robosoccer_swarm._mind import Doing, Mind, Unfinished
from robosoccer_swarm._route import Obstacle, route
from robosoccer_swarm.odometry import Pose
from robosoccer_swarm.states import STANDING

STAND_OFF = 0.42  # m behind a robot or an object, from where the last stretch is done by ear
TO_OBJECT = 0.145  # m from a robot's centre to that of a heavy object that it touches
CLEARANCE = 0.33  # m between centres, with room for errors in both beliefs

_THERE = 0.06  # m
_EDGE = 0.1  # m that routes keep inside the tape
_STEP_BACK = 0.14  # m
_MOST_LEGS, _MOST_BUMPS = 8, 2
_DIRECTIONS = 16
_ACROSS = math.sin(math.radians(70))


def go_to(me: Mind, goal: Vec, *known: Vec) -> Doing[bool]:
    """Round standing teammates, their objects, the `known` ones and whatever it bumps into."""
    limit = me.swarm.size / 2 - _EDGE
    goal = Vec(clamp(goal.x, -limit, limit), clamp(goal.y, -limit, limit))
    bumped = list(known)
    for _ in range(_MOST_LEGS):
        if me.at_edge:
            yield from moves.come_inside(me, _STEP_BACK)
        elif me.senses.bumpers or me.echo <= moves.TOUCHING:
            yield from moves.back_away(me, _STEP_BACK)
        if me.pose.position.distance(goal) < _THERE:
            return True
        obstacles = [Obstacle(place, CLEARANCE) for place in (*_standing(me), *bumped)]
        corner = route(me.pose.position, goal, obstacles, limit)[0]
        if not (yield from moves.face(me, corner)):
            yield from moves.back_away(me, _STEP_BACK)
            continue
        distance = me.pose.position.distance(corner)
        if (yield from moves.drive(me, distance, lambda: bool(me.senses.bumpers))):
            if corner == goal:
                return True
        elif me.senses.bumpers:
            bumped.append(me.pose.ahead(TO_OBJECT))
            if len(bumped) > len(known) + _MOST_BUMPS:
                break
    return False


def can_push_from(me: Mind, pose: Pose) -> bool:
    """There is room for a helper behind, and no stranded teammate would be pushed out."""
    behind, beyond = pose.ahead(-STAND_OFF), pose.ahead(2 * me.swarm.size)
    stranded = (each for name, each in me.teammates.items() if not me.alive(name))
    return me.inside(behind, _EDGE / 2) and all(
        distance_to_segment(each.pose.position, behind, beyond) > 0.8 * CLEARANCE
        for each in stranded
    )


def best_side(me: Mind, job: Unfinished) -> Pose | None:
    """Where to stand for a short push that is near at hand, and across any that has failed."""
    thing, failed = job
    headings = [math.tau * index / _DIRECTIONS for index in range(_DIRECTIONS)]
    if failed is not None:
        headings = [each for each in headings if abs(math.sin(each - failed)) > _ACROSS]
    poses = (Pose(thing - Vec.polar(heading, TO_OBJECT), heading) for heading in headings)

    def effort(pose: Pose) -> float:
        return 2 * _to_tape(me, pose) + me.pose.position.distance(pose.ahead(-STAND_OFF))

    return min((pose for pose in poses if can_push_from(me, pose)), key=effort, default=None)


def _to_tape(me: Mind, pose: Pose) -> float:
    half, way = me.swarm.size / 2, Vec.polar(pose.heading)
    along = zip(pose.position, way, strict=True)
    return min((math.copysign(half, step) - start) / step for start, step in along if step)


def _standing(me: Mind) -> list[Vec]:
    places = []
    for name, teammate in me.teammates.items():
        if teammate.state in STANDING and name != me.partner:
            places += [teammate.pose.position, teammate.pose.ahead(TO_OBJECT)]
        elif not me.alive(name):
            places.append(teammate.pose.position)
    return places
