"""The team model: this player's role, the team's ball, and which end of the field is which."""

import math
from collections.abc import Iterable

from robosoccer_core.assignment import assign_in_order
from robosoccer_core.geometry import Vec, wrap_angle
from robosoccer_humanoid.cognition import field, positioning
from robosoccer_humanoid.cognition.blackboard import Blackboard
from robosoccer_humanoid.cognition.interface import GOALIE, Posture, Role, TeamMessage

_MESSAGE_TIMEOUT = 2.0  # s after which a teammate is taken to be off the field
_MAX_BALL_AGE = 1.5  # s since a teammate saw the ball

_ROLE_ORDER = (Role.ATTACKER, Role.DEFENDER, Role.SUPPORTER, Role.DEFENDER_TWO)
_ATTACKER_HYSTERESIS, _ROLE_HYSTERESIS = 4.0, 0.6  # s and m by which a rival must be better
_FALLEN_COST, _UNSEEN_COST, _NO_BALL_COST = 12.0, 5.0, 200.0  # s added to the time to the ball

_VOTES = 4  # in a row, that settle whether the pose is mirrored
_MAX_VOTE_AGE = 0.5  # s since each saw the ball
_VOTE_MARGIN = (1.0, 2)  # m, and a factor, by which one end must fit better
_NEAR = 1.0  # m to the goalie's ball, from there to the centre spot, and to a robot that hides it
_SEARCH_TIME = 10.0  # s to have looked all round


def time_to_ball(me: Blackboard) -> float:
    """Returns the seconds until a kick: turning to the ball, walking, and getting behind it."""
    if me.number == GOALIE and not me.chases:
        return math.inf
    delay = _FALLEN_COST * (me.posture >= Posture.FALLEN) + _UNSEEN_COST * (not me.sees_ball)
    if me.ball is None:
        return delay + _NO_BALL_COST
    direction, _ = positioning.aim(me.pose.to_world(me.ball))
    around = abs(wrap_angle(direction - me.pose.heading - me.ball.angle))
    turning = (abs(me.ball.angle) / 2 + around) / me.abilities.turn
    return delay + turning + me.ball.length / me.abilities.forwards


class TeamModel:
    """Keeps each teammate's last message until its next, so a lost message changes nothing."""

    def __init__(self, number: int) -> None:
        self._number = number
        self._heard: dict[int, tuple[float, TeamMessage]] = {}
        self._votes = 0  # for being mirrored, or if negative against
        self._missing_since = math.inf  # when it came to the goalie's ball, and saw none

    @property
    def mates(self) -> list[TeamMessage]:
        return [message for _, message in self._heard.values()]

    def receive(self, me: Blackboard, messages: Iterable[TeamMessage]) -> None:
        for message in messages:
            if message.number != self._number:
                self._heard[message.number] = me.time, message
                if message.number == GOALIE:
                    self._compare_balls(me, message)
                    self._look_for_ball(me, message)
        for number, (heard_at, _) in list(self._heard.items()):
            if me.time - heard_at >= _MESSAGE_TIMEOUT:
                del self._heard[number]

    def ball(self, time: float) -> Vec | None:
        """Returns the ball in the team's frame, from the nearest well-localised teammate."""
        sightings = [
            (mate.ball.distance(mate.pose.position), mate.ball)
            for heard_at, mate in self._heard.values()
            if mate.ball and not mate.confused and mate.ball_age + time - heard_at < _MAX_BALL_AGE
        ]
        return min(sightings)[1] if sightings else None

    def role(self, own: TeamMessage) -> Role:
        """Returns the role. `own` is the last message sent, so all decide from the same figures."""
        players = sorted(each for each in (own, *self.mates) if each.number != GOALIE)
        roles = assign_in_order(_ROLE_ORDER, players, _cost)
        return next(role for player, role in roles if player is own)

    def _compare_balls(self, me: Blackboard, goalie: TeamMessage) -> None:
        """Mirrors the pose if the ball is opposite the goalie's, which knows its end."""
        if not goalie.ball or goalie.confused or me.localiser.lost:
            return
        if max(goalie.ball_age, me.own_ball.age) > _MAX_VOTE_AGE:
            return
        ball = me.pose.to_world(me.own_ball.position)
        as_it_is, mirrored = ball.distance(goalie.ball), ball.distance(-goalie.ball)
        if max(as_it_is, mirrored) < _VOTE_MARGIN[0] + _VOTE_MARGIN[1] * min(as_it_is, mirrored):
            return  # too near the centre spot to tell, or not the same ball
        self._votes = max(self._votes, 0) + 1 if mirrored < as_it_is else min(self._votes, 0) - 1
        if abs(self._votes) >= _VOTES:
            if self._votes > 0:
                me.localiser.mirror()
            me.localiser.confused, self._votes = False, 0

    def _look_for_ball(self, me: Blackboard, goalie: TeamMessage) -> None:
        """Mirrors the pose if the player stands by the goalie's ball and sees none."""
        near = goalie.ball and me.pose.position.distance(goalie.ball) < _NEAR < goalie.ball.length
        hidden = any(robot.length < _NEAR for robot in me.obstacles)
        if me.sees_ball or me.posture is not Posture.UPRIGHT or not near:
            self._missing_since = math.inf
        self._missing_since = min(self._missing_since, me.time)
        if me.time - self._missing_since > _SEARCH_TIME and not hidden:
            me.localiser.mirror()
            me.localiser.confused, self._missing_since = True, math.inf


def _cost(player: TeamMessage, role: Role) -> float:
    if role is Role.ATTACKER:
        return player.time_to_ball - _ATTACKER_HYSTERESIS * (player.role is role)
    from_goal = player.pose.position.distance(field.OUR_GOAL)
    depth = from_goal if role is Role.DEFENDER else -from_goal
    return depth - _ROLE_HYSTERESIS * (player.role is role)
