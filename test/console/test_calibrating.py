import json

import numpy as np
import pytest

from robosoccer_console.calibrating import Draft, destination, draft_channel, with_rings
from robosoccer_core.camera_model import CameraModel, pitch_corners
from robosoccer_core.settings import load_settings
from robosoccer_vision.calibration.file import Calibration
from robosoccer_vision.calibration.lens import Lens
from robosoccer_vision.calibration.steps import set_corners, set_range


def test_only_the_match_s_own_file_is_ever_replaced(tmp_path):
    scratch, own = tmp_path / "run", tmp_path / "pitch.yaml"
    assert destination(str(own), tmp_path, scratch) == own
    assert destination("", tmp_path, scratch) == tmp_path / "calibration.yaml"
    (tmp_path / "calibration.yaml").touch()
    assert destination("", tmp_path, scratch) == tmp_path / "calibration-2.yaml"
    from_a_bag = str(scratch / "calibration.yaml")
    assert destination(from_a_bag, tmp_path, scratch) == tmp_path / "calibration-2.yaml"


@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize(
    ("size", "corners"),
    [
        ((640, 480), [(30, 25), (615, 30), (620, 455), (20, 450)]),
        ((480, 640), [(25, 30), (450, 20), (455, 620), (30, 615)]),
        ((640, 480), [(-40, -20), (665, 5), (670, 505), (-45, 490)]),
    ],
    ids=["landscape", "portrait", "outside"],
)
def test_the_rings_are_the_detector_s_corners_and_give_its_axes_back(size, corners, mirrored):
    settings = load_settings("2v2").changed({"camera.mirrored": mirrored})
    in_use, draft = CameraModel.from_corners(corners, size, settings), Draft()
    rings = draft_channel(draft, in_use, settings, size)["corners"]
    assert sorted(map(tuple, rings)) == sorted(corners)

    rings[1][0] += 5
    draft.change(set_corners(draft.calibration, rings, size, settings))
    assert draft_channel(draft, in_use, settings, size)["corners"] == rings


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_small_correction_keeps_the_walls_curved_and_a_large_one_only_a_stored_lens(mirrored):
    settings, size = load_settings("2v2").changed({"camera.mirrored": mirrored}), (640, 480)
    barrel = Lens(size=size, focal=(560, 560), centre=(320, 240), distortion=(-0.2, 0, 0, 0, 0))
    plain = CameraModel.from_corners([(47, 20), (600, 18), (598, 460), (50, 456)], size, settings)
    floor, draft = pitch_corners(settings.pitch), Draft()
    in_use = barrel.camera(floor, plain.to_pixels(floor), settings.camera.mount_height)

    def drag(corner, by):
        rings = draft_channel(draft, in_use, settings, size)["corners"]
        rings[corner][0] += by
        draft.change(with_rings(draft, in_use, settings, size, rings))
        shown = draft_channel(draft, in_use, settings, size)
        assert np.allclose(shown["corners"], rings, atol=0.15)
        return shown["outline"]

    found = draft_channel(draft, in_use, settings, size)["outline"]
    for corner in range(4):
        assert np.allclose(drag(corner, 2), found, atol=3)
    drag(0, 60)
    assert draft.calibration.lens is None
    draft.stored = Calibration(lens=barrel)
    drag(0, -60)
    assert draft.calibration.lens == barrel


def test_a_draft_is_kept_as_json_and_laid_over_whatever_is_stored_then():
    draft, again = Draft(), Draft()
    draft.change(set_range(draft.calibration, "ball", (0, 1, 2, 3, 4, 5)), rings=((1, 2),) * 4)
    again.restore(json.loads(json.dumps(draft.dump())))
    again.stored = Calibration(size=(640, 480), crop=(1, 2, 3, 4))
    assert again.edits == draft.edits
    assert again.calibration == again.stored.changed(hsv=draft.calibration.hsv)
