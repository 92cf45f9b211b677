"""What each strategy does in this frame. None of them plans ahead."""

import math

from robosoccer_core.geometry import Vec, clamp, distance_to_segment
from robosoccer_core.pitch import goal_posts, outside_defence_area
from robosoccer_planner import Block, Charge, Face, Fetch, GoTo, Intent, KeepGoal, Player, Shoot
from robosoccer_planner.brains.utility.situation import Situation
from robosoccer_planner.evaluation.aiming import best_shot, lane_clearance, running_shot
from robosoccer_planner.evaluation.roles import intercept
from robosoccer_planner.view import THEIRS

_DRIBBLE_FROM = 0.6  # m from their goal
_CLOSE = 0.4  # m from the ball, for a block
_ROUND = 1.3  # rad from straight behind the ball, where the way round it ends
_INSIDE_POST = 0.7  # of the way from the middle of the goal to a post


def aim_to_shoot(now: Situation) -> Intent:
    return Face(now.aim).because(action="FaceGap" if now.clear_shot else "FaceForward")


def kick_direct(now: Situation) -> Intent:
    if not now.clear_shot:
        return Shoot(now.aim, tolerance=0.1).because(action="KickAlongWall")
    far = now.me.distance(now.view.their_goal) > _DRIBBLE_FROM
    if far and running_shot(now.me, now.view).chance > now.shot.chance:
        return Charge().because(action="DribbleAndKick")
    return Shoot(now.aim, tolerance=max(now.shot.width / 2, 0.03))


def kick_off_wall(now: Situation) -> Intent:
    me, view = now.me, now.view
    shot = best_shot(me, view)
    if shot.bank and shot.width:
        return Shoot(shot.aim, tolerance=max(shot.width / 2, 0.03))

    # No rebound is sure to score, so take the wall with the freer way to it.
    def bounce(side: float) -> Vec:
        wall = side * view.settings.pitch.width / 2
        before = abs(wall - me.position.y) * view.settings.ball.restitution
        share = before / (before + abs(wall))
        return Vec(me.position.x + (view.their_goal.x - me.position.x) * share, wall)

    def worth(point: Vec) -> float:
        return min(lane_clearance(me.position, point, view), 0.05) - 0.05 * abs(me.angle_to(point))

    return Shoot(max(bounce(1.0), bounce(-1.0), key=worth))


def move_straight_to_ball(now: Situation) -> Intent:
    if now.has_ball:
        return _slide_to_goal(now)
    return _guard_post(now) if now.risky_corner else Fetch()


def move_behind_ball(now: Situation) -> Intent:
    if now.risky_corner:
        return _guard_post(now)
    forward = now.view.their_goal - now.ball
    return Fetch(now.ball + forward.rotated(math.copysign(_ROUND, now.around_ball)))


def move_to_avoid_opponent(now: Situation) -> Intent:
    """The motion layer finds the way round the opponent."""
    return move_straight_to_ball(now) if now.behind_ball else move_behind_ball(now)


def block_opponent(now: Situation) -> Intent:
    me, view = now.me, now.view
    if now.keeps_goal:
        return KeepGoal()
    if not now.plays_ball:
        return Block(distance=_CLOSE * (2 + view.us.index(me)))
    if view.in_their_area(now.ball):
        spot = now.ball + (view.our_goal - now.ball).limited(_CLOSE)
        return GoTo(outside_defence_area(view.settings.pitch, THEIRS, spot, 0.15), now.ball)
    return Block(distance=_CLOSE)


def intercept_ball(now: Situation) -> Intent:
    point, _ = intercept(now.me, now.view)
    in_time = point.x > now.view.our_goal.x + 2 * now.me.chassis.radius
    goal_side = now.me.position.x < now.ball.x
    if now.plays_ball and in_time and not goal_side:
        return Fetch(now.view.their_goal).because(action="CatchUp")
    return KeepGoal().because(action="MeetBall" if goal_side else "FallBack")


def defend_penalty(now: Situation) -> Intent:
    view = now.view
    line, post = view.our_goal.x + 1.5 * now.me.chassis.radius, view.settings.pitch.goal_width / 2
    faced = _faced(now.opponent, line) if now.opponent else None
    return GoTo(Vec(line, clamp(faced.y, -post, post) if faced else 0.0), now.ball)


def perform_penalty(now: Situation) -> Intent:
    me, view = now.me, now.view
    if not now.has_ball:
        return Fetch(view.their_goal)
    corners = [
        Vec(post.x, post.y * _INSIDE_POST) for post in goal_posts(view.settings.pitch, THEIRS)
    ]
    faced = _faced(me, view.their_goal.x)
    if faced and abs(faced.y) < corners[1].y and lane_clearance(me.position, faced, view) > 0.03:
        return Shoot(faced).because(action="KickAhead")

    def room(corner: Vec) -> float:
        gaps = (distance_to_segment(them.position, me.position, corner) for them in view.them)
        return min(gaps, default=0.0) - 0.05 * abs(me.angle_to(corner))

    return Shoot(max(corners, key=room)).because(action="KickAtCorner")


def _faced(player: Player, x: float) -> Vec | None:
    """Where `player` looks on the line across the pitch at `x`, unless it looks away."""
    ahead = x - player.position.x
    if ahead * math.cos(player.heading) <= 0:
        return None
    return Vec(x, player.position.y + ahead * math.tan(player.heading))


def _guard_post(now: Situation) -> Intent:
    radius, post = now.me.chassis.radius, now.view.settings.pitch.goal_width / 2
    spot = now.view.our_goal + Vec(1.3 * radius, math.copysign(post - radius / 2, now.ball.y))
    return GoTo(spot, now.ball).because(action="GuardPost")


def _slide_to_goal(now: Situation) -> Intent:
    """Along their end wall, and far enough off it for the goal to open."""
    goal = now.view.their_goal
    spot = Vec(goal.x - 0.35, 0.0 if now.view.carry_range == math.inf else now.me.took_ball_at.y)
    return GoTo(spot, goal).because(action="SlideToGoal")
