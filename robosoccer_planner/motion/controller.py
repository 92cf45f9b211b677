"""Carries out one robot's moves, and frees it when it is stuck."""

import math

from robosoccer_core.commands import Command, Grabber
from robosoccer_core.geometry import ZERO, Vec
from robosoccer_planner.intent import Move
from robosoccer_planner.motion.ball_handling import BallHandling
from robosoccer_planner.motion.steering import Limits, Steering
from robosoccer_planner.view import OURS, Player, View

_STUCK_AFTER = 1.0  # s
_BACK_OFF = 0.5  # s


class Pilot:
    def __init__(self) -> None:
        self.handling = BallHandling()
        self._steering = Steering()
        self._progress: tuple[float, Vec] | None = None  # when and where it last moved as told
        self._escape = (-math.inf, ZERO)  # until when, and where to

    def drive(self, me: Player, move: Move, view: View, limits: Limits) -> Command:
        spin, kick = None, 0.0
        if move.kick and move.kick.first_time and not me.has_ball:
            kick = min(move.kick.speed, me.chassis.kick_speed)
        elif swing := self.handling.swing(me, move.kick, self._steering.spin, view):
            heading, spin, kick, run_at = swing
            move = Move(me.position if kick else move.target, heading)
            if run_at is not None:
                move = Move(me.position + (run_at - me.position).unit() * 0.5, heading)
                limits = Limits(tuple(area for area in limits.areas if area.side == OURS))
        if not kick:
            move = self._unstuck(me, move, view.time)
        velocity, spin, travel, turn = self._steering.steer(me, move, view, limits, spin)
        grabber = Grabber.KEEP if kick else self.handling.grab(me, move.catch, view)
        return Command(me.id, velocity, spin, kick, grabber, travel, turn)

    def _unstuck(self, me: Player, move: Move, time: float) -> Move:
        """A robot that is told to move and does not backs off at an angle, and tries again."""
        pushing = self._steering.velocity
        if not self._progress or pushing.length < 0.1 or me.distance(self._progress[1]) > 0.03:
            self._progress = (time, me.position)
        elif time - self._progress[0] > _STUCK_AFTER:
            self._progress = (time, me.position)
            self._escape = (time + _BACK_OFF, me.position + pushing.unit().rotated(2.4) * 0.2)
        until, refuge = self._escape
        return move._replace(target=refuge, drift=ZERO) if time < until else move
