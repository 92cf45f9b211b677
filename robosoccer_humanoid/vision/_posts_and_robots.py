"""Goal posts and robots. Each is placed by the point where it meets the carpet."""

import numpy as np

from robosoccer_core.geometry import Vec
from robosoccer_humanoid.cognition.field import POST_RADIUS
from robosoccer_humanoid.vision.colours import Colour, Labels
from robosoccer_humanoid.vision.view import PinholeCamera

_CANDIDATES = 4  # of each colour
_POST_RANGE = 7.0  # m
_POST_WIDTHS = (0.5, 1.7)  # of the width that its distance calls for
_MIN_POST_HEIGHT = 0.3  # m, unless the picture's top cuts it
_FOOT_ROWS, _GROUND_ROWS = 3, (2, 6)  # above a post's last row, and below it
_GROUND, _MIN_GROUND = (Colour.GREEN, Colour.WHITE), 0.5  # and their share of the rows below

_MIN_JERSEY_AREA = 20  # labels
_CARPET_ROW = 0.85  # share of green in the row under the feet
_JERSEY_HEIGHTS = (0.15, 0.5)  # m
_ROBOT_RANGE = (0.25, 3.0)  # m; anything nearer is this robot's own chest
_ROBOT_RADIUS = 0.05  # m from its toes to its middle


def find_posts(labels: Labels, view: PinholeCamera) -> list[Vec]:
    """Finds the posts' feet. It looks only under the horizon, as the crossbar joins them above."""
    posts = []
    for (rows, columns), mask in labels.regions(Colour.YELLOW, _CANDIDATES, view.horizon):
        widths = mask.sum(axis=1)
        width = float(np.median(widths))
        last = int(np.flatnonzero(widths >= width / 2)[-1])
        across = np.nonzero(mask[max(last - _FOOT_ROWS, 0) : last + 1])[1] + columns.start
        row, column = rows.start + last, float(across.mean())
        below = labels.fine[row:][slice(*_GROUND_ROWS), across.min() : across.max() + 1]
        if across.min() == 0 or across.max() == view.width - 1 or not below.size:
            continue
        foot = (column, row + 0.5)
        metres = float(view.depth(foot)) / view.focal  # for each label
        place = Vec(*view.ground(foot).tolist())
        if (
            place.length < _POST_RANGE
            and _POST_WIDTHS[0] < width * metres / (2 * POST_RADIUS) < _POST_WIDTHS[1]
            and (rows.start == 0 or last * metres > _MIN_POST_HEIGHT)
            and np.isin(below, _GROUND).mean() > _MIN_GROUND
        ):
            posts.append(place + place.unit() * POST_RADIUS)
    return posts


def find_robots(labels: Labels, view: PinholeCamera) -> list[Vec]:
    """Finds robots: a jersey, and under it the first row that is all carpet."""
    robots = []
    for colour in (Colour.PINK, Colour.BLUE):
        for (rows, columns), mask in labels.regions(colour, _CANDIDATES):
            if mask.sum() < _MIN_JERSEY_AREA:
                continue
            under = labels.fine[rows.stop :, columns] == Colour.GREEN.value
            clear = np.flatnonzero(under.mean(axis=1) > _CARPET_ROW)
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
