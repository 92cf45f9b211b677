"""The description as MJCF, for MuJoCo, and as URDF, for rviz."""

import math
from xml.etree.ElementTree import Element, SubElement, fromstring, indent, tostring

from robosoccer_humanoid import description as nao
from robosoccer_humanoid.cognition.field import BALL_RADIUS
from robosoccer_humanoid.description import CAMERAS, JOINTS, TORSO, Joint, Link, Shape

_BALL_MASS = 0.055  # kg
_SHELL_FRICTION, _SOLE_FRICTION = 0.5, 0.9  # on carpet
# A servo's gain in N m/rad, its damping in N m s/rad, and its rotor's inertia in kg m^2.
_LEG_SERVO, _ARM_SERVO = (120, 1.5, 0.01), (30, 0.4, 0.003)
_JOINT_DAMPING = 0.05  # N m s/rad
_LEGS = slice(nao.LEFT_LEG.start, nao.RIGHT_LEG.stop)
_COLOURS = {
    "shell": (0.93, 0.93, 0.95, 1),
    "grey": (0.5, 0.52, 0.56, 1),
    "jersey": (0, 0.7, 0.9, 1),
}

_SCENE = f"""
<mujoco model="humanoid">
  <compiler angle="radian"/>
  <option timestep="0.0025" integrator="implicitfast" cone="elliptic"/>
  <default><geom friction="{_SHELL_FRICTION}" solref="0.01 1"/></default>
  <worldbody>
    <light pos="0 0 5" dir="0 0 -1" directional="true" castshadow="false"/>
    <geom name="ground" type="plane" size="6 4.5 0.1" rgba="0.1 0.5 0.15 1"/>
    <body name="ball" pos="0 0 {BALL_RADIUS}">
      <freejoint name="ball"/>
      <geom name="ball" size="{BALL_RADIUS}" mass="{_BALL_MASS}" rgba="1 0.4 0 1"
            priority="1" solref="0.01 0.3"/>
    </body>
  </worldbody>
  <contact>
    <pair geom1="ground" geom2="ball" condim="6" friction="0.9 0.9 0.002 0.0014 0.0014"/>
  </contact>
  <equality><joint joint1="LHipYawPitch" joint2="RHipYawPitch" solref="0.005 1"/></equality>
  <actuator/>
  <sensor><gyro name="gyro" site="imu"/><accelerometer name="acceleration" site="imu"/></sensor>
</mujoco>
"""


def mjcf(scenery: str = "") -> str:
    """Returns the MJCF of the robot and a ball on a carpet, with `scenery` in its `worldbody`."""
    scene = fromstring(_SCENE)
    world, motors = scene.findall("worldbody")[0], scene.findall("actuator")[0]
    world.extend(fromstring(f"<scenery>{scenery}</scenery>"))
    bodies = {TORSO.name: _mjcf_link(world, TORSO, (0, 0, 0))}
    _add(bodies[TORSO.name], "freejoint", name="torso")
    _add(bodies[TORSO.name], "site", name="imu")
    for joint in JOINTS:
        bodies[joint.link.name] = _mjcf_link(bodies[joint.parent], joint.link, joint.origin)
        _mjcf_joint(bodies[joint.link.name], motors, joint)
    for name, origin, pitch in CAMERAS:
        right_and_up = (0, -1, 0, math.sin(pitch), 0, math.cos(pitch))
        view = math.degrees(nao.CAMERA_VERTICAL_VIEW)
        _add(bodies["head"], "camera", name=name, pos=origin, xyaxes=right_and_up, fovy=view)
    # These pairs meet at a joint of several axes, so they overlap as a parent and its child do.
    for side in ("left", "right"):
        for one, other in (
            ("torso", f"{side}_thigh"),
            ("torso", f"{side}_arm"),
            (f"{side}_arm", f"{side}_forearm"),
            (f"{side}_shin", f"{side}_foot"),
        ):
            _add(scene.findall("contact")[0], "exclude", body1=one, body2=other)
    _add(scene.findall("contact")[0], "exclude", body1="torso", body2="head")
    return _text(scene)


def urdf() -> str:
    robot = Element("robot", name="robosoccer_humanoid")
    for name, colour in _COLOURS.items():
        _add(_add(robot, "material", name=name), "color", rgba=colour)
    _urdf_link(robot, TORSO)
    for joint in JOINTS:
        _urdf_link(robot, joint.link)
        element = _urdf_joint(robot, joint.name, "revolute", joint.parent, joint.link.name)
        low, high = map(math.radians, joint.degrees)
        _add(element, "origin", xyz=joint.origin)
        _add(element, "axis", xyz=joint.axis)
        _add(element, "limit", lower=low, upper=high, effort=joint.torque, velocity=joint.speed)
    for name, origin, pitch in CAMERAS:
        _add(robot, "link", name=f"{name}_camera")
        element = _urdf_joint(robot, f"{name}_camera", "fixed", "head", f"{name}_camera")
        _add(element, "origin", xyz=origin, rpy=(0, pitch, 0))
    return _text(robot)


def _mjcf_link(parent: Element, link: Link, origin: tuple[float, ...]) -> Element:
    body = _add(parent, "body", name=link.name, pos=origin)
    _add(body, "inertial", pos=link.centre, mass=link.mass, diaginertia=link.inertia)
    for shape in link.shapes:
        kind, rgba = shape.kind.partition("_")[0], _COLOURS[shape.colour]
        along = (1, 0, 0) if shape.kind == "capsule_x" else (0, 0, 1)
        geom = _add(
            body, "geom", type=kind, pos=shape.centre, size=shape.size, zaxis=along, rgba=rgba
        )
        if link.name.endswith("foot"):
            geom.set("friction", str(_SOLE_FRICTION))
    return body


def _mjcf_joint(body: Element, motors: Element, joint: Joint) -> None:
    """Adds a geared motor under position control. Its gains, inertia and friction are estimates."""
    gain, damping, rotor = _LEG_SERVO if joint in JOINTS[_LEGS] else _ARM_SERVO
    torque = joint.torque / 2 if "YawPitch" in joint.name else joint.torque  # one motor for two
    limits = tuple(map(math.radians, joint.degrees))
    name, axis = joint.name, joint.axis
    _add(body, "joint", name=name, axis=axis, range=limits, armature=rotor, damping=_JOINT_DAMPING)
    _add(motors, "position", joint=name, kp=gain, kv=damping, forcerange=(-torque, torque))


def _urdf_link(robot: Element, link: Link) -> None:
    element = _add(robot, "link", name=link.name)
    inertial = _add(element, "inertial")
    _add(inertial, "origin", xyz=link.centre)
    _add(inertial, "mass", value=link.mass)
    xx, yy, zz = link.inertia
    _add(inertial, "inertia", ixx=xx, iyy=yy, izz=zz, ixy=0, ixz=0, iyz=0)
    for shape in link.shapes:
        _urdf_shape(element, shape)


def _urdf_shape(link: Element, shape: Shape) -> None:
    visual = _add(link, "visual")
    pitch = math.pi / 2 if shape.kind == "capsule_x" else 0
    _add(visual, "origin", xyz=shape.centre, rpy=(0, pitch, 0))
    geometry = _add(visual, "geometry")
    if shape.kind == "box":
        _add(geometry, "box", size=tuple(2 * half for half in shape.size))
    elif shape.kind == "sphere":
        _add(geometry, "sphere", radius=shape.size[0])
    else:  # URDF has no capsules
        _add(geometry, "cylinder", radius=shape.size[0], length=2 * shape.size[1] + shape.size[0])
    _add(visual, "material", name=shape.colour)


def _urdf_joint(robot: Element, name: str, kind: str, parent: str, child: str) -> Element:
    element = _add(robot, "joint", name=name, type=kind)
    _add(element, "parent", link=parent)
    _add(element, "child", link=child)
    return element


def _add(parent: Element, tag: str, **values: str | float | tuple[float, ...]) -> Element:
    def text(value: str | float | tuple[float, ...]) -> str:
        if isinstance(value, tuple):
            return " ".join(map(text, value))
        return value if isinstance(value, str) else f"{value:.10g}"

    return SubElement(parent, tag, {name: text(value) for name, value in values.items()})


def _text(root: Element) -> str:
    indent(root)
    return tostring(root, encoding="unicode") + "\n"
