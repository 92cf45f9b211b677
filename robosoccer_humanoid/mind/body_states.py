"""The body's states, and the field player's table of them."""

import math

from robosoccer_core.geometry import ZERO, Vec, distance_to_segment, wrap_angle
from robosoccer_humanoid.mind import field, places, steering
from robosoccer_humanoid.mind.interface import Action, MotionRequest, Posture, Role
from robosoccer_humanoid.mind.machine import State, Table
from robosoccer_humanoid.mind.situation import Situation

APPROACH_FROM = 0.6  # m
_CROWDED = 0.35  # m from the ball to a robot that leaves no time for a standing kick
_SHOT = 2.8  # m
_LANE = 0.22  # m that a ball should pass a robot by
_BEHIND = 0.5  # rad off the line of the kick that still counts as behind the ball


def take_place(now: Situation, place: Vec, watch: Vec, resting: bool) -> bool:
    """Walks to `place` and faces `watch`. Once resting, it stays until they have moved well."""
    way, facing = now.pose.to_inner(place), now.pose.to_inner(watch).angle
    slack = 2.5 if resting else 1.0
    if way.length < 0.1 * slack and abs(facing) < 0.15 * slack:
        return True
    obstacles = (*now.obstacles, now.ball) if now.ball else now.obstacles
    now.request = steering.go_to(way, facing, obstacles, now.abilities)
    return False


def _aim(now: Situation, ball: Vec) -> tuple[float, float]:
    direction, tolerance = places.aim(now.pose.to_outer(ball))
    return wrap_angle(direction + now.swerve - now.pose.heading), tolerance


def _best_swerve(now: Situation, ball: Vec) -> float:
    """A shot stays between the posts, and a longer ball may go well aside."""
    on_field = now.pose.to_outer(ball)
    direction, _ = places.aim(on_field)
    distance = on_field.distance(field.THEIR_GOAL)
    step = 0.3 if distance > _SHOT else math.atan2(field.POST_Y / 4, distance)

    def cost(swerve: float) -> float:
        end = ball + Vec.polar(direction + swerve - now.pose.heading, min(distance, _SHOT))
        ahead = (other for other in now.obstacles if (other - ball).dot(end - ball) > 0)
        blocked = any(distance_to_segment(other, ball, end) < _LANE for other in ahead)
        return 2.0 * blocked + abs(swerve) + 1.5 * abs(swerve - now.swerve)

    return min((step * steps for steps in range(-2, 3)), key=cost)


def chase(now: Situation, ball: Vec) -> MotionRequest:
    if now.tactics.curved_approach:
        return steering.curved(ball, _aim(now, ball)[0], now.obstacles, now.abilities)
    return steering.straight(ball, now.obstacles, now.abilities)


class Start(State):
    def update(self) -> str | None:
        return "done" if self.seconds > 0.3 else None


class Stop(State):
    """Stands, for as long as the game or a fall says so."""


class Positioning(State):
    """Between one attempt on the ball and the next, which chooses its own swerve."""

    resting = False

    def entry(self) -> None:
        self.now.swerve = 0.0


class Position(Positioning):
    """Chases the ball, or takes the place for its role."""

    def update(self) -> str | None:
        now = self.now
        if now.ball is None:
            return "ball lost"
        if now.chases and now.ball.length < APPROACH_FROM:
            return "ball near" if now.sees_ball else "ball lost"
        if now.chases:
            now.request = chase(now, now.own_ball.after(3.0) if now.sees_ball else now.ball)
        elif now.time >= now.barred_until:
            ball = now.pose.to_outer(now.ball)
            self.resting = take_place(now, places.for_role(now.role, ball), ball, self.resting)
        return None


class Approach(State):
    """Brings the ball in front of a foot, and chooses the kick."""

    lining_up = False
    walked_at = 0.0

    def update(self) -> str | None:
        now, ball, can = self.now, self.now.own_ball.position, self.now.abilities
        if not (now.chases and now.sees_ball) or ball.length > APPROACH_FROM + 0.2:
            return "ball gone"
        if not self.lining_up:
            now.swerve = _best_swerve(now, ball)
        aim, tolerance = _aim(now, ball)
        around = abs(wrap_angle(aim - ball.angle))
        beyond = ball.length - steering.orbit_radius(can)
        if self.lining_up:
            self.lining_up = around < 2 * _BEHIND
        elif around < _BEHIND and beyond < 0.12:
            self.lining_up, now.left_foot = True, Vec.polar(aim).cross(ball) > 0
        if not self.lining_up:
            now.request = chase(now, ball)
            return "wrong side" if beyond < 0.02 and abs(ball.angle) < _BEHIND else None
        off = ball - steering.kick_spot(now.left_foot, can)
        placed = abs(off.x) < 0.7 * can.kick_slack.x and abs(off.y) < 0.7 * can.kick_slack.y
        if placed and abs(aim) < tolerance and now.own_ball.age < 0.5:
            at_rest = self.seconds - self.walked_at >= can.stopping_time
            return self._kind_of_kick(ball) if at_rest else None
        self.walked_at = self.seconds
        now.request = steering.line_up(ball, aim, now.left_foot, can)
        return None

    def _kind_of_kick(self, ball: Vec) -> str:
        if self.now.confused:
            return "confused"
        crowded = any(other.distance(ball) < _CROWDED for other in self.now.obstacles)
        shot = self.now.pose.to_outer(ball).distance(field.THEIR_GOAL) < _SHOT
        return "hurried" if crowded and not shot else "lined up"


class Orbit(State):
    def update(self) -> str | None:
        now, ball = self.now, self.now.own_ball.position
        if not (now.chases and now.sees_ball) or ball.length > APPROACH_FROM:
            return "ball gone"
        aim, _ = _aim(now, ball)
        now.request = steering.orbit(ball, aim, now.abilities)
        return "done" if abs(wrap_angle(aim - ball.angle)) < 0.9 * _BEHIND else None


class Kick(State):
    action = Action.KICK
    begun = False

    def update(self) -> str | None:
        if self.now.posture is Posture.KICKING:
            self.begun = True
        elif self.begun or self.seconds > 3.0:
            return "done"
        else:
            self.now.request = MotionRequest(self.action, left=self.now.left_foot)
        return None


class WalkKick(Kick):
    action = Action.WALK_KICK


class Dribble(State):
    """Walks through the ball, which does little harm if it is towards the wrong goal."""

    def update(self) -> str | None:
        self.now.request = steering.walk(Vec(1.0, 0.0), 0.0, self.now.abilities)
        return "done" if self.seconds > 1.5 else None


class Search(State):
    """Turns towards where the ball was last, until the head has looked all round."""

    def entry(self) -> None:
        self._side = self.now.own_ball.position.y

    def update(self) -> str | None:
        now = self.now
        if now.sees_ball or (now.ball and now.ball.length > APPROACH_FROM):
            return "ball found"
        now.request = steering.spin(self._side, now.abilities)
        return "timeout" if self.seconds > 1.5 * math.pi / now.abilities.turn else None


class GotoCentre(State):
    """The attacker goes to the middle to look from there, and the others spread out."""

    def update(self) -> str | None:
        now = self.now
        if now.sees_ball or (now.ball and now.ball.length > APPROACH_FROM):
            return "ball found"
        lookouts = {Role.ATTACKER: ZERO, Role.SUPPORTER: Vec(2.5, 0.0)}
        place = lookouts.get(now.role, places.for_role(now.role, ZERO))
        arrived = take_place(now, place, place + Vec(1.0, 0.0), resting=True)
        return "done" if arrived or self.seconds > 20.0 else None


class Unpenalised(State):
    """Walks in from the touchline, while the head finds out which touchline that is."""

    def update(self) -> str | None:
        self.now.request = steering.walk(Vec(1.0, 0.0), 0.0, self.now.abilities)
        return "done" if self.seconds > 4.0 else None


KICKS = {"lined up": Kick, "hurried": WalkKick, "confused": Dribble}

PLAYER: Table = {
    Stop: {},
    Start: {"done": Position},
    Position: {"ball near": Approach, "ball lost": Search},
    Approach: {"ball gone": Position, "wrong side": Orbit, **KICKS},
    Orbit: {"ball gone": Position, "done": Approach},
    Kick: {"done": Position},
    WalkKick: {"done": Position},
    Dribble: {"done": Position},
    Search: {"ball found": Position, "timeout": GotoCentre},
    GotoCentre: {"ball found": Position, "done": Search},
    Unpenalised: {"done": Position},
}
