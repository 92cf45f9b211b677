"""ArUco plates: rendered, found and printed."""

import math
from xml.etree import ElementTree

import cv2
import numpy as np
import pytest
from support.scenes import mistakes, robot, scene

from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame
from robosoccer_core.plates import load_plates
from robosoccer_core.settings import load_settings
from robosoccer_sim.renderer import Renderer
from robosoccer_vision.calibration.printing import plate_sheets
from robosoccer_vision.detector import Detector

NAMES = [f"{team}_{number}" for team in ("blue", "yellow") for number in range(5)]
EVERYONE = scene(
    (0.2, 0.0),
    *(robot(name, n % 5 * 0.5 - 1, 0.4 if n < 5 else -0.4, 37 * n) for n, name in enumerate(NAMES)),
)


def settings_for(game="2v2", changes=None):
    return load_settings(game).changed({"plates.style": "aruco", **(changes or {})})


@pytest.mark.parametrize(
    ("game", "changes", "smear"),
    [
        ("2v2", {}, 1),
        ("1v1", {}, 1),
        ("2v2", {"camera.mirrored": True}, 1),
        ("2v2", {"rendering.noise": 12, "rendering.brightness": 0.7}, 3),
    ],
)
def test_ten_robots_are_told_apart_in_the_frame_that_calibrates(game, changes, smear):
    settings = settings_for(game, changes)
    image = cv2.blur(Renderer(settings).render(EVERYONE), (smear, 1))
    detector = Detector(settings)
    seen = detector.detect(Frame(image, 0.0, 0))
    assert detector.pitch_problem is None
    whole_pixels = math.radians(4)  # OpenCV 4.7.0 leaves the corners unrefined
    assert not mistakes(seen, EVERYONE, identities=5, heading_error=whole_pixels)


def test_another_tag_of_the_dictionary_is_no_robot(monkeypatch):
    settings = settings_for()
    with monkeypatch.context() as patch:
        patch.setattr(type(load_plates("aruco")), "tag", lambda _, robot: 9 + robot.number)
        renderer = Renderer(settings)
        image = renderer.render(scene(None, robot("blue_0", 0, 0), robot("blue_1", 0.5, 0)))
    seen = Detector(settings, renderer.camera).detect(Frame(image, 0.0, 0))
    assert [str(found.id) for found in seen.robots] == ["yellow_4"]


def printed(sheet, px_per_mm=2):
    page = np.full((245 * px_per_mm, 180 * px_per_mm, 3), 255, np.uint8)
    for box in ElementTree.fromstring(sheet).findall("{*}rect"):
        x, y, width, height = (
            round(px_per_mm * float(box.get(key))) for key in ("x", "y", "width", "height")
        )
        page[y : y + height, x : x + width] = list(bytes.fromhex(box.get("fill")[1:]))
    return page


def test_plain_opencv_reads_each_printed_sheet_upright_and_at_true_size():
    dictionary = cv2.aruco.getPredefinedDictionary(cv2.aruco.DICT_4X4_50)
    sheets = plate_sheets(settings_for(changes={"rules.team_size": 5}))
    assert list(map(str, sheets)) == NAMES
    for tag, sheet in enumerate(sheets.values()):
        if hasattr(cv2.aruco, "ArucoDetector"):
            corners, tags, _ = cv2.aruco.ArucoDetector(dictionary).detectMarkers(printed(sheet))
        else:
            corners, tags, _ = cv2.aruco.detectMarkers(printed(sheet), dictionary)
        assert tags.ravel().tolist() == [tag]
        in_mm = np.array([(30, 50), (150, 50), (150, 170), (30, 170)])
        assert corners[0][0] / 2 == pytest.approx(in_mm, abs=1)


def test_an_opencv_without_aruco_is_a_clear_error(monkeypatch):
    monkeypatch.delattr(cv2, "aruco")
    with pytest.raises(UserError, match=r"install OpenCV 4\.7"):
        plate_sheets(settings_for())
