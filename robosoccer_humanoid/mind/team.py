"""What a player makes of its teammates' messages: its role, their ball, and which end is which."""

import math
from collections.abc import Iterable

from robosoccer_core.assignment import assign_in_order
from robosoccer_core.geometry import Vec, wrap_angle
from robosoccer_humanoid.mind import field, places
from robosoccer_humanoid.mind.interface import GOALIE, Posture, Role, TeamMessage
from robosoccer_humanoid.mind.situation import Situation

_SILENCE = 2.0  # s after which a teammate is taken to be off the field
_FRESH = 1.5  # s since a teammate saw the ball
_ORDER = (Role.ATTACKER, Role.DEFENDER, Role.SUPPORTER, Role.DEFENDER_TWO)
_STICKINESS = 4.0  # s by which a player must be quicker to take over a role
_GETTING_UP = 12.0  # s
_UNSEEN = 5.0  # s added for a ball that only a teammate sees
_NO_BALL = 200.0  # s
_VOTES = 4
_LONG_ENOUGH = 10.0  # s to have looked all round


def time_to_ball(now: Situation) -> float:
    """Until the player could kick: turning to the ball, walking to it, and getting behind it."""
    if now.number == GOALIE and not now.chases:
        return math.inf
    delay = _GETTING_UP * (now.posture >= Posture.FALLEN) + _UNSEEN * (not now.sees_ball)
    if now.ball is None:
        return delay + _NO_BALL
    direction, _ = places.aim(now.pose.to_outer(now.ball))
    around = abs(wrap_angle(direction - now.pose.heading - now.ball.angle))
    turning = (abs(now.ball.angle) / 2 + around) / now.abilities.turn
    return delay + turning + now.ball.length / now.abilities.forwards


class Team:
    """Each player's last word stands until its next, so a lost message changes nothing."""

    def __init__(self, number: int) -> None:
        self._number = number
        self._heard: dict[int, tuple[float, TeamMessage]] = {}
        self._votes = 0  # for being mirrored, or if negative against
        self._missing_since = math.inf  # when it came to the goalie's ball, and saw none

    @property
    def mates(self) -> list[TeamMessage]:
        return [message for _, message in self._heard.values()]

    def hear(self, now: Situation, messages: Iterable[TeamMessage]) -> None:
        for message in messages:
            if message.number != self._number:
                self._heard[message.number] = now.time, message
                if message.number == GOALIE:
                    self._compare_balls(now, message)
                    self._look_for_ball(now, message)
        self._heard = {n: last for n, last in self._heard.items() if now.time - last[0] < _SILENCE}

    def ball(self, time: float) -> Vec | None:
        """As the nearest teammate that is sure of itself sees it."""
        sightings = [
            (message.ball.distance(message.pose.position), message.ball)
            for heard_at, message in self._heard.values()
            if message.ball and not message.confused and message.ball_age + time - heard_at < _FRESH
        ]
        return min(sightings)[1] if sightings else None

    def role(self, own: TeamMessage) -> Role:
        """`own` is what the player last said, so that all decide from the same figures."""
        players = sorted(each for each in (own, *self.mates) if each.number != GOALIE)
        return next(role for one, role in assign_in_order(_ORDER, players, _cost) if one is own)

    def _compare_balls(self, now: Situation, goalie: TeamMessage) -> None:
        """The goalie knows its end. A player whose ball is opposite the goalie's is mirrored."""
        if not goalie.ball or goalie.confused or now.localiser.lost:
            return
        if max(goalie.ball_age, now.own_ball.age) > 0.5:
            return
        ball = now.pose.to_outer(now.own_ball.position)
        as_it_is, mirrored = ball.distance(goalie.ball), ball.distance(-goalie.ball)
        if max(as_it_is, mirrored) < 1.0 + 2 * min(as_it_is, mirrored):
            return  # too near the centre spot to tell, or not the same ball
        self._votes = max(self._votes, 0) + 1 if mirrored < as_it_is else min(self._votes, 0) - 1
        if abs(self._votes) >= _VOTES:
            if self._votes > 0:
                now.localiser.mirror()
            now.localiser.confused, self._votes = False, 0

    def _look_for_ball(self, now: Situation, goalie: TeamMessage) -> None:
        """If it stands by the goalie's ball and finds bare carpet, it must be at the other end."""
        near = goalie.ball and now.pose.position.distance(goalie.ball) < 1.0 < goalie.ball.length
        hidden = any(robot.length < 1.0 for robot in now.obstacles)
        if now.sees_ball or now.posture is not Posture.UPRIGHT or not near:
            self._missing_since = math.inf
        self._missing_since = min(self._missing_since, now.time)
        if now.time - self._missing_since > _LONG_ENOUGH and not hidden:
            now.localiser.mirror()
            now.localiser.confused, self._missing_since = True, math.inf


def _cost(player: TeamMessage, role: Role) -> float:
    if role is Role.ATTACKER:
        return player.time_to_ball - _STICKINESS * (player.role is role)
    from_goal = player.pose.position.distance(field.OUR_GOAL)
    if role is Role.DEFENDER:
        return from_goal - 0.6 * (player.role is role)
    return -from_goal - 0.6 * (player.role is role)
