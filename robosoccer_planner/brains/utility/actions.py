"""What each strategy does in this frame. None of them plans ahead."""

import math

from robosoccer_core.geometry import Vec, clamp, distance_to_segment
from robosoccer_core.pitch import goal_posts
from robosoccer_planner import Block, Charge, Face, Fetch, GoTo, Intent, KeepGoal, Player, Shoot
from robosoccer_planner.brains.utility.parameters import Params
from robosoccer_planner.brains.utility.situation import Situation
from robosoccer_planner.evaluation.aiming import best_shot, lane_clearance, running_shot
from robosoccer_planner.evaluation.positioning import waiting_spot
from robosoccer_planner.evaluation.roles import intercept
from robosoccer_planner.view import THEIRS


def aim_to_shoot(now: Situation) -> Intent:
    return Face(now.aim).because(action="FaceGap" if now.clear_shot else "FaceForward")


def kick_direct(now: Situation) -> Intent:
    if not now.clear_shot:
        return Shoot(now.aim, tolerance=Params.wall_tolerance).because(action="KickAlongWall")
    far = now.me.distance(now.view.their_goal) > Params.dribble_from
    if far and running_shot(now.me, now.view).chance > now.shot.chance:
        return Charge().because(action="DribbleAndKick")
    return Shoot(now.aim, tolerance=now.shot.tolerance)


def kick_off_wall(now: Situation) -> Intent:
    me, view = now.me, now.view
    shot = best_shot(me, view)
    if shot.bank and shot.width:
        return Shoot(shot.aim, tolerance=shot.tolerance)

    # No rebound is sure to score, so take the wall with the freer way to it.
    def bounce(side: float) -> Vec:
        wall = side * view.settings.pitch.width / 2
        before = abs(wall - me.position.y) * view.settings.ball.restitution
        share = before / (before + abs(wall))
        return Vec(me.position.x + (view.their_goal.x - me.position.x) * share, wall)

    def score(point: Vec) -> float:
        lane = min(lane_clearance(me.position, point, view), Params.bank_lane)
        return lane - Params.turn_cost * abs(me.angle_to(point))

    return Shoot(max(bounce(1.0), bounce(-1.0), key=score))


def move_straight_to_ball(now: Situation) -> Intent:
    if now.me.has_ball:
        return _slide_to_goal(now)
    return _guard_post(now) if now.risky_corner else Fetch()


def move_behind_ball(now: Situation) -> Intent:
    if now.risky_corner:
        return _guard_post(now)
    forward = now.view.their_goal - now.ball
    return Fetch(now.ball + forward.rotated(math.copysign(Params.approach_angle, now.around_ball)))


def move_round_opponent(now: Situation) -> Intent:
    """Fetches the ball as the other two do. The motion layer goes round the opponent."""
    return move_straight_to_ball(now) if now.behind_ball else move_behind_ball(now)


def block_opponent(now: Situation) -> Intent:
    me, view = now.me, now.view
    if now.keeps_goal:
        return KeepGoal()
    if not now.plays_ball:
        return Block(distance=Params.block_distance * (2 + view.us.index(me)))
    if view.in_their_area(now.ball):
        return GoTo(waiting_spot(view, Params.block_distance, Params.area_margin), now.ball)
    return Block(distance=Params.block_distance)


def intercept_ball(now: Situation) -> Intent:
    point, _ = intercept(now.me, now.view)
    in_time = point.x > now.view.our_goal.x + 2 * now.me.chassis.radius
    goal_side = now.me.position.x < now.ball.x
    if now.plays_ball and in_time and not goal_side:
        return Fetch(now.view.their_goal).because(action="CatchUp")
    return KeepGoal().because(action="MeetBall" if goal_side else "FallBack")


def defend_penalty(now: Situation) -> Intent:
    line = now.view.our_goal.x + Params.penalty_radii * now.me.chassis.radius
    post = now.view.settings.pitch.goal_width / 2
    faced = _faced(now.opponent, line) if now.opponent else None
    return GoTo(Vec(line, clamp(faced.y, -post, post) if faced else 0.0), now.ball)


def perform_penalty(now: Situation) -> Intent:
    me, view = now.me, now.view
    if not now.me.has_ball:
        return Fetch(view.their_goal)
    corners = [Vec(x, y * Params.inside_post) for x, y in goal_posts(view.settings.pitch, THEIRS)]
    faced = _faced(me, view.their_goal.x)
    on_target = faced is not None and abs(faced.y) < corners[1].y
    if faced and on_target and lane_clearance(me.position, faced, view) > Params.open_lane:
        return Shoot(faced).because(action="KickAhead")

    def room(corner: Vec) -> float:
        gaps = (distance_to_segment(them.position, me.position, corner) for them in view.them)
        return min(gaps, default=0.0) - Params.turn_cost * abs(me.angle_to(corner))

    return Shoot(max(corners, key=room)).because(action="KickAtCorner")


def _faced(player: Player, x: float) -> Vec | None:
    """Returns where `player` looks on the line across the pitch at `x`, unless it looks away."""
    ahead = x - player.position.x
    if ahead * math.cos(player.heading) <= 0:
        return None
    return Vec(x, player.position.y + ahead * math.tan(player.heading))


def _guard_post(now: Situation) -> Intent:
    radius, post = now.me.chassis.radius, now.view.settings.pitch.goal_width / 2
    offset = Vec(Params.post_radii * radius, math.copysign(post - radius / 2, now.ball.y))
    return GoTo(now.view.our_goal + offset, now.ball).because(action="GuardPost")


def _slide_to_goal(now: Situation) -> Intent:
    """Carries the ball along their end wall, and far enough off it for the goal to open."""
    goal, y = now.view.their_goal, now.me.took_ball_at.y if now.view.carry_range < math.inf else 0.0
    return GoTo(Vec(goal.x - Params.slide_depth, y), goal).because(action="SlideToGoal")
