"""Lens files, as ROS and OpenCV write them."""

import math
import reprlib
from pathlib import Path
from typing import Any

import numpy as np
import yaml
from numpy.typing import ArrayLike

from robosoccer_core.distortion import FISHEYE_TERMS, PINHOLE_TERMS
from robosoccer_core.yaml_file import KeyPath, YamlFile, write_atomically
from robosoccer_vision.calibration._lens_files import read_lens_file
from robosoccer_vision.calibration.lens import Lens

# Keys, in lower case and without underscores.
_MATRIX = ("cameramatrix", "k", "intrinsicmatrix", "intrinsics", "intrinsic", "mtx", "m")
_TERMS = (
    "distortioncoefficients",
    "d",
    "distortioncoeffs",
    "distcoeffs",
    "distcoeff",
    "distortion",
    "dist",
)
_WIDTH, _HEIGHT = ("imagewidth", "width"), ("imageheight", "height")
_SIZE = ("imagesize", "cameraresolution", "resolution", "dim")
_MODEL = ("distortionmodel", "cameramodel", "distortiontype", "modeltype", "model")
_IS_FISHEYE = ("fisheyemodel", "fisheye", "usefisheye")

_FISHEYE_MODELS = ("equidistant", "fisheye", "opencv_fisheye", "kannala_brandt")
# How many terms each may have. ROS calls every longer set rational_polynomial.
_PINHOLE_MODELS = {
    "plumb_bob": (0, 4, 5),
    "radtan": (4, 5),
    "rational_polynomial": (0, 4, *PINHOLE_TERMS),
    "thin_prism": (12, 14),
    "tilted": (14,),
    "pinhole": (0, 4, *PINHOLE_TERMS),
}
_YES, _NO = ("1", "true", "yes"), ("0", "false", "no")


def read_camera_info(path: Path, size: tuple[int, int] | None = None) -> Lens:
    """Returns the lens in a file. `size` is of its pictures, px, if the file does not say."""
    file = read_lens_file(path)
    matrix_key = _required(file, _MATRIX, "camera_matrix")
    keys, k = _numbers(file, matrix_key)
    if len(k) != 9 or min(k[0], k[4]) <= 0 or (k[3], *k[6:]) != (0, 0, 0, 1):
        raise file.error(keys, "expected fx, 0, cx, 0, fy, cy, 0, 0, 1; calibrate the camera first")
    fisheye, terms = _distortion(file)
    size, (left, top) = _window(file, _size(file, size))
    return Lens(
        size=size,
        focal=(k[0], k[4]),
        centre=(k[2] - left, k[5] - top),
        distortion=tuple(terms),
        fisheye=fisheye,
        skew=k[1] if fisheye else 0.0,  # OpenCV's pinhole model ignores it
    )


def is_camera_info(file: YamlFile) -> bool:
    return bool(_present(file, _MATRIX))


def write_camera_info(path: Path, lens: Lens, camera_name: str = "camera") -> None:
    known_to_ros = lens.model in ("plumb_bob", "equidistant")
    info = {
        "image_width": lens.size[0],
        "image_height": lens.size[1],
        "camera_name": camera_name,
        "camera_matrix": _matrix(lens.matrix),
        "distortion_model": lens.model if known_to_ros else "rational_polynomial",
        "distortion_coefficients": _matrix([lens.distortion]),
        "rectification_matrix": _matrix(np.eye(3)),
        "projection_matrix": _matrix(lens.matrix @ np.eye(3, 4)),
    }
    write_atomically(path, yaml.safe_dump(info, sort_keys=False, default_flow_style=None))


def _matrix(values: ArrayLike) -> dict[str, Any]:
    matrix = np.asarray(values, float)
    return {"rows": matrix.shape[0], "cols": matrix.shape[1], "data": matrix.ravel().tolist()}


def _distortion(file: YamlFile) -> tuple[bool, list[float]]:
    """Returns whether the lens is a fisheye, and its terms."""
    keys, terms = _numbers(file, _required(file, _TERMS, "distortion_coefficients"))
    model = _model(file)
    if model is None and len(terms) == FISHEYE_TERMS and _could_be_fisheye(file):
        problem = (
            "four numbers could be plumb_bob's or a fisheye's; add the line "
            "`distortion_model: plumb_bob` or `distortion_model: equidistant`"
        )
        raise file.error(keys, problem)
    fisheye = model in _FISHEYE_MODELS
    counts = (FISHEYE_TERMS,) if fisheye else _PINHOLE_MODELS[model or "pinhole"]
    # Some drivers fill a list of fixed length with zeros.
    padded = len(terms) in PINHOLE_TERMS and not any(terms[counts[-1] :])
    if len(terms) not in counts and not (padded and len(terms) > counts[-1]):
        wanted = " or ".join(str(count) for count in counts if count)
        problem = f"{model or 'a lens'} has {wanted} numbers, not {len(terms)}"
        raise file.error(keys, f"{problem}; check the model, and write them with decimal points")
    if fisheye:
        return True, terms[:FISHEYE_TERMS]
    count = next(count for count in PINHOLE_TERMS if not any(terms[count:]))
    return False, [*terms, *[0.0] * count][:count]


def _could_be_fisheye(file: YamlFile) -> bool:
    """Returns False for a ROS file, in which no named model means plumb_bob."""
    stored = file.values.get("distortion_coefficients")
    return not (isinstance(stored, dict) and "dt" not in stored and "camera_name" in file.values)


def _model(file: YamlFile) -> str | None:
    """Returns the model that the file names, if it names one."""
    named: dict[str, str] = {}
    for key in _present(file, _MODEL + _IS_FISHEYE):
        text = str(file.values[key] or "").strip()
        name = text.lower().replace("-", "_").replace(" ", "_")
        if _plain(key) in _IS_FISHEYE and name in _YES + _NO:
            named[key] = "fisheye" if name in _YES else "pinhole"
        elif name in (*_FISHEYE_MODELS, *_PINHOLE_MODELS):
            named[key] = name
        elif name:
            known = "plumb_bob, rational_polynomial, thin_prism, tilted or equidistant"
            raise file.error((key,), f"'{text}' is not supported; calibrate with {known}")
    if len(named) > 1 and named.get("camera_model") == "pinhole":
        del named["camera_model"]  # it names the projection, which an equidistant lens has too
    if len({name in _FISHEYE_MODELS for name in named.values()}) > 1:
        both = " and ".join(f"`{key}: {file.values[key]}`" for key in named)
        raise file.error((), f"{both} disagree; delete the one that is wrong")
    return next(iter(named.values()), None)


def _size(file: YamlFile, otherwise: tuple[int, int] | None) -> tuple[int, int]:
    if _present(file, _WIDTH + _HEIGHT):
        keys = [_required(file, _WIDTH, "image_width"), _required(file, _HEIGHT, "image_height")]
    elif not (keys := _present(file, _SIZE)[:1]):
        if otherwise:
            return otherwise
        problem = "the pictures' size is missing; add image_width and image_height, or give --size"
        raise file.error((), problem)
    sides = [side for key in keys for side in _numbers(file, key)[1]]
    if len(sides) != 2 or not all(side >= 1 and side.is_integer() for side in sides):
        raise file.error((keys[0],), "expected the pictures' width and height, in whole pixels")
    return int(sides[0]), int(sides[1])


def _window(file: YamlFile, size: tuple[int, int]) -> tuple[tuple[int, int], tuple[int, int]]:
    """Returns the size and the top left of a CameraInfo's region of interest."""
    roi = file.values.get("roi")
    if not isinstance(roi, dict):
        return size, (0, 0)
    left, top, width, height = (
        int(_number(file, ("roi", key), roi.get(key, 0)))
        for key in ("x_offset", "y_offset", "width", "height")
    )
    return ((width, height), (left, top)) if min(width, height) > 0 else (size, (0, 0))


def _plain(key: str) -> str:
    return key.replace("_", "").replace(" ", "")


def _present(file: YamlFile, spellings: tuple[str, ...]) -> list[str]:
    return [key for spelling in spellings for key in file.values if _plain(key) == spelling]


def _required(file: YamlFile, spellings: tuple[str, ...], usual: str) -> str:
    if not (keys := _present(file, spellings)):
        raise file.error((usual,), "this key is missing; add it")
    return keys[0]


def _numbers(file: YamlFile, key: str) -> tuple[KeyPath, list[float]]:
    """Returns where the numbers of a matrix, a list or a scalar are, and the numbers row by row."""
    keys: KeyPath = (key,)
    value = file.values[key]
    shape = value if isinstance(value, dict) else {}
    if shape:
        keys = (key, "data")
        value = shape.get("data", [shape.get("width"), shape.get("height")])
    rows = value if isinstance(value, list) else [value]
    items = (item for row in rows for item in (row if isinstance(row, list) else [row]))
    numbers = [_number(file, keys, item) for item in items]
    if {"rows", "cols"} <= shape.keys():
        count = math.prod(_number(file, (key, side), shape[side]) for side in ("rows", "cols"))
        if len(numbers) > max(count, PINHOLE_TERMS[0]) and all(map(float.is_integer, numbers)):
            raise file.error(keys, f"expected {count:g} numbers; write them with decimal points")
    return keys, numbers


def _number(file: YamlFile, keys: KeyPath, text: Any) -> float:
    try:
        number = float(text)
    except (TypeError, ValueError):
        number = math.nan
    if not math.isfinite(number):
        shown = "empty" if text is None else reprlib.repr(text)
        raise file.error(keys, f"should be a finite number with a decimal point, not {shown}")
    return number
