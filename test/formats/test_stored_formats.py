"""What a release stored opens whole in every later one. The samples must never be edited."""

from pathlib import Path

import pytest
import yaml
from support.graph import run_json

from robosoccer_bringup.bags.decoding import values
from robosoccer_bringup.bags.reader import Bag
from robosoccer_core.geometry import Vec
from robosoccer_core.ros import topics
from robosoccer_core.scenario import load_scenario
from robosoccer_core.settings import load_settings
from robosoccer_humanoid.keyframes import read_script
from robosoccer_sim.renderer import Renderer
from robosoccer_vision.calibration.file import load_calibration

V1, V2 = (Path(__file__).parent / version for version in ("v1", "v2"))


def leaves(values, prefix=""):
    for key, value in values.items():
        if isinstance(value, dict):
            yield from leaves(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def test_every_setting_keeps_its_name_and_value():
    stored = dict(leaves(yaml.safe_load((V1 / "settings.yaml").read_text())))
    loaded = dict(leaves(load_settings(None, V1 / "settings.yaml").model_dump(mode="json")))
    assert {name: loaded.get(name) for name in stored} == stored


def test_a_calibration_still_maps_the_pitch():
    settings, places = load_settings(), [(0.0, 0.0), (1.2, -0.9)]
    camera = load_calibration(V1 / "calibration.yaml").camera_model(settings)
    assert camera.to_pixels(places) == pytest.approx(
        Renderer(settings).camera.to_pixels(places), abs=1
    )


@pytest.mark.parametrize(
    ("name", "mirrored", "pixels"),
    [
        ("calibration_fisheye.yaml", False, [300.9, 234.5, 495.8, 385.6]),
        ("calibration_tilted.yaml", False, [300.9, 234.5, 507.5, 396.5]),
        ("calibration_sideways_mirrored.yaml", True, [245.9, 313.8, 78.2, 95.3]),
    ],
)
def test_a_second_version_calibration_keeps_its_lens_and_its_axes(name, mirrored, pixels):
    settings = load_settings().changed({"camera.mirrored": mirrored})
    camera = load_calibration(V2 / name).camera_model(settings)
    assert camera.to_pixels([(0.0, 0.0), (1.2, -0.9)]).ravel() == pytest.approx(pixels, abs=0.5)


def test_a_scenario_and_a_keyframe_file_load():
    scenario = load_scenario(V1 / "scenario.yaml")
    assert Vec(0.25, 0.0) in [robot.position for robot in scenario.placement.robots]
    assert read_script(V1 / "keyframes.yaml")


def test_a_bag_reads_with_today_s_messages_and_replays():
    with Bag(V1 / "bag") as bag:
        framed = (topics.DETECTIONS, topics.WORLD, topics.GAME_STATE, topics.commands("home"))
        others = (topics.decisions("home"), topics.COMMANDS_SENT, topics.ROBOT_STATUS)
        assert [len(list(values(bag, topic))) for topic in framed + others] == [30] * 5 + [60, 2]
    summary = run_json("replay", V1 / "bag", "--headless")
    assert (summary["frames_with_robots"], summary["commands"]) == (30, 120)
