"""Which robots make up the swarm, and where they start."""

import math

from robosoccer_core.errors import UserError
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import MAX_TEAM_SIZE, RobotId, Team
from robosoccer_core.link import Firmware, link_traits
from robosoccer_core.pose import Pose2D
from robosoccer_core.settings import Settings
from robosoccer_core.settings.robots import RobotSettings
from robosoccer_core.settings.swarm import MAX_ROBOTS

_DEFAULT_COUNT = 3
_NAMES = [f"{team}_{number}" for team in Team for number in range(MAX_TEAM_SIZE)]
_RING_RADIUS = 0.5  # m from the centre


def with_swarm(settings: Settings, count: int | None = None) -> Settings:
    """Returns the settings with only the swarm's robots, or simulated ones if none is listed."""
    if count is not None and not 1 <= count <= MAX_ROBOTS:
        raise UserError(f"a swarm cannot have {count} robots; use 1 to {MAX_ROBOTS}")
    listed = {name: robot for name, robot in settings.robots.items() if _is_swarm_robot(robot)}
    if not listed and settings.has_real_robots:
        raise UserError(
            "none of the listed robots is built for the swarm; "
            "give each `protocol: nxt` and `nxt: {layout: swarm}`"
        )
    if listed and count and count > len(listed):
        raise UserError(f"{count} robots are wanted, but the settings list {len(listed)}; add more")
    robots = listed or {name: _simulated(name) for name in _NAMES[: count or _DEFAULT_COUNT]}
    if len({robot.simulated for robot in robots.values()}) > 1:
        raise UserError("real and simulated robots cannot push together; list only one kind")
    for name in settings.swarm.starts.keys() - robots.keys():
        if listed:
            raise UserError(f"swarm.starts names {name}, which is no swarm robot; list it too")
    chosen = settings.model_copy(update={"robots": dict(sorted(robots.items())[:count])})
    _check_starts(chosen)
    return chosen


def starts(settings: Settings) -> dict[RobotId, Pose2D]:
    """Returns each robot's start pose. Those without one stand in a ring, facing outwards."""
    poses = {}
    for index, robot in enumerate(settings.driven()):
        if start := settings.swarm.starts.get(str(robot)):
            poses[robot] = Pose2D(Vec(start.x, start.y), math.radians(start.heading))
        else:
            bearing = math.tau * index / len(settings.robots)
            poses[robot] = Pose2D(Vec.polar(bearing, _RING_RADIUS), bearing)
    return poses


def _is_swarm_robot(robot: RobotSettings) -> bool:
    return link_traits(robot).firmware is Firmware.NXT and robot.nxt.layout == "swarm"


def _simulated(name: str) -> RobotSettings:
    return RobotSettings.model_validate(
        {"protocol": "nxt", "port": f"sim:{name}", "nxt": {"layout": "swarm"}}
    )


def _check_starts(settings: Settings) -> None:
    poses = starts(settings)
    for robot, pose in poses.items():
        radius = settings.chassis(robot).radius
        limit = settings.swarm.size / 2 - radius
        if max(map(abs, pose.position)) > limit:
            raise UserError(
                f"swarm.starts.{robot} is not inside the tape; keep x and y within {limit:g} m"
            )
        for other, theirs in poses.items():
            if other > robot and pose.position.distance(theirs.position) < 2 * radius:
                raise UserError(f"{robot} and {other} start in one place; mend swarm.starts")
