"""Vision and play on MuJoCo's pictures, scored by the simulator's truth."""

import json
from contextlib import closing

import numpy as np
import pytest
from rclpy.serialization import serialize_message
from support.graph import Running, eventually, run

from robosoccer_bags.contents import BagMessage, BagTopic
from robosoccer_bags.decoding import values
from robosoccer_bags.head_cameras import recorded_shots
from robosoccer_bags.reader import Bag
from robosoccer_bags.writer import BagWriter
from robosoccer_core.errors import UserError
from robosoccer_core.geometry import Vec
from robosoccer_core.settings import load_settings
from robosoccer_core.settings.humanoid import Humanoid
from robosoccer_eval.bench import _humanoid_vision
from robosoccer_humanoid.nodes import camera_topics, team_topics
from robosoccer_humanoid.pose import FlatPose
from robosoccer_humanoid.solo import training
from robosoccer_humanoid.solo.cameras import RenderedCameras
from robosoccer_humanoid.solo.lockstep import LockstepSolo
from robosoccer_humanoid.vision.view import camera_poses

pytestmark = pytest.mark.usefixtures("osmesa")


def test_the_cameras_poses_agree_with_mujocos():
    body = training.new_body()
    training.place(body, FlatPose(), Vec(2.0, 0.0), yaw=1.1, pitch=0.4)
    for name, (position, rotation) in camera_poses(body.sense()).items():
        true = body.data.camera(name)
        right, up, back = true.xmat.reshape(3, 3).T
        ahead = (Humanoid().gait.torso_ahead, 0, 0)
        assert position == pytest.approx(true.xpos + ahead, abs=0.006)
        assert rotation == pytest.approx(np.column_stack((-back, -right, up)), abs=0.015)


def test_everything_is_found_near_its_true_place():
    figures = _humanoid_vision.sightings(30, seed=5)
    assert figures["balls_found"] >= 0.95 * figures["balls_in_view"] > 20
    for kind, found in figures["sightings"].items():
        assert found["count"] >= 2, kind
        assert found["false"] <= 0.05 * found["count"], kind
        assert found["median_error_m"] < 0.08, kind


def test_told_nothing_it_finds_the_ball_and_scores(table):
    with closing(LockstepSolo(Humanoid(), 3, table)) as game:
        robot = game.world.robot
        robot.body.place(robot.motion.engine.posture(), FlatPose(-0.3, -0.3, 1.2))
        robot.body.place_ball(Vec(0.7, -0.2))
        while not game.world.is_over(90.0):
            game.step()
        assert game.world.outcome == "goal"
        assert game.world.summary()["kicks"] > 0
        assert game.player.belief.report.pose.position.distance(robot.body.pose.position) < 0.3


@pytest.mark.parametrize(
    ("change", "complaint"),
    [({"encoding": "rgb8"}, "yuv422_yuy2"), ({"width": 6}, "multiples"), ({"step": 4}, "shape")],
)
def test_a_picture_in_another_form_is_refused(change, complaint):
    topic = camera_topics.picture("blue_2", "top")
    message = topic.write((1.0, np.zeros((8, 8, 2), np.uint8)))
    for name, value in change.items():
        setattr(message, name, value)
    with pytest.raises(ValueError, match=complaint):
        topic.read(message)


def test_yuyv_pictures_come_back_from_a_bag_unchanged(tmp_path):
    def stored(topic, kind, value):
        name = BagTopic(f"/club/{topic.name}", kind)
        return BagMessage(name, 1, serialize_message(topic.write((2.5, value))))

    with closing(RenderedCameras(training.new_body())) as cameras:
        shots = cameras.capture()
    with closing(BagWriter(tmp_path, load_settings())) as writer:
        for name, (picture, pose) in shots.items():
            pixels = stored(camera_topics.picture("nao", name), "sensor_msgs/msg/Image", picture)
            place = stored(camera_topics.pose("nao", name), "geometry_msgs/msg/PoseStamped", pose)
            writer.write([pixels, place])
    with Bag(tmp_path) as bag:
        [(stamp, again)] = recorded_shots(bag, "nao")
    assert stamp == 2.5
    for name, (picture, pose) in shots.items():
        assert np.array_equal(again[name].picture, picture)
        assert again[name].pose.rotation == pytest.approx(pose.rotation)


def test_vision_reruns_from_a_bag_as_it_ran_on_the_graph(tmp_path):
    folder, senses = tmp_path / "bag", team_topics.senses("blue_2")

    def balls():
        """Those that the player saw in pictures which were recorded too."""
        if not (folder / "metadata.yaml").exists():
            return {}
        with Bag(folder) as bag:
            try:
                pictured = {stamp for stamp, _ in recorded_shots(bag, "blue_2")}
            except UserError:  # the recorder has not found every topic yet
                return {}
            seen = [s for _, s in values(bag, senses) if s.percepts.ball and s.time in pictured]
        return {each.time: each.percepts.ball for each in seen}

    with Running("humanoid", "solo", "--headless", "--seed", 3, "--record", folder) as solo:
        solo.watcher.next(senses, lambda sensed: sensed.percepts.ball)
        eventually(lambda: len(balls()) > 5, "sightings in the bag")
        assert solo.interrupt() == 0
    pairs = map(json.loads, run("humanoid", "see", folder, "--json").stdout.splitlines())
    again = {pair["stamp"]: Vec(*pair["ball"]) for pair in pairs if pair["ball"]}
    errors = [ball.distance(again[stamp]) for stamp, ball in balls().items() if stamp in again]
    assert len(errors) >= 3
    assert max(errors) < 0.1
    with Bag(folder) as bag, pytest.raises(UserError, match="has no blue_4/top/image_raw"):
        next(recorded_shots(bag, "blue_4"))
