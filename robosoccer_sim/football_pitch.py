"""The walls and goals of a football pitch, and where robots stand before a match."""

import math
from random import Random

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import Team
from robosoccer_core.pitch import inside_walls
from robosoccer_core.settings import Settings
from robosoccer_core.world import Robot
from robosoccer_sim.arena import WALL_THICKNESS, Arena

_CLEARANCE = 0.08  # m, from lines, walls and team-mates
_PLACING_ERROR = 0.03  # m
_AIMING_ERROR = 0.1  # rad


def football_arena(settings: Settings) -> Arena:
    pitch, bounce = settings.pitch, settings.ball.restitution
    line, side, post = pitch.length / 2, pitch.width / 2, pitch.goal_width / 2
    back = line + pitch.goal_depth
    far_x, far_y = back + WALL_THICKNESS, side + WALL_THICKNESS
    arena = Arena()
    # The boxes overlap, so that there is no seam to slip into.
    for sign in (-1, 1):
        arena.add_wall(Vec(-far_x, sign * side), Vec(far_x, sign * far_y), bounce)
        arena.add_wall(Vec(sign * back, -far_y), Vec(sign * far_x, far_y), 0.0)
        for flank in (-1, 1):
            arena.add_wall(Vec(sign * line, flank * post), Vec(sign * far_x, flank * far_y), bounce)
    for wall in pitch.corner_walls:
        depth = wall.normal * WALL_THICKNESS
        arena.add_obstacle([wall.start, wall.end, wall.end - depth, wall.start - depth], bounce)
    return arena


def kickoff_places(settings: Settings, random: Random) -> list[Robot]:
    """Returns each team in a row behind the centre circle, but for a keeper if it has two."""
    pitch, robots = settings.pitch, []
    for team in Team:
        members = list(settings.driven(team))
        side = -1 if team is settings.teams.left_team else 1
        radius = max((settings.chassis(member).radius for member in members), default=0.0)
        row = members[:-1] or members
        for index, member in enumerate(members):
            if member in row:
                x = settings.rules.kickoff_distance + radius + _CLEARANCE
                y = (index - (len(row) - 1) / 2) * (2 * radius + _CLEARANCE)
            else:
                x, y = pitch.length / 2 - radius - _CLEARANCE, 0.0
            error = Vec.polar(random.uniform(0, math.tau), random.uniform(0, _PLACING_ERROR))
            position = inside_walls(pitch, Vec(x, y) * side + error, radius)
            heading = Vec(-side, 0.0).angle + random.uniform(-_AIMING_ERROR, _AIMING_ERROR)
            robots.append(Robot(member, position, heading))
    return robots
