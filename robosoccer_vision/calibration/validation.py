"""Validates a fitted camera against the picture. A wrong pitch is worse than none."""

import math

import numpy as np
from numpy.typing import NDArray

from robosoccer_vision.calibration.cues import DARK, SHRINK, Cues
from robosoccer_vision.calibration.edges import (
    INWARDS,
    SIDES,
    EdgeFinder,
    Edges,
    covered,
    pixel_length,
    values_at,
)
from robosoccer_vision.calibration.fitting import Fit
from robosoccer_vision.calibration.markings import Markings

_ON_EDGE = 2.0  # px
_MIN_SEEN = 0.15  # share of a side's probes that must be on the edge
_MIN_OF_A_SIDE = 0.5  # the same, of those that nothing hides
_MIN_IF_UNUSUAL = 0.75  # the same, for a pitch that is tilted or cut off
_TILT_PENALTY = 0.2  # taken off a fit that found a tilt which it did not allow for
_MIN_OF_ALL = 0.7
_MIN_OF_A_HALF = 0.25
_MIN_STRENGTH = 0.2  # of the boundary line's usual edge
_MIN_CONTRAST = 0.04  # of a floor over its wall
_MIN_PROBES = 4  # probes that say anything

_MAX_TILT = math.radians(35)
_SLIGHT_TILT = math.radians(8)  # of a camera that hangs straight overhead
_MAX_TILT_UNSEEN = math.radians(5)  # if only square pixels say where a missing side is
_SQUARE, _MAX_SKEW = 0.012, 0.12  # rad
# How much wider than high a metre may look. 4:3 video is often stored as 5:4 or 16:9.
_NARROWEST, _WIDEST, _WIDEST_IN_WIDE_FRAME = 0.8, 1.25, 1.42
_WIDE_FRAME = 1.6
_NEARLY_SQUARE = 1.035
_PLAINLY_SEEN = 0.5  # share of a side that must be in view, unless pixels are nearly square
_OUTSIDE = 4.0  # px
_INSIDE = 12.0  # px, past the deepest of a wall's shadow
_MIN_GREEN = 0.4  # of the floor's greenness
_NEAR_FRAME = 10.0  # px inside the picture that a missing side may seem to be
_MAX_ABSENT = 0.25  # share of a missing side that should be seen, and is not
_MIN_IN_VIEW = 0.72  # share of a pitch that is cut off
_FLOOR_SAMPLES = 21  # each way, at which that is measured
_OVERRUN_REACH = 3.0  # px


def on_edge(fit: Fit, edges: Edges) -> NDArray[np.bool_]:
    """Returns which probes found an edge where the camera puts it."""
    return edges.found & (np.abs(fit.residuals(edges)) < _ON_EDGE * pixel_length(fit.camera))


def share_on_edge(fit: Fit, edges: Edges) -> float:
    """Returns the share of the visible probes that are on the edge."""
    return float(on_edge(fit, edges).sum() / max(edges.visible.sum(), _MIN_PROBES))


def fit_quality(fit: Fit, cues: Cues, edges: Edges, missing: int | None) -> float:
    """Returns the share of its worst side that is on the edge, or 0 if it is no pitch."""
    edges = edges._replace(found=edges.found & _strong_edges(fit, cues, edges, missing))
    sides = [edges.only(edges.side == side) for side in range(SIDES) if side != missing]
    worst = min(share_on_edge(fit, side) for side in sides)
    # Clutter excuses gaps in a side only where there is nothing else to explain.
    ordinary = missing is None and not fit.tilted and fit.tilt < _SLIGHT_TILT
    if missing is None and not (fit.tilted or ordinary):
        worst -= _TILT_PENALTY
    plausible = (
        worst > (_MIN_OF_A_SIDE if ordinary else _MIN_IF_UNUSUAL)
        and _camera_is_plausible(fit)
        and _sides_are_supported(fit, cues, sides)
        and not any(_is_inner_line(fit, cues, side) for side in range(SIDES) if side != missing)
        and (missing is None or _is_cut_off(fit, cues, edges.only(edges.side == missing)))
        and not (cues.has_line and _markings_disagree(fit, cues))
    )
    return worst if plausible else 0.0


def _strong_edges(fit: Fit, cues: Cues, edges: Edges, missing: int | None) -> NDArray[np.bool_]:
    """Returns which edges are more than a ripple in the carpet."""
    if cues.has_line:
        usual = np.median(edges.strength[edges.found & (edges.side != missing)])
        return edges.strength > _MIN_STRENGTH * usual
    return _floor_ends(fit, cues, edges)


def _floor_ends(fit: Fit, cues: Cues, edges: Edges) -> NDArray[np.bool_]:
    inside, outside = (
        values_at(cues.brightness, _moved_inwards(fit, edges, step))
        for step in (_OUTSIDE, -_OUTSIDE)
    )
    return inside - outside > _MIN_CONTRAST * (inside + outside + DARK)


def _sides_are_supported(fit: Fit, cues: Cues, sides: list[Edges]) -> bool:
    if share_on_edge(fit, Edges.joined(*sides)) <= _MIN_OF_ALL:
        return False
    square = abs(fit.skew) <= _SQUARE
    # Only the shape of a whole pitch vouches for a side that has nothing beyond it.
    confirmed = cues.has_line or (len(sides) == SIDES and fit.camera.stretch <= _NEARLY_SQUARE)
    return all(
        on_edge(fit, side).mean() > _MIN_SEEN
        and _has_floor_inside(fit, cues, side)
        and (square or _both_halves_hold(fit, side))
        and (confirmed or not _at_image_border(fit, cues, side))
        for side in sides
    )


def _has_floor_inside(fit: Fit, cues: Cues, side: Edges) -> bool:
    """Whether green floor lies inside it, as it does not inside a wall's far side or a margin."""
    if cues.greenness is None:
        return True
    inside = _moved_inwards(fit, side.only(side.visible), _INSIDE)
    return bool(np.median(values_at(cues.greenness, inside / SHRINK)) > _MIN_GREEN)


def _markings_disagree(fit: Fit, cues: Cues) -> bool:
    markings = Markings(cues, fit.camera, fit.settings.pitch, fit.line_width)
    return markings.cross_a_side() or markings.asymmetric()


def _camera_is_plausible(fit: Fit) -> bool:
    (width, height), (across, down) = fit.size, fit.camera.focal
    widest = _WIDEST_IN_WIDE_FRAME if width > _WIDE_FRAME * height else _WIDEST
    most_tilt = _MAX_TILT_UNSEEN if fit.square_pixels else _MAX_TILT
    return (
        _NARROWEST < across / down < widest and fit.tilt < most_tilt and abs(fit.skew) < _MAX_SKEW
    )


def _both_halves_hold(fit: Fit, side: Edges) -> bool:
    places = fit.camera.to_pitch(side.pixels)[:, side.side[0] % 2]
    halves = side.only(places < 0), side.only(places >= 0)
    return all(
        half.visible.sum() < _MIN_PROBES or share_on_edge(fit, half) > _MIN_OF_A_HALF
        for half in halves
    )


def _moved_inwards(fit: Fit, side: Edges, pixels: float) -> NDArray[np.float64]:
    step = INWARDS[side.side] * pixels * pixel_length(fit.camera)
    return fit.camera.to_pixels(fit.camera.to_pitch(side.pixels) + step)


def _at_image_border(fit: Fit, cues: Cues, side: Edges) -> bool:
    """Whether the side may be only where the picture, or its dark margin, ends the floor."""
    return bool(covered(cues.padding, _moved_inwards(fit, side, -_OUTSIDE)).mean() > _PLAINLY_SEEN)


def _is_inner_line(fit: Fit, cues: Cues, side: int) -> bool:
    """Whether both neighbours cross a side, as they do a line that is painted on the pitch."""
    finder = EdgeFinder(cues, fit.camera, fit.settings.pitch, 0.0, _OVERRUN_REACH)
    overruns = [finder.overruns((side - 1) % SIDES)[1], finder.overruns((side + 1) % SIDES)[0]]
    if not cues.has_line:
        overruns = [run._replace(found=run.found & _floor_ends(fit, cues, run)) for run in overruns]
    return all(share_on_edge(fit, overrun) > _MIN_OF_A_SIDE for overrun in overruns)


def _is_cut_off(fit: Fit, cues: Cues, side: Edges) -> bool:
    """Whether a side is out of the picture, or found where it is not, and most of the pitch in."""
    pitch = fit.settings.pitch
    absent = ~covered(cues.padding, _moved_inwards(fit, side, -_NEAR_FRAME))
    absent &= side.visible & ~on_edge(fit, side)
    steps = np.linspace(-0.5, 0.5, _FLOOR_SAMPLES)
    floor = np.stack(np.meshgrid(steps * pitch.length, steps * pitch.width), axis=-1)
    pixels = fit.camera.to_pixels(floor)
    in_view = ((pixels >= 0) & (pixels < fit.size)).all(axis=1)
    return bool(absent.mean() < _MAX_ABSENT and in_view.mean() > _MIN_IN_VIEW)
