"""Keeps any brain's robots within the rules."""

from robosoccer_core.game import Phase
from robosoccer_core.identity import RobotId
from robosoccer_core.pitch import depth_in_defence_area
from robosoccer_core.settings.game import Pitch
from robosoccer_planner.intent import Move
from robosoccer_planner.motion.avoidance import Area
from robosoccer_planner.motion.steering import Limits
from robosoccer_planner.view import OURS, THEIRS, Player, View

_LINE_MARGIN = 0.03  # m, for what the camera and the wheels get wrong


class Legality:
    def __init__(self) -> None:
        self._in_area: RobotId | None = None  # the one robot that may be in our defence area
        self._kicker_off: RobotId | None = None  # took our kick-off, and nobody has touched since
        self._released_at: float | None = None  # when it let the ball go

    def is_kicking_off(self, me: Player) -> bool:
        """Play begins when the ball moves, which may be before the taker has kicked it."""
        return me.id == self._kicker_off and self._released_at is None

    def mark(self, view: View, phase: Phase, taker: Player | None) -> None:
        """Sets each robot's `may_take_ball`. `taker` takes our set piece, if there is one."""
        if phase is not Phase.PLAY:
            watched = taker and phase is Phase.KICKOFF and view.settings.rules.calls_fouls
            self._kicker_off = taker.id if taker and watched else None
            self._released_at = None
            for player in view.us:
                player.may_take_ball = player is taker and phase in (Phase.KICKOFF, Phase.PENALTY)
            return
        self._follow_kick_off(view)
        soon = (view.ball.position, view.ball_at(0.15))
        off_limits = view.settings.rules.calls_fouls and any(map(view.in_their_area, soon))
        for player in view.us:
            second_touch = player.id == self._kicker_off and bool(view.mates(player))
            player.may_take_ball = player.has_ball or not (off_limits or second_touch)

    def admit(self, view: View, moves: list[Move]) -> None:
        """Picks the robot that may be in our area: the one that is, or else the first to ask."""
        pitch = view.settings.pitch

        def claim(player: Player) -> float:
            depth = depth_in_defence_area(pitch, OURS, player.position)
            return depth + 0.1 * (player.id == self._in_area)

        claimants = [p for p in view.us + view.bystanders if view.in_our_area(p.position)] or [
            p for p, move in zip(view.us, moves, strict=True) if view.in_our_area(move.target, 0.1)
        ]
        if len(claimants) > 1:
            claimants.sort(key=claim)
        self._in_area = claimants[-1].id if claimants else None

    def restrict(self, me: Player, move: Move, view: View, keep_off: float) -> tuple[Move, Limits]:
        """`keep_off` is how far the referee wants this robot from the ball."""
        pitch, rules, radius = view.settings.pitch, view.settings.rules, view.settings.ball.radius
        if not me.may_take_ball:
            move = move._replace(kick=None, catch=False)
            keep_off = max(keep_off, me.chassis.radius + radius + 0.06)
        if not rules.calls_fouls:
            return move, Limits((), keep_off)
        if me.has_ball:
            way = (move.target - me.took_ball_at).limited(view.carry_range)
            move = move._replace(target=me.took_ball_at + way)
        areas = []
        if pitch.has_defence_areas:
            # The grabbers stay out of their area, since a ball that rolls into them counts as held.
            areas.append(_area(pitch, THEIRS, me.chassis.front + radius))
            if not me.may_take_ball and view.in_their_area(me.position, me.chassis.front):
                move = move._replace(heading=(me.position - view.ball.position).angle)
        if self._in_area not in (None, me.id):
            areas.append(_area(pitch, OURS, _LINE_MARGIN))
        return move, Limits(tuple(areas), keep_off, view.carry_range)

    def _follow_kick_off(self, view: View) -> None:
        taker = next((player for player in view.us if player.id == self._kicker_off), None)
        if taker is None or (self._released_at is None and taker.has_ball):
            return
        if self._released_at is None:
            self._released_at = view.time
        waited = view.time - self._released_at > view.settings.rules.second_touch_time + 0.3
        if waited or any(other.has_ball for other in view.others(taker)):
            self._kicker_off = None


def _area(pitch: Pitch, side: float, margin: float) -> Area:
    front = pitch.length / 2 - pitch.defence_depth
    return Area(side, front - margin, pitch.defence_width / 2 + margin)
