"""Which robot of the settings a command is about."""

from robosoccer_core.errors import UserError
from robosoccer_core.identity import RobotId
from robosoccer_core.settings import Settings


def chosen_robot(settings: Settings, name: str | None) -> RobotId:
    """Returns the robot of that name, which may be left out where there is only one."""
    robots = {str(robot): robot for robot in settings.driven()}
    if name is None and len(robots) == 1:
        return next(iter(robots.values()))
    if robot := robots.get((name or "").strip().lower()):
        return robot
    problem = f"the settings have no robot '{name}'" if name else "say which robot"
    raise UserError(f"{problem}; name one of {', '.join(robots)}")
