"""The description, its two files, and the kinematics, against MuJoCo."""

from xml.etree import ElementTree

import mujoco
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from robosoccer_core.settings.humanoid import Gait
from robosoccer_humanoid import description as nao
from robosoccer_humanoid.kinematics import Sole, leg_angles
from robosoccer_humanoid.model_files import mjcf, urdf
from robosoccer_humanoid.simulation import SimulatedBody
from robosoccer_humanoid.walk import Walk

STANDING = Walk(Gait()).posture()


@pytest.fixture(scope="module")
def model():
    return mujoco.MjModel.from_xml_string(mjcf())


def posed(model, angles):
    data = mujoco.MjData(model)
    for name, angle in zip(nao.JOINT_NAMES, angles, strict=True):
        data.joint(name).qpos[0] = angle
    mujoco.mj_fwdPosition(model, data)
    return data


def sole(data, side):
    foot = data.body(f"{side}_foot")
    rotation = foot.xmat.reshape(3, 3)
    return Sole(foot.xpos - nao.FOOT_HEIGHT * rotation[:, 2], rotation)


def any_postures(count):
    return np.random.default_rng(0).uniform(nao.LOWEST, nao.HIGHEST, (count, len(nao.JOINTS)))


def test_the_joints_are_in_the_order_of_the_keyframe_files():
    arm = ["ShoulderPitch", "ShoulderRoll", "ElbowYaw", "ElbowRoll"]
    leg = ["HipYawPitch", "HipRoll", "HipPitch", "KneePitch", "AnklePitch", "AnkleRoll"]
    limbs = [f"L{name}" for name in arm + leg] + [f"R{name}" for name in leg + arm]
    assert list(nao.JOINT_NAMES) == ["HeadYaw", "HeadPitch", *limbs]


def test_it_weighs_what_a_nao_weighs(model):
    assert model.body("torso").subtreemass[0] == pytest.approx(5.2, abs=0.05)


def test_inverse_kinematics_inverts_mujocos_forward_kinematics(model):
    for angles in any_postures(200):
        angles[nao.RIGHT_LEG][nao.YAW_PITCH] = angles[nao.LEFT_LEG][nao.YAW_PITCH]
        for leg in (angles[nao.LEFT_LEG], angles[nao.RIGHT_LEG]):
            # A knee bent backwards, or a hip below its ankle, has a twin that the solver prefers.
            leg[nao.KNEE] = abs(leg[nao.KNEE])
            leg[nao.HIP_PITCH] = min(leg[nao.HIP_PITCH], 1.5 - leg[nao.KNEE] / 2)
            leg[nao.ANKLE_PITCH] = min(leg[nao.ANKLE_PITCH], 1.5 - leg[nao.KNEE] / 2)
        data = posed(model, angles)
        left, right = leg_angles(sole(data, "left"), sole(data, "right"))
        assert left == pytest.approx(angles[nao.LEFT_LEG], abs=1e-6)
        assert right == pytest.approx(angles[nao.RIGHT_LEG], abs=1e-6)


def test_feet_that_disagree_about_the_hip_motor_keep_their_places_and_stay_flat(model):
    turned = Sole(np.array((0.03, 0.07, -0.3)), Rotation.from_euler("z", 0.4).as_matrix())
    straight = Sole(np.array((-0.02, -0.05, -0.3)), np.eye(3))
    angles = STANDING.copy()
    angles[nao.LEFT_LEG], angles[nao.RIGHT_LEG] = left, right = leg_angles(turned, straight)
    assert left[nao.YAW_PITCH] == right[nao.YAW_PITCH]
    for side, wanted in (("left", turned), ("right", straight)):
        reached = sole(posed(model, angles), side)
        assert reached.position == pytest.approx(wanted.position)
        assert reached.rotation[2, 2] == pytest.approx(1)


def test_a_sole_out_of_reach_gets_a_straight_leg():
    far = Sole(np.array((0.0, 0.05, -1.0)), np.eye(3))
    assert leg_angles(far, far)[0] == pytest.approx(np.zeros(6))


def test_a_mirrored_posture_is_the_mirror_image(model):
    angles = any_postures(1)[0]
    one, other = posed(model, angles), posed(model, nao.mirrored(angles))
    for link in (joint.link.name for joint in nao.JOINTS if "right" not in joint.link.name):
        twin = other.body(link.replace("left", "right"))
        assert twin.xipos * (1, -1, 1) == pytest.approx(one.body(link).xipos)


def test_the_urdf_is_the_same_robot(model):
    from_urdf, angles = mujoco.MjModel.from_xml_string(urdf()), any_postures(1)[0]
    ours, theirs = posed(model, angles), posed(from_urdf, angles)
    for joint in nao.JOINTS:
        assert theirs.body(joint.link.name).xipos == pytest.approx(ours.body(joint.link.name).xipos)
        assert from_urdf.joint(joint.name).range == pytest.approx(model.joint(joint.name).range)
    assert ElementTree.fromstring(urdf()).find(".//mesh") is None


def test_the_cameras_look_ahead_and_at_the_feet(model):
    data = posed(model, STANDING)
    for name, degrees_down in (("top", 1.2), ("bottom", 39.7)):
        view = -data.camera(name).xmat.reshape(3, 3)[:, 2]
        down = np.radians(degrees_down)
        assert view == pytest.approx((np.cos(down), 0, -np.sin(down)), abs=1e-3)


def test_only_its_motors_hold_it_up():
    for stiffness, stays_up in ((1.0, True), (0.0, False)):
        body = SimulatedBody(STANDING)
        for _ in range(150):
            body.move(STANDING, stiffness)
        assert (body.height > 0.3) == stays_up


def test_no_joint_exceeds_its_torque():
    body, most = SimulatedBody(STANDING), np.zeros(len(nao.JOINTS))
    for angles in np.repeat(any_postures(10), 15, axis=0):
        body.move(angles, 1.0)
        most = np.maximum(most, np.abs(body.sense().torques))
    hips = [nao.LEFT_LEG.start, nao.RIGHT_LEG.start]
    most[hips] = most[hips].sum()
    assert most == pytest.approx([joint.torque for joint in nao.JOINTS])
