"""Every robot that can be on a pitch, for tables that are built once and read each frame."""

from robosoccer_core.identity import MAX_TEAM_SIZE, RobotId, Team

EVERYONE = tuple(RobotId(team, number) for team in Team for number in range(MAX_TEAM_SIZE))
