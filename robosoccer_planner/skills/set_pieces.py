"""Kick-offs and penalties, which the planner plays for every brain."""

from robosoccer_core.game import Phase
from robosoccer_core.geometry import Vec, clamp
from robosoccer_planner.evaluation.aiming import PASS_SPEED, best_shot
from robosoccer_planner.intent import Intent
from robosoccer_planner.skills.off_ball import GoTo, KeepGoal
from robosoccer_planner.skills.on_ball import Fetch, Shoot
from robosoccer_planner.view import Player, View

PREPARING = (Phase.PREPARE_KICKOFF, Phase.PREPARE_PENALTY)

_RUN_UP = 0.13  # m, from the taker's body to the ball
_SPARE = 0.06  # m, beyond the distance that the rules ask for
_WIDEST_PASS = 1.1  # rad from straight ahead, since a kick-off must go forward
_RUN_AHEAD = 0.3  # m into their half, where a kick-off is received
_WING_DIVISOR = 3.5  # the receiver's y is the pitch's width over this
_LATE_DISTANCE, _LATE_SPEED = 0.5, 0.1  # m and m/s; the taker waits for one further and faster
_RECEIVER_LEAD = 0.2  # s of the receiver's run that the pass allows for
_GOOD_SHOT = 0.5  # as `Shot.chance`, for a shot straight from a kick-off
_LONE_DEPTH = 0.4  # of the way to the ball; hides most of the goal, in reach of a bank shot
_FLANKS = (0.0, 0.45, -0.45, 0.8, -0.8)  # by place in the line-up, as shares of half the width


def required_ball_distance(view: View, phase: Phase) -> float:
    """Returns the metres that we must keep from the ball at the opponents' set piece."""
    rules = view.settings.rules
    distances = {Phase.KICKOFF: rules.kickoff_distance, Phase.PENALTY: rules.penalty_distance}
    return distances.get(phase, 0.0)


def set_piece(me: Player, view: View, phase: Phase, ours: bool, spot: Vec) -> Intent:
    """Returns `me`'s part in a kick from `spot`. The lowest number takes it; the highest keeps."""
    rules, rank = view.settings.rules, view.us.index(me)
    penalty = phase in (Phase.PREPARE_PENALTY, Phase.PENALTY)
    under_way = phase not in PREPARING
    goal = "Penalty" if penalty else "KickOff"
    if ours and rank == 0:
        mark = spot - Vec(me.chassis.radius + _RUN_UP, 0.0)
        ready = under_way and (penalty or me.has_ball or not _receiver_is_late(view, spot))
        return (_take(me, view, penalty) if ready else GoTo(mark, spot)).because(goal, role="taker")
    if ours and rank == 1 and not penalty:
        wing = _wing(view, spot) - Vec(0.0 if under_way else _RUN_AHEAD + _SPARE, 0.0)
        return GoTo(wing, spot).because(goal, role="receiver")
    if len(view.us) == 1 and not penalty:
        mark = view.our_goal + (spot - view.our_goal) * _LONE_DEPTH
        return GoTo(mark, spot).because(goal, role="keeper")
    if rank == len(view.us) - 1:
        depth = rules.keeper_distance - _SPARE
        keep = KeepGoal(depth) if under_way else GoTo(view.our_goal + Vec(depth, 0.0), spot)
        return keep.because(goal, role="keeper")
    distance = (rules.penalty_distance if penalty else rules.kickoff_distance) + _SPARE
    flank = _FLANKS[rank] * view.settings.pitch.width / 2
    offset = Vec(distance if penalty and not ours else -distance, flank)
    return GoTo(spot + offset, spot).because(goal, role="waiting")


def _wing(view: View, spot: Vec) -> Vec:
    return Vec(spot.x + _RUN_AHEAD, view.settings.pitch.width / _WING_DIVISOR)


def _receiver_is_late(view: View, spot: Vec) -> bool:
    """Whether the receiver is on its way, and would not be there by the time the ball is."""
    far = (mate for mate in view.us[1:2] if mate.distance(_wing(view, spot)) > _LATE_DISTANCE)
    return any(mate.velocity.length > _LATE_SPEED for mate in far)


def _take(me: Player, view: View, penalty: bool) -> Intent:
    if not me.has_ball:
        return Fetch(view.their_goal)
    shot = best_shot(me, view)
    if penalty or (shot.chance > _GOOD_SHOT and not shot.bank):
        return Shoot()
    if not view.settings.rules.calls_fouls:
        return GoTo(view.their_goal)  # play begins as the ball moves, and the brain takes over
    if len(view.us) == 1:
        return Shoot()
    receiver = view.us[1].position + view.us[1].velocity * _RECEIVER_LEAD
    forward = clamp((receiver - me.position).angle, -_WIDEST_PASS, _WIDEST_PASS)
    return Shoot(me.position + Vec.polar(forward), PASS_SPEED)
