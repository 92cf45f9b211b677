"""Lens data as ROS's camera_info YAML files."""

from pathlib import Path
from typing import Any

import numpy as np
import yaml
from numpy.typing import ArrayLike
from pydantic import BaseModel, FiniteFloat, PositiveInt

from robosoccer_core.yaml_file import read_yaml, write_atomically
from robosoccer_vision.calibration.lens import Lens

_PLUMB_BOB_TERMS = 5


class _Matrix(BaseModel):
    data: list[FiniteFloat]


class _CameraInfo(BaseModel):
    image_width: PositiveInt
    image_height: PositiveInt
    camera_matrix: _Matrix
    distortion_model: str = "plumb_bob"
    distortion_coefficients: _Matrix


def read_camera_info(path: Path) -> Lens:
    file = read_yaml(path)
    info = file.validated(_CameraInfo)
    k, terms = info.camera_matrix.data, info.distortion_coefficients.data
    if len(k) != 9 or min(k[0], k[4]) <= 0 or (k[3], *k[6:]) != (0, 0, 0, 1):
        problem = "expected fx, 0, cx, 0, fy, cy, 0, 0, 1; calibrate the camera first"
        raise file.error(("camera_matrix", "data"), problem)
    model = info.distortion_model.strip().lower()
    if model not in ("plumb_bob", "rational_polynomial"):
        problem = f"'{info.distortion_model}' is not supported; calibrate with plumb_bob"
        raise file.error(("distortion_model",), problem)
    if any(terms[_PLUMB_BOB_TERMS:]) or (model == "plumb_bob" and len(terms) > _PLUMB_BOB_TERMS):
        problem = "only plumb_bob's five numbers are supported; write them with decimal points"
        raise file.error(("distortion_coefficients", "data"), problem)
    return Lens(
        size=(info.image_width, info.image_height),
        focal=(k[0], k[4]),
        centre=(k[2], k[5]),
        distortion=np.pad(terms, (0, _PLUMB_BOB_TERMS))[:_PLUMB_BOB_TERMS].tolist(),
    )


def write_camera_info(path: Path, lens: Lens, camera_name: str = "camera") -> None:
    info = {
        "image_width": lens.size[0],
        "image_height": lens.size[1],
        "camera_name": camera_name,
        "camera_matrix": _matrix(lens.matrix),
        "distortion_model": "plumb_bob",
        "distortion_coefficients": _matrix([lens.distortion]),
        "rectification_matrix": _matrix(np.eye(3)),
        "projection_matrix": _matrix(lens.matrix @ np.eye(3, 4)),
    }
    write_atomically(path, yaml.safe_dump(info, sort_keys=False, default_flow_style=None))


def _matrix(values: ArrayLike) -> dict[str, Any]:
    matrix = np.asarray(values, float)
    return {"rows": matrix.shape[0], "cols": matrix.shape[1], "data": matrix.ravel().tolist()}
