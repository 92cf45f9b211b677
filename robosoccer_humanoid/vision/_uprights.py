"""Goal posts and robots. Each is placed by the point where it meets the carpet."""

import numpy as np

from robosoccer_core.geometry import Vec
from robosoccer_humanoid.mind.field import POST_RADIUS
from robosoccer_humanoid.vision.colours import Colour, Labels
from robosoccer_humanoid.vision.view import View

_FARTHEST_POST = 7.0  # m
_POST_WIDTHS = (0.5, 1.7)  # of the width that its distance calls for
_SHORTEST_POST = 0.3  # m, unless the picture's top cuts it
_GROUND = (Colour.GREEN, Colour.WHITE)

_LEAST_JERSEY = 20  # labels
_JERSEY_HEIGHTS = (0.15, 0.5)  # m
_ROBOT_RANGE = (0.25, 3.0)  # m; anything nearer is this robot's own chest
_ROBOT_RADIUS = 0.05  # m from its toes to its middle


def find_posts(labels: Labels, view: View) -> list[Vec]:
    """Only under the horizon, since the crossbar joins the posts above it."""
    posts = []
    for (rows, columns), mask in labels.regions(Colour.YELLOW, 4, view.horizon):
        widths = mask.sum(axis=1)
        width = float(np.median(widths))
        last = int(np.flatnonzero(widths >= width / 2)[-1])
        across = np.nonzero(mask[max(last - 3, 0) : last + 1])[1] + columns.start
        row, column = rows.start + last, float(across.mean())
        below = labels.fine[row + 2 : row + 6, across.min() : across.max() + 1]
        if across.min() == 0 or across.max() == view.width - 1 or not below.size:
            continue
        foot = (column, row + 0.5)
        metres = float(view.depth(foot)) / view.focal  # for each label
        place = Vec(*view.ground(foot).tolist())
        if (
            place.length < _FARTHEST_POST
            and _POST_WIDTHS[0] < width * metres / (2 * POST_RADIUS) < _POST_WIDTHS[1]
            and (rows.start == 0 or last * metres > _SHORTEST_POST)
            and np.isin(below, _GROUND).mean() > 0.5
        ):
            posts.append(place + place.unit() * POST_RADIUS)
    return posts


def find_robots(labels: Labels, view: View) -> list[Vec]:
    """A jersey, and under it the first row that is all carpet."""
    robots = []
    for colour in (Colour.PINK, Colour.BLUE):
        for (rows, columns), mask in labels.regions(colour, 4):
            if mask.sum() < _LEAST_JERSEY:
                continue
            under = labels.fine[rows.stop :, columns] == Colour.GREEN.value
            clear = np.flatnonzero(under.mean(axis=1) > 0.85)
            if not len(clear):
                continue
            column = (columns.start + columns.stop - 1) / 2
            feet, hem = (column, rows.stop + clear[0] - 0.5), (column, rows.stop - 0.5)
            place = Vec(*view.ground(feet).tolist())
            if (
                _ROBOT_RANGE[0] < place.length < _ROBOT_RANGE[1]
                and _JERSEY_HEIGHTS[0] < view.height_over(hem, place) < _JERSEY_HEIGHTS[1]
            ):
                robots.append(place + place.unit() * _ROBOT_RADIUS)
    return robots
