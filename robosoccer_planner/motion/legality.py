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
_BALL_MARGIN = 0.06  # m between a robot and a ball that it may not take
_LOOK_AHEAD = 0.15  # s; a ball that will be in their area by then is left alone
_ENTRY_MARGIN = 0.1  # m from our area, within which a target asks to enter it
_OCCUPANT_BONUS = 0.1  # m by which another robot must be deeper in our area to take it over
_SECOND_TOUCH_MARGIN = 0.3  # s beyond the wait that the rules ask for


class RuleEnforcer:
    def __init__(self) -> None:
        self._occupant: RobotId | None = None  # the one robot that may be in our defence area
        self._kickoff_taker: RobotId | None = None  # until another robot touches the ball
        self._released_at: float | None = None  # when it let the ball go

    def is_kicking_off(self, me: Player) -> bool:
        """Whether `me` has yet to kick off. Play begins earlier, when the ball first moves."""
        return me.id == self._kickoff_taker and self._released_at is None

    def set_ball_permissions(self, view: View, phase: Phase, taker: Player | None) -> None:
        """Sets each robot's `may_take_ball`. `taker` takes our set piece, if there is one."""
        if phase is not Phase.PLAY:
            watched = taker and phase is Phase.KICKOFF and view.settings.rules.calls_fouls
            self._kickoff_taker = taker.id if taker and watched else None
            self._released_at = None
            for player in view.us:
                player.may_take_ball = player is taker and phase in (Phase.KICKOFF, Phase.PENALTY)
            return
        self._follow_kick_off(view)
        soon = (view.ball.position, view.ball_at(_LOOK_AHEAD))
        off_limits = view.settings.rules.calls_fouls and any(map(view.in_their_area, soon))
        for player in view.us:
            second_touch = player.id == self._kickoff_taker and bool(view.mates(player))
            player.may_take_ball = player.has_ball or not (off_limits or second_touch)

    def choose_area_occupant(self, view: View, moves: list[Move]) -> None:
        """Picks the robot that may be in our area: the one that is, or else the first to ask."""
        pitch = view.settings.pitch

        def claim(player: Player) -> float:
            depth = depth_in_defence_area(pitch, OURS, player.position)
            return depth + _OCCUPANT_BONUS * (player.id == self._occupant)

        moving = zip(view.us, moves, strict=True)
        inside = [p for p in view.us + view.bystanders if view.in_our_area(p.position)]
        claimants = inside or [p for p, to in moving if view.in_our_area(to.target, _ENTRY_MARGIN)]
        self._occupant = max(reversed(claimants), key=claim).id if claimants else None

    def restrict(self, me: Player, move: Move, view: View, distance: float) -> tuple[Move, Limits]:
        """Returns a legal move and its limits. `distance` is the metres to keep from the ball."""
        pitch, rules, radius = view.settings.pitch, view.settings.rules, view.settings.ball.radius
        if not me.may_take_ball:
            move = move._replace(kick=None, catch=False)
            distance = max(distance, me.chassis.radius + radius + _BALL_MARGIN)
        if not rules.calls_fouls:
            return move, Limits((), distance)
        if me.has_ball:
            way = (move.target - me.took_ball_at).limited(view.carry_range)
            move = move._replace(target=me.took_ball_at + way)
        areas = []
        if pitch.has_defence_areas:
            # The grabbers stay out of their area, since a ball that rolls into them counts as held.
            areas.append(_area(pitch, THEIRS, view.reach(me)))
            if not me.may_take_ball and view.in_their_area(me.position, me.chassis.front):
                move = move._replace(heading=(me.position - view.ball.position).angle)
        if self._occupant not in (None, me.id):
            areas.append(_area(pitch, OURS, _LINE_MARGIN))
        return move, Limits(tuple(areas), distance, view.carry_range)

    def _follow_kick_off(self, view: View) -> None:
        taker = next((player for player in view.us if player.id == self._kickoff_taker), None)
        if taker is None or (self._released_at is None and taker.has_ball):
            return
        if self._released_at is None:
            self._released_at = view.time
        wait = view.settings.rules.second_touch_time + _SECOND_TOUCH_MARGIN
        if view.time - self._released_at > wait or any(p.has_ball for p in view.others(taker)):
            self._kickoff_taker = None


def _area(pitch: Pitch, side: float, margin: float) -> Area:
    front = pitch.length / 2 - pitch.defence_depth
    return Area(side, front - margin, pitch.defence_width / 2 + margin)
