"""One robot's memory between frames: its grabbers, its kick, and whether it is stuck."""

import math

from robosoccer_core.commands import Command, Grabber
from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.world import Ball
from robosoccer_planner._motion import Limits, Steering
from robosoccer_planner.intent import Move
from robosoccer_planner.view import Player, View

_MOUTH_DEPTH = 0.03  # m from the kicker's face to the ball, within which the grabbers close
_MOUTH_HALF_WIDTH = 0.04
_LOST_AFTER = 0.15  # s for which a held ball may seem to be elsewhere
_STUCK_AFTER = 1.0  # s
_BACK_OFF = 0.5  # s


class Pilot:
    def __init__(self) -> None:
        self._steering = Steering()
        self._closed_at: float | None = None
        self._in_mouth_at = -math.inf
        self._taken: tuple[float, Vec] | None = None  # when and where it got the ball
        self._kick = Move(ZERO)
        self._kick_ends = -math.inf
        self._progress = (-math.inf, ZERO)  # when and where it last moved as it was told
        self._escape = (-math.inf, ZERO)  # until when, and where to

    def sense(self, me: Player, ball: Ball, ball_radius: float, time: float) -> None:
        """Tells `me` whether it has the ball, which takes closed grabbers as well as a ball."""
        if ball.holder == me.id or _in_mouth(me, ball.position, ball_radius, slack=0.015):
            self._in_mouth_at = time
        closed = self._closed_at is not None and time - self._closed_at >= me.chassis.grabber_time
        holding = closed and time - self._in_mouth_at <= _LOST_AFTER
        me.has_ball = holding or time < self._kick_ends
        if not me.has_ball:
            self._taken = None
            return
        since, place = self._taken = self._taken or (time, me.position)
        me.held_for, me.carried = time - since, me.distance(place)

    def drive(
        self, me: Player, move: Move, view: View, limits: Limits, step: float, lead: float
    ) -> Command:
        time = view.time
        if move.kick and time > self._kick_ends + 0.1:
            self._kick = move
            stroke = max(me.chassis.kick_time, me.chassis.grabber_time)
            self._kick_ends = time + stroke + lead + 0.05
        if time < self._kick_ends and me.may_take_ball:
            move = self._kick._replace(target=me.position)  # hold the aim until the ball has gone
        else:
            move = self._unstuck(me, move._replace(kick=0.0), view)
        delay = me.chassis.motor_lag + 1.5 * step + 0.4 * lead
        velocity, spin, travel, turn = self._steering.steer(me, move, view, limits, step, delay)
        return Command(me.id, velocity, spin, move.kick, self._grab(me, move, view), travel, turn)

    def _grab(self, me: Player, move: Move, view: View) -> Grabber:
        if move.kick:
            self._closed_at = None
            return Grabber.KEEP
        ball, time = view.ball, view.time
        if not me.may_take_ball:
            close = False
        elif self._closed_at is not None:
            close = me.has_ball or time - self._closed_at < 2 * me.chassis.grabber_time
        else:
            # They take time to close, so look at where the ball will be.
            soon = ball.position + (ball.velocity - me.velocity) * (me.chassis.grabber_time / 2)
            radius = view.settings.ball.radius
            caught = ball.holder == me.id or _in_mouth(me, soon, radius)
            close = caught and time > self._kick_ends + 0.2 and (move.catch or ball.holder == me.id)
        if not close:
            self._closed_at = None
        elif self._closed_at is None:
            self._closed_at = time
        return Grabber.CLOSE if close else Grabber.OPEN

    def _unstuck(self, me: Player, move: Move, view: View) -> Move:
        """A robot that is told to move and does not backs off at an angle, and tries again."""
        time, (since, place) = view.time, self._progress
        pushing = self._steering.velocity
        if pushing.length < 0.1 or me.distance(place) > 0.03 or since == -math.inf:
            self._progress = (time, me.position)
        elif time - since > _STUCK_AFTER:
            self._progress = (time, me.position)
            self._escape = (time + _BACK_OFF, me.position + pushing.unit().rotated(2.4) * 0.2)
        until, refuge = self._escape
        return move._replace(target=refuge, drift=ZERO) if time < until else move


def _in_mouth(me: Player, ball: Vec, radius: float, slack: float = 0.0) -> bool:
    ahead, aside = me.local(ball)
    deepest = me.chassis.front + radius + _MOUTH_DEPTH + slack
    return 0 < ahead < deepest and abs(aside) < _MOUTH_HALF_WIDTH + slack
