"""The head's two cameras, rendered in software, with blur, noise and light that changes."""

import math
import os
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.errors import UserError
from robosoccer_core.frame import Image
from robosoccer_humanoid.simulation import SimulatedBody, import_mujoco
from robosoccer_humanoid.vision import yuyv
from robosoccer_humanoid.vision.pipeline import CameraFrame
from robosoccer_humanoid.vision.view import camera_poses

SIZES = {"top": (640, 480), "bottom": (320, 240)}

_NOISE, _BLUR = 4.0, 0.6  # deviations, in levels and in pixels
_BRIGHTNESS = (0.8, 1.15)  # range of the lighting's gain
_TINT = 0.05  # of each channel
_FLICKER, _FLICKER_PERIOD = 0.1, 7.0  # the share by which the light swells and fades, and seconds
_CLIPPING = (0.03, 15.0)  # m


class RenderedCameras:
    """Renders both cameras, with lighting from the seed. Use it from one thread, and close it."""

    def __init__(self, body: SimulatedBody, seed: int = 0) -> None:
        self._body, self._random = body, np.random.default_rng(seed)
        self._mujoco = mujoco = import_mujoco()
        self._gl = _software_gl(*SIZES["top"])
        _lower_quality(body.model)
        self._scene = mujoco.MjvScene(body.model, maxgeom=body.model.ngeom + 10)
        self._context = mujoco.MjrContext(body.model, mujoco.mjtFontScale.mjFONTSCALE_50)
        mujoco.mjr_setBuffer(mujoco.mjtFramebuffer.mjFB_OFFSCREEN, self._context)
        self._options, self._camera = mujoco.MjvOption(), mujoco.MjvCamera()
        self._options.sitegroup[:] = 0
        self._camera.type = mujoco.mjtCamera.mjCAMERA_FIXED
        self._grain = self._random.normal(0, _NOISE, 6 * math.prod(SIZES["top"])).round()
        self._grain = self._grain.astype(np.int8)
        self.randomise_lighting()

    def randomise_lighting(self) -> None:
        uniform = self._random.uniform
        self._light = uniform(*_BRIGHTNESS) * uniform(1 - _TINT, 1 + _TINT, 3)

    def close(self) -> None:
        self._gl.make_current()
        self._context.free()
        self._gl.free()

    def capture(self) -> dict[str, CameraFrame]:
        """Returns each camera's picture, with the pose that the robot's own sensors give."""
        poses = camera_poses(self._body.sense())
        return {name: CameraFrame(yuyv.from_bgr(self.picture(name)), poses[name]) for name in SIZES}

    def picture(self, camera: str) -> Image:
        flicker = 1 + _FLICKER * math.sin(math.tau * self._body.data.time / _FLICKER_PERIOD)
        blurred = cv2.GaussianBlur(self._render(camera), (3, 3), _BLUR)
        lit = cv2.transform(blurred, np.diag(self._light * flicker)[::-1])  # and RGB to BGR
        start = self._random.integers(len(self._grain) - lit.size)
        grain = self._grain[start : start + lit.size].reshape(lit.shape)
        return np.asarray(cv2.add(lit, grain, dtype=cv2.CV_8U), np.uint8)

    def segmentation(self, camera: str) -> NDArray[np.int32]:
        """Returns the model's geom number at each pixel, or -1. This is truth, for training."""
        flags = self._mujoco.mjtRndFlag
        flat_colours = [int(flags.mjRND_SEGMENT), int(flags.mjRND_IDCOLOR)]
        self._scene.flags[flat_colours] = True
        drawn = self._render(camera).astype(np.int32) @ (1, 1 << 8, 1 << 16)
        self._scene.flags[flat_colours] = False
        numbers = np.full(self._scene.ngeom + 1, -1, np.int32)
        for shape in self._scene.geoms[: self._scene.ngeom]:
            numbers[shape.segid + 1] = shape.objid
        return np.asarray(numbers[drawn])

    def _render(self, camera: str) -> Image:
        mujoco, model, (width, height) = self._mujoco, self._body.model, SIZES[camera]
        self._gl.make_current()
        self._camera.fixedcamid = model.camera(camera).id
        everything = mujoco.mjtCatBit.mjCAT_ALL
        mujoco.mjv_updateScene(
            model, self._body.data, self._options, None, self._camera, everything, self._scene
        )
        window, rgb = mujoco.MjrRect(0, 0, width, height), np.empty((height, width, 3), np.uint8)
        mujoco.mjr_render(window, self._scene, self._context)
        mujoco.mjr_readPixels(rgb, None, window, self._context)
        return np.asarray(cv2.flip(rgb, 0), np.uint8)


def _software_gl(width: int, height: int) -> Any:
    os.environ.setdefault("LP_NUM_THREADS", "0")  # threads cost more than they save here
    try:
        from mujoco.osmesa import GLContext

        context = GLContext(width, height)
        context.make_current()
    except (ImportError, AttributeError, OSError, RuntimeError) as error:
        remedy = "run `sudo apt install libosmesa6`, and leave MUJOCO_GL unset"
        raise UserError(f"the humanoid's cameras need OSMesa ({error}); {remedy}") from None
    return context


def _lower_quality(model: Any) -> None:
    visual = model.vis
    visual.quality.offsamples = visual.quality.shadowsize = 0
    visual.quality.numslices, visual.quality.numstacks, visual.quality.numquads = 14, 8, 1
    visual.global_.offwidth, visual.global_.offheight = SIZES["top"]
    visual.map.znear, visual.map.zfar = np.divide(_CLIPPING, model.stat.extent)
    headlight = visual.headlight
    headlight.ambient[:], headlight.diffuse[:], headlight.specular[:] = 0.5, 0.2, 0
    model.light_diffuse[:], model.light_specular[:] = 0.3, 0
