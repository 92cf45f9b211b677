"""The interface of a robot's controller board: how it is flashed, set up and checked."""

from collections.abc import Mapping
from pathlib import Path

from robosoccer_core.errors import UserError
from robosoccer_core.settings.robots import RobotSettings


class Board:
    """A board of which nothing is known. Subclass it for one that `flash` can serve."""

    name = "board"  # in messages
    tools: Mapping[str, str] = {}
    """Each program that `flash` needs, with its Debian packages."""
    upload_port: str | None = None
    """Where `flash` uploads without `--port`."""
    bluetooth = False
    """Whether its link is an RFCOMM device, which has no baud and no address."""
    srf_radio = False
    """Whether its link is usually an SRF radio, which `radio` sets up."""
    # What `doctor` advises:
    no_answer_remedy = "switch it on, and check that it speaks {protocol} at address {address}"
    low_battery_remedy = "charge it"
    fault_remedy = "check the robot"

    def settings_keys(self, robot: RobotSettings) -> list[str]:
        """Returns its own settings for `init` to write. Refuses a robot that it cannot drive."""
        return []

    def kicker_board(self, robot: RobotSettings) -> "Board | None":
        """Returns the second board, if one works the kicker."""
        return None

    def build(self, robot: RobotSettings) -> tuple[Path, str]:
        """Returns the file to upload, and its size in words."""
        raise UserError(
            f"robosoccer has no firmware for the protocol {robot.protocol}; "
            "flash the robot with its own tools"
        )

    def upload(self, program: Path, port: str) -> None:
        """Puts the file on the board."""
        raise UserError(f"robosoccer cannot upload to this {self.name}; use --build-only")
