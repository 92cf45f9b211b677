"""The body's states, and the field player's transition table."""

import math

from robosoccer_core.geometry import ZERO, Vec, distance_to_segment, wrap_angle
from robosoccer_humanoid.cognition import field, positioning, steering
from robosoccer_humanoid.cognition.blackboard import Blackboard
from robosoccer_humanoid.cognition.interface import Action, MotionRequest, Posture, Role
from robosoccer_humanoid.cognition.state_machine import State, Table

APPROACH_FROM, _APPROACH_UNTIL = 0.6, 0.8  # m to the ball
_INTERCEPT_TIME = 3.0  # s by which a rolling ball is predicted
_BEHIND, _ORBITED = 0.5, 0.45  # rad off the line of the kick that count as behind the ball
_LINE_UP_WITHIN, _ORBIT_WITHIN = 0.12, 0.02  # m outside the orbit
_KICK_WINDOW = 0.7  # of the kick's slack
_MAX_BALL_AGE = 0.5  # s, for a kick

_CROWDED = 0.35  # m from the ball to a robot that leaves no time for a standing kick
_SHOT_RANGE = 2.8  # m
_LANE = 0.22  # m that a ball should pass a robot by
_SWERVE_STEP = 0.3  # rad between the directions that are tried for a long ball
_BLOCKED_COST, _CHANGE_COST = 2.0, 1.5  # in radians of swerve, and for each radian of change

_PLACE_TOLERANCE, _FACING_TOLERANCE = 0.1, 0.15  # m, rad
_RESTING_SLACK = 2.5  # factor on both
_SEARCH_TURN = 1.5 * math.pi  # rad; the head covers the rest
_LOOKOUTS = {Role.ATTACKER: ZERO, Role.SUPPORTER: Vec(2.5, 0.0)}
_AHEAD = Vec(1.0, 0.0)


def go_to_place(me: Blackboard, place: Vec, watch: Vec, resting: bool) -> bool:
    """Walks to `place` and faces `watch`. Returns True once there, more leniently if `resting`."""
    way, facing = me.pose.to_local(place), me.pose.to_local(watch).angle
    slack = _RESTING_SLACK if resting else 1.0
    if way.length < _PLACE_TOLERANCE * slack and abs(facing) < _FACING_TOLERANCE * slack:
        return True
    obstacles = (*me.obstacles, me.ball) if me.ball else me.obstacles
    me.request = steering.go_to(way, facing, obstacles, me.abilities)
    return False


def _aim(me: Blackboard, ball: Vec) -> tuple[float, float]:
    """Returns the kick's direction in the robot's frame, and its tolerance, in rad."""
    direction, tolerance = positioning.aim(me.pose.to_world(ball))
    return wrap_angle(direction + me.swerve - me.pose.heading), tolerance


def _best_swerve(me: Blackboard, ball: Vec) -> float:
    """Returns how many rad to aim aside, to pass robots. A shot stays between the posts."""
    on_field = me.pose.to_world(ball)
    direction, _ = positioning.aim(on_field)
    distance = on_field.distance(field.THEIR_GOAL)
    step = _SWERVE_STEP if distance > _SHOT_RANGE else math.atan2(field.POST_Y / 4, distance)

    def cost(swerve: float) -> float:
        end = ball + Vec.polar(direction + swerve - me.pose.heading, min(distance, _SHOT_RANGE))
        ahead = (other for other in me.obstacles if (other - ball).dot(end - ball) > 0)
        blocked = any(distance_to_segment(other, ball, end) < _LANE for other in ahead)
        return _BLOCKED_COST * blocked + abs(swerve) + _CHANGE_COST * abs(swerve - me.swerve)

    return min((step * steps for steps in range(-2, 3)), key=cost)


def chase(me: Blackboard, ball: Vec) -> MotionRequest:
    if me.tactics.curved_approach:
        return steering.curved(ball, _aim(me, ball)[0], me.obstacles, me.abilities)
    return steering.straight(ball, me.obstacles, me.abilities)


def _ball_found(me: Blackboard) -> bool:
    return me.sees_ball or bool(me.ball and me.ball.length > APPROACH_FROM)


class Start(State):
    timeout = 0.3


class Stop(State):
    """Stands, while the game is stopped or the robot has fallen."""


class Positioning(State):
    """The base of the states between two approaches. It resets the swerve."""

    resting = False

    def entry(self) -> None:
        self.me.swerve = 0.0


class Position(Positioning):
    """Chases the ball, or takes the place for its role."""

    def update(self) -> str | None:
        me = self.me
        if me.ball is None:
            return "ball lost"
        if me.chases and me.ball.length < APPROACH_FROM:
            return "ball near" if me.sees_ball else "ball lost"
        if me.chases:
            target = me.own_ball.after(_INTERCEPT_TIME) if me.sees_ball else me.ball
            me.request = chase(me, target)
        elif me.time >= me.barred_until:
            ball = me.pose.to_world(me.ball)
            self.resting = go_to_place(me, positioning.for_role(me.role, ball), ball, self.resting)
        return None


class Approach(State):
    """Brings the ball in front of a foot, and chooses the kick."""

    lining_up = False
    walked_at = 0.0

    def update(self) -> str | None:
        me, ball, abilities = self.me, self.me.own_ball.position, self.me.abilities
        if not (me.chases and me.sees_ball) or ball.length > _APPROACH_UNTIL:
            return "ball gone"
        if not self.lining_up:
            me.swerve = _best_swerve(me, ball)
        aim, tolerance = _aim(me, ball)
        around = abs(wrap_angle(aim - ball.angle))
        beyond = ball.length - steering.orbit_radius(abilities)
        if self.lining_up:
            self.lining_up = around < 2 * _BEHIND
        elif around < _BEHIND and beyond < _LINE_UP_WITHIN:
            self.lining_up, me.left_foot = True, Vec.polar(aim).cross(ball) > 0
        if not self.lining_up:
            me.request = chase(me, ball)
            return "wrong side" if beyond < _ORBIT_WITHIN and abs(ball.angle) < _BEHIND else None
        off = ball - steering.kick_spot(me.left_foot, abilities)
        window = abilities.kick_slack * _KICK_WINDOW
        placed = abs(off.x) < window.x and abs(off.y) < window.y
        if placed and abs(aim) < tolerance and me.own_ball.age < _MAX_BALL_AGE:
            at_rest = self.seconds - self.walked_at >= abilities.stopping_time
            return self._kind_of_kick(ball) if at_rest else None
        self.walked_at = self.seconds
        me.request = steering.line_up(ball, aim, me.left_foot, abilities)
        return None

    def _kind_of_kick(self, ball: Vec) -> str:
        if self.me.confused:
            return "confused"
        crowded = any(other.distance(ball) < _CROWDED for other in self.me.obstacles)
        shot = self.me.pose.to_world(ball).distance(field.THEIR_GOAL) < _SHOT_RANGE
        return "hurried" if crowded and not shot else "lined up"


class Orbit(State):
    """Circles the ball until the robot is behind it."""

    def update(self) -> str | None:
        me, ball = self.me, self.me.own_ball.position
        if not (me.chases and me.sees_ball) or ball.length > APPROACH_FROM:
            return "ball gone"
        aim, _ = _aim(me, ball)
        me.request = steering.orbit(ball, aim, me.abilities)
        return "done" if abs(wrap_angle(aim - ball.angle)) < _ORBITED else None


class Kick(State):
    action = Action.KICK
    timeout = 3.0  # s for the kick to begin
    begun = False

    def update(self) -> str | None:
        if self.me.posture is Posture.KICKING:
            self.begun = True
        elif self.begun or self.seconds > self.timeout:
            return "done"
        else:
            self.me.request = MotionRequest(self.action, left=self.me.left_foot)
        return None


class WalkKick(Kick):
    action = Action.WALK_KICK


class Dribble(State):
    """Walks through the ball, which does little harm if it is towards the wrong goal."""

    timeout = 1.5

    def update(self) -> str | None:
        self.me.request = steering.walk(_AHEAD, 0.0, self.me.abilities)
        return super().update()


class Search(State):
    """Turns towards where the ball was last, until the head has looked all round."""

    def entry(self) -> None:
        self._side = self.me.own_ball.position.y

    def update(self) -> str | None:
        me = self.me
        if _ball_found(me):
            return "ball found"
        me.request = steering.spin(self._side, me.abilities)
        return "timeout" if self.seconds > _SEARCH_TURN / me.abilities.turn else None


class GotoCentre(State):
    """The attacker goes to the middle to look from there, and the others spread out."""

    timeout = 20.0

    def update(self) -> str | None:
        me = self.me
        if _ball_found(me):
            return "ball found"
        place = _LOOKOUTS.get(me.role, positioning.for_role(me.role, ZERO))
        return "done" if go_to_place(me, place, place + _AHEAD, resting=True) else super().update()


class Unpenalised(Dribble):
    """Walks in from the touchline, while the head finds out which touchline that is."""

    timeout = 4.0


def shared_transitions(home: type[State]) -> Table:
    """Returns the rows that every player has. Each ends in `home`."""
    kicks = {"lined up": Kick, "hurried": WalkKick, "confused": Dribble}
    return {
        Stop: {},
        **{state: {"done": home} for state in (Start, Kick, WalkKick, Dribble, Unpenalised)},
        Approach: {"ball gone": home, "wrong side": Orbit, **kicks},
        Orbit: {"ball gone": home, "done": Approach},
    }


PLAYER: Table = {
    **shared_transitions(Position),
    Position: {"ball near": Approach, "ball lost": Search},
    Search: {"ball found": Position, "timeout": GotoCentre},
    GotoCentre: {"ball found": Position, "done": Search},
}
