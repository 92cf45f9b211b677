"""Every lens model, in every form that ROS and OpenCV save it. OpenCV's projection is the truth."""

import cv2
import numpy as np
import pytest
import yaml

from robosoccer_core.camera_model import pitch_corners
from robosoccer_core.errors import UserError
from robosoccer_core.settings import load_settings
from robosoccer_vision.calibration import steps
from robosoccer_vision.calibration.camera_info import read_camera_info, write_camera_info
from robosoccer_vision.calibration.file import Calibration, load_calibration, save_calibration
from robosoccer_vision.calibration.lens import Lens

LENS = Lens(size=(640, 480), focal=(600, 610), centre=(325, 235), distortion=(-0.2, 0.05, 0, 0, 0))
FROM_ROS = """image_width: 640
image_height: 480
camera_name: narrow_stereo
camera_matrix:
  rows: 3
  cols: 3
  data: [600.     ,   0.     , 325.     ,
           0.     , 610.     , 235.     ,
           0.     ,   0.     ,   1.     ]
distortion_model: plumb_bob
distortion_coefficients:
  rows: 1
  cols: 5
  data: [-0.2, 5e-2, 0.000000, 0.000000, 0.000000]
"""
SETTINGS = load_settings("2v2")
K = np.array([[480.0, 0, 325], [0, 485, 235], [0, 0, 1]])
TERMS = [-0.2, 0.05, 2e-3, -1e-3, 0.01, 0.08, 0.02, 0.01, 4e-3, -2e-3, 3e-3, 1e-3, 0.02, -0.01]
MODELS = [
    ("plumb_bob", TERMS[:4]),
    ("plumb_bob", TERMS[:5]),
    ("rational_polynomial", TERMS[:8]),
    ("rational_polynomial", TERMS[:12]),
    ("rational_polynomial", TERMS),
    ("equidistant", TERMS[:4]),
]


def projected(model, terms, places):
    """From a camera that is a little askew."""
    turn = cv2.Rodrigues(np.array([0.04, -0.03, 0.02]))[0] @ np.diag([1.0, -1.0, -1.0])
    seen = (np.c_[places, np.zeros(len(places))] - (0.05, 0.1, 2.52)) @ turn.T
    project = cv2.fisheye.projectPoints if model == "equidistant" else cv2.projectPoints
    return project(seen[None], np.zeros(3), np.zeros(3), K, np.array(terms))[0].reshape(-1, 2)


def as_ros(path, model, terms):
    values = {"image_width": 640, "image_height": 480, "camera_name": "overhead"}
    values["camera_matrix"] = {"rows": 3, "cols": 3, "data": K.ravel().tolist()}
    values["distortion_coefficients"] = {"rows": 1, "cols": len(terms), "data": terms}
    path.write_text(yaml.safe_dump(values | {"distortion_model": model}))
    return path


def as_echoed(path, model, terms):
    """As `ros2 topic echo` prints two messages."""
    values = {"height": 480, "width": 640, "distortion_model": model, "d": terms}
    values |= {"k": K.ravel().tolist(), "roi": {"x_offset": 0, "width": 0, "height": 0}}
    path.write_text((yaml.safe_dump(values) + "---\n") * 2)
    return path


def as_opencv(path, model, terms):
    storage = cv2.FileStorage(str(path), cv2.FILE_STORAGE_WRITE)
    storage.write("image_width", 640)
    storage.write("image_height", 480)
    storage.writeComment("flags: +fix_aspect_ratio")
    if model and len(terms) == 4:
        storage.write("fisheye_model", int(model == "equidistant"))
    storage.write("camera_matrix", K)
    storage.write("distortion_coefficients", np.array(terms).reshape(-1, 1))
    storage.release()
    return path


FORMS = {"ost.yaml": as_ros, "echo.txt": as_echoed}
FORMS |= dict.fromkeys(("saved.yml", "saved.xml", "saved.json"), as_opencv)


@pytest.mark.parametrize(("model", "terms"), MODELS)
@pytest.mark.parametrize("name", FORMS)
def test_an_imported_lens_places_things_as_opencv_does(tmp_path, name, model, terms):
    lens = read_camera_info(FORMS[name](tmp_path / name, model, terms))
    corners = projected(model, terms, pitch_corners(SETTINGS.pitch)).tolist()
    calibration = steps.set_corners(Calibration(), corners, (640, 480), SETTINGS)
    save_calibration(tmp_path / "calibration.yaml", steps.set_lens(calibration, lens))
    camera = load_calibration(tmp_path / "calibration.yaml").camera_model(SETTINGS)

    places = np.random.default_rng(0).uniform(-1, 1, (50, 2)) * (1.5, 1.1)
    pixels = projected(model, terms, places)
    assert camera.to_pixels(places) == pytest.approx(pixels, abs=0.02)
    assert camera.to_pitch(pixels) == pytest.approx(places, abs=2e-4)

    write_camera_info(tmp_path / "exported.yaml", lens)
    assert read_camera_info(tmp_path / "exported.yaml") == lens


@pytest.mark.parametrize(
    ("form", "model", "count", "message"),
    [
        (as_opencv, None, 4, "could be plumb_bob's or a fisheye's"),
        (as_ros, "equidistant", 5, "equidistant has 4 numbers, not 5"),
        (as_ros, "plumb_bob", 8, "plumb_bob has 4 or 5 numbers, not 8"),
        (as_opencv, None, 6, "not 6"),
    ],
)
def test_no_model_is_read_as_another(tmp_path, form, model, count, message):
    with pytest.raises(UserError, match=message):
        read_camera_info(form(tmp_path / "lens.yaml", model, TERMS[:count]))


@pytest.mark.parametrize("ending", [b"\r\n", b"\r"])
def test_line_endings_do_not_matter(tmp_path, ending):
    path = as_opencv(tmp_path / "saved.yml", "equidistant", TERMS[:4])
    lens = read_camera_info(path)
    path.write_bytes(path.read_bytes().replace(b"\n", ending))
    assert read_camera_info(path) == lens


def test_a_file_without_a_size_takes_the_one_given(tmp_path):
    path = tmp_path / "ost.yaml"
    path.write_text(FROM_ROS.partition("480\n")[2])
    assert read_camera_info(path, (640, 480)) == LENS
    with pytest.raises(UserError, match="--size"):
        read_camera_info(path)


def test_camera_info_is_read_as_ros_writes_it_and_survives_a_round_trip(tmp_path):
    path = tmp_path / "ost.yaml"
    path.write_text(FROM_ROS)
    assert read_camera_info(path) == LENS
    write_camera_info(path, LENS)
    assert read_camera_info(path) == LENS


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("plumb_bob", "omni", "line 10: distortion_model: 'omni' is not supported"),
        ("bob\ndistortion_coefficients", "bob\nfisheye: 1\ndistortion_coefficients", "disagree"),
        ("600.", "0.", "calibrate the camera first"),
        ("-0.2, 5e-2, 0.000000, 0.000000, 0.000000", "-0,2, 0,0, 0,0, 0,0, 0,0", "decimal points"),
        ("5e-2", "nan", "finite"),
        ("image_width: 640", "", "image_width: this key is missing"),
    ],
)
def test_unusable_camera_info_is_explained(tmp_path, old, new, message):
    (tmp_path / "ost.yaml").write_text(FROM_ROS.replace(old, new))
    with pytest.raises(UserError, match=message):
        read_camera_info(tmp_path / "ost.yaml")
