"""A plate's pattern, fitted to the picture to a fraction of a pixel."""

import cmath
from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.frame import Image
from robosoccer_core.plates import Box, Disc
from robosoccer_vision.detection.patches import Floats, Grid, Pose

Shapes = Sequence[Box | Disc]
Points = NDArray[np.complex128]

_EDGE = 0.0055  # m, how soft the camera makes an edge
_MOST_STEPS = 6
_GIVE_UP_BELOW = 0.2  # a fit that explains less after its second step is given up
_GOOD = 0.52  # a fit that explains less must settle further, as its verdict is in doubt
_CONVERGED_POOR = 0.006  # m
_LONGEST_STEP = 0.02  # m
_DAMPING = 1e4 * np.eye(4, dtype=np.float32)  # keeps a blank patch from dividing by zero
_ONES = np.ones(3, np.float32)


def paint(shapes: Shapes, points: Points, edge: float = _EDGE) -> dict[str, NDArray[np.float64]]:
    """Returns the share of each colour at each point. What no shape covers is `around`."""
    shares = {"around": np.ones(points.shape)}
    for shape in shapes:
        cover = _cover(shape, points, edge)
        shares = {name: share * (1 - cover) for name, share in shares.items()}
        shares[shape.colour] = shares.get(shape.colour, 0) + cover
    return shares


def _cover(shape: Box | Disc, points: Points, edge: float) -> NDArray[np.float64]:
    def soft(depth: NDArray[np.float64]) -> NDArray[np.float64]:
        return 0.5 + 0.5 * np.tanh(depth / (2 * edge))

    away = points - complex(*shape.centre)
    if isinstance(shape, Disc):
        return soft(shape.radius - np.abs(away))
    return soft(shape.length / 2 - np.abs(away.real)) * soft(shape.width / 2 - np.abs(away.imag))


def weighting(brightness_weight: float) -> Floats:
    """Returns a matrix that scales the brightness of a BGR colour and keeps its hue.

    Brightness varies with shadow and glare far more than hue does.
    """
    return (np.eye(3) - (1 - brightness_weight) / 3).astype(np.float32)


class Fit(NamedTuple):
    pose: Pose
    colours: Floats  # BGR of each part, in the order of `PatternFitter.parts`
    explained: float  # share of the patch's variation that the pattern accounts for
    patch: Floats  # the plate as seen, on `PatternFitter.grid`, one small step before `pose`
    last_step: complex  # the turn from that patch to `pose`


class PatternFitter:
    """Fits a whole pattern by least squares: place, heading, size and the colour of each part.

    The colours are free, so the fit is the same in any light. They are linear, and are solved
    out; Gauss-Newton steps then move the pose.
    """

    def __init__(self, shapes: Shapes, grid: Grid, brightness_weight: float) -> None:
        self.grid = grid
        self.parts = list(dict.fromkeys(shape.colour for shape in shapes))
        surrounded = bool(paint(shapes, grid.points)["around"].max() > 0.99)
        self.parts += ["around"] * surrounded
        self._reach = float(np.abs(grid.points).max())
        points = grid.points

        def shares(at: Points) -> NDArray[np.float64]:
            painted = paint(shapes, at)
            if not surrounded:
                painted[self.parts[0]] += painted["around"]
            return np.array([painted[part] for part in self.parts])

        shading = np.array([points.real, points.imag])
        basis = np.vstack([shares(points), shading])
        solver = np.linalg.pinv(basis).T
        nudge = 1e-4
        growth: Points = points / complex(self._reach)
        motions: list[complex | Points] = [1, 1j, growth, 1j * growth]
        slopes = np.array([shares(points - nudge * way) - shares(points) for way in motions])
        slopes = (slopes - slopes @ solver.T @ basis) / nudge
        flat = np.vstack([np.ones(points.size), shading])
        self._probes = np.vstack(
            [
                solver[: len(self.parts)],
                *slopes,
                np.linalg.qr(np.vstack([flat, basis[1:-2]]).T)[0].T,
            ]
        ).T.astype(np.float32, order="C")
        curvature = np.einsum("ikm,jlm->klij", slopes, slopes)
        self._curvature = curvature.reshape(-1, 16).astype(np.float32)
        self._ones = np.ones(points.size, np.float32)
        self._weighting = weighting(brightness_weight)
        self._unweighting = np.linalg.inv(self._weighting)

    def fit(self, image: Image, poses: Sequence[Pose], settled: float) -> list[Fit]:
        """Improves each rough pose until a step moves its corner less than `settled` metres."""
        fits: dict[int, Fit] = {}
        moving = dict(enumerate(poses))
        for step in range(_MOST_STEPS):
            if not moving:
                break
            stepped = zip(moving, self._step(image, list(moving.values())), strict=True)
            moving = {}
            for index, (fit, distance) in stepped:
                fits[index] = fit
                enough = settled if fit.explained > _GOOD else min(settled, _CONVERGED_POOR)
                if distance > enough and (not step or fit.explained > _GIVE_UP_BELOW):
                    moving[index] = fit.pose
        return list(fits.values())

    def _step(self, image: Image, poses: list[Pose]) -> list[tuple[Fit, float]]:
        count, parts = len(poses), len(self.parts)
        patches = self.grid.sample(image, poses)
        # One product over every channel of every patch is quicker than one for each patch.
        weighted = self._weighting.dot(patches.reshape(-1, 3).T).reshape(3 * count, -1)
        probed = weighted.dot(self._probes).reshape(3, count, -1).transpose(1, 2, 0).copy()
        colours = probed[:, :parts]
        pull = probed[:, parts : 5 * parts].reshape(count, 4, -1) @ colours.reshape(count, -1, 1)
        products = (colours @ colours.transpose(0, 2, 1)).reshape(count, -1)
        curvature = products.dot(self._curvature).reshape(count, 4, 4) + _DAMPING

        energies = np.square(probed[:, 5 * parts :]).dot(_ONES).tolist()
        totals = _ONES.dot(np.square(weighted).dot(self._ones).reshape(3, count)).tolist()
        colours = colours @ self._unweighting
        results = []
        for index in range(count):
            motion = cv2.solve(curvature[index], pull[index])[1]  # NumPy's is slow to call
            shift, twist = motion.ravel().view(np.complex64).tolist()
            shading, pattern = sum(energies[index][:3]), sum(energies[index][3:])
            explained = pattern / max(totals[index] - shading, pattern, 3 * len(self._ones))
            distance = abs(shift) + abs(twist)
            share = _LONGEST_STEP / max(distance, _LONGEST_STEP)
            turn = cmath.exp(twist * share / self._reach)
            pose = poses[index].moved(shift * share, turn)
            fit = Fit(pose, colours[index], explained, patches[index], turn)
            results.append((fit, distance))
        return results
