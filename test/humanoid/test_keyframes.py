import numpy as np
import pytest

from robosoccer_core.errors import UserError
from robosoccer_humanoid.description import JOINT_NAMES
from robosoccer_humanoid.keyframes import load_scripts, read_script

WAVE = """\
version: 1
frames:
  - seconds: 0.2
    arms: [90, 20, -80, -30]
  - seconds: 0.1
    left_leg: [-10, 0, -20, 40, -20, 0]
"""


def degrees(posture, *names):
    return [np.degrees(posture[JOINT_NAMES.index(name)]) for name in names]


def saved(folder, text, encoding="utf-8"):
    (folder / "wave.yaml").write_bytes(text.encode(encoding))
    return folder / "wave.yaml"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_each_frame_is_reached_on_time_and_other_joints_stay(tmp_path, encoding):
    script = read_script(saved(tmp_path, WAVE.replace("\n", "\r\n"), encoding))
    postures = list(script.postures(np.full(22, np.radians(5))))
    assert len(postures) == 30
    names = ("LShoulderRoll", "RShoulderRoll", "LKneePitch", "RKneePitch", "RHipYawPitch")
    assert degrees(postures[19], *names) == pytest.approx([20, -20, 5, 5, 5])
    assert degrees(postures[29], *names) == pytest.approx([20, -20, 40, 5, -10])


@pytest.mark.parametrize(
    ("right", "wrong", "line", "remedy"),
    [
        ("40,", "140,", 6, "LKneePitch cannot reach 140 degrees; give -5.3 to 121"),
        ("arms:", "right_arm:", 4, "RShoulderRoll cannot reach 20"),
        ("90, 20", "90", 4, "has 3 angles; give 4"),
        ("90,", "ninety,", 4, "ninety"),
        ("90,", "nan,", 4, "number"),
        ("left_leg", "left_legg", 6, "left_leg"),
        ("0.1", "0", 5, "0.01"),
        ("0.1", "0,1", 5, "decimal point"),
        ("seconds: 0.1\n    ", "", 5, "seconds"),
        ("-30]", "-30", 5, ""),
        ("version: 1", "version: 2", 1, "upgrade"),
        ("-20, 0]", "-20, 0]\n    right_leg: [0, 0, 0, 0, 0, 0]", 7, "one motor"),
        (WAVE[WAVE.index("frames") :], "frames: []", 2, "at least one frame"),
    ],
)
def test_a_mistake_gets_its_file_and_line(tmp_path, right, wrong, line, remedy):
    path = saved(tmp_path, WAVE.replace(right, wrong))
    with pytest.raises(UserError) as error:
        read_script(path)
    assert str(error.value).startswith(f"{path}, line {line}")
    assert remedy in str(error.value)


def test_a_folder_adds_and_replaces_motions(tmp_path):
    saved(tmp_path, WAVE)
    (tmp_path / "Sit.YML").write_text(WAVE)
    (tmp_path / "._sit.yaml").write_bytes(b"\0\5\x16\7")
    scripts = load_scripts(tmp_path)
    assert len(scripts["wave"].frames) == len(scripts["sit"].frames) == 2
    assert "dive" in scripts


@pytest.mark.parametrize("name", ["", "missing"])
def test_a_folder_without_motions_is_a_mistake(tmp_path, name):
    with pytest.raises(UserError, match="keyframe files"):
        load_scripts(tmp_path / name)
