"""Keeps a camera model true to the frames: finds the pitch, and again if the camera moves."""

import math
from collections.abc import Callable

import numpy as np

from robosoccer_core.camera_model import CameraModel, Points, pitch_corners
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame, Image
from robosoccer_core.geometry import clamp
from robosoccer_core.settings import Settings
from robosoccer_vision.calibration.lens import Lens
from robosoccer_vision.calibration.movement import Reference, warped

MOVED = (
    "The camera has moved, or its view is blocked, so it is being calibrated again. If this "
    "lasts, aim it at the pitch, or give the four corners with `robosoccer calibrate corners`."
)

_CHECK_EVERY = 0.13  # s
_SETTLING = 0.4  # s from a move to the first attempt, in which the robots stop; then it doubles
_RETRY_EVERY = 2.0  # s between attempts, at most
# What one frame counts for, s. Stamps may stand still, and an attempt itself delays the next frame.
_SHORTEST_FRAME, _LONGEST_FRAME = 1 / 30, 0.25
_SAME_STRETCH = 0.015
_OUTDATED = 0.025  # m between a stored outline and the one in view, on average


class CalibrationMonitor:
    """Checks `camera` against each frame. It is right unless `problem` says why not.

    `find` gives the camera that took a picture, or raises `UserError`. A `given` camera is believed
    until the picture moves, unless it is `provisional`, when the first frame may overrule it.
    `stills` are not watched for moves, since their light and their clutter have nothing in common.
    """

    def __init__(
        self,
        settings: Settings,
        find: Callable[[Image], CameraModel],
        given: CameraModel | None,
        *,
        provisional: bool,
        stills: bool,
    ) -> None:
        size = (settings.camera.width, settings.camera.height)
        self.camera = given or CameraModel.overhead(size, settings)
        self.problem: str | None = None
        self.moves = 0  # how often a calibration has been replaced because the camera had moved
        self._settings, self._find, self._stills = settings, find, stills
        self._given = given
        self._fixed = given is not None and (stills or not provisional)
        self._reference: Reference | None = None
        self._size: tuple[int, int] | None = None
        self._stamp = -math.inf
        self._due_in = self._pause = 0.0
        self._suspicious = False

    @property
    def guessed(self) -> bool:
        """The pitch has not been found even once."""
        return self._reference is None

    def update(self, frame: Frame) -> None:
        image = frame.image
        self._due_in -= clamp(frame.stamp - self._stamp, _SHORTEST_FRAME, _LONGEST_FRAME)
        self._stamp = frame.stamp
        due = self._due_in <= 0 or self._stills
        size = (image.shape[1], image.shape[0])
        if size != self._size or (due and self._reference is None):
            self._start(image, size)
        elif self._reference and self.problem:
            if self._reference.undisturbed(image):
                self._accept(self._reference)
            elif due:
                self._recover(image, self._reference)
        elif self._reference and due and not self._stills:
            self._watch(image, self._reference)

    def _start(self, image: Image, size: tuple[int, int]) -> None:
        stored = self._given.resized(size) if self._given else None
        if stored and self.moves:
            stored = self.camera.scaled(size)
        self._size = size
        try:
            camera = stored if stored and self._fixed else self._find(image)
        except UserError as error:
            if stored is None:
                self.camera, self._reference = CameraModel.overhead(size, self._settings), None
                self.problem, self._due_in = str(error), _RETRY_EVERY
                return
            camera = stored
        if stored:
            camera = self._facing_as(stored, camera)
            outdated = self._distance(stored, camera) > _OUTDATED
            self.moves += outdated
            camera = camera if outdated else stored
        self._accept(Reference(image, camera, self._settings.pitch))

    def _watch(self, image: Image, reference: Reference) -> None:
        if reference.featureless:
            self._accept(Reference(image, self.camera, self._settings.pitch))
        elif reference.undisturbed(image):
            self._accept(reference)
        elif not self._suspicious:
            self._suspicious = True  # the next frame decides, as one may be damaged
        elif reference.has_moved(image):
            self.problem, self._due_in, self._pause = MOVED, _SETTLING, _SETTLING
        else:
            self._accept(reference)

    def _recover(self, image: Image, reference: Reference) -> None:
        self._due_in = self._pause = min(2 * self._pause, _RETRY_EVERY)
        if not reference.has_moved(image):
            self._accept(reference)
            return
        if camera := self._after_move(image, reference):
            self.moves += 1
            self._accept(Reference(image, camera, self._settings.pitch))

    def _after_move(self, image: Image, reference: Reference) -> CameraModel | None:
        if self._fixed:  # corners given by hand may not be the ones that the search would choose
            return self._followed(image, reference) or self._found(image, reference)
        found = self._found(image, reference)
        # Pixels keep their shape. If they seem not to, the search has guessed at a side.
        if found and math.isclose(found.stretch, reference.camera.stretch, rel_tol=_SAME_STRETCH):
            return found
        return self._followed(image, reference) or found

    def _found(self, image: Image, reference: Reference) -> CameraModel | None:
        try:
            return self._facing_as(reference.camera, self._find(image))
        except UserError:
            return None

    def _followed(self, image: Image, reference: Reference) -> CameraModel | None:
        """Returns the same lens, aimed so that the pitch has moved as the picture has."""
        warp = reference.warp_to(image)
        if warp is None:
            return None
        floor, old = self._floor(), reference.camera
        return Lens.of(old).camera(floor, warped(old.to_pixels(floor), warp), old.position[2])

    def _accept(self, reference: Reference) -> None:
        self._reference, self.camera, self.problem = reference, reference.camera, None
        self._due_in, self._suspicious = _CHECK_EVERY, False

    def _facing_as(self, old: CameraModel, new: CameraModel) -> CameraModel:
        """Returns `new`, half turned if need be so that the teams keep the goals of `old`."""
        return min(new, new.with_axes(-1, -1), key=lambda camera: self._distance(old, camera))

    def _distance(self, old: CameraModel, new: CameraModel) -> float:
        """Returns the mean distance, m, between where two models place the same pixels."""
        floor = self._floor()
        return float(np.linalg.norm(new.to_pitch(old.to_pixels(floor)) - floor, axis=1).mean())

    def _floor(self) -> Points:
        """Returns points all over the pitch."""
        shares = np.linspace(-1, 1, 7)
        grid = np.stack(np.meshgrid(shares, shares), axis=-1).reshape(-1, 2)
        return grid * pitch_corners(self._settings.pitch)[1]
