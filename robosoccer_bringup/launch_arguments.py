"""The arguments of the launch files. A path in one is relative to the working folder."""

from collections.abc import Mapping
from pathlib import Path

from robosoccer_bringup.choices import chosen_settings
from robosoccer_core.errors import UserError
from robosoccer_core.paths import expand_home
from robosoccer_core.settings import Settings

ARGUMENTS = {
    "game": ("", "The game: 2v2, 1v1 or an installed one; empty for the settings file's"),
    "config": ("", "A settings file"),
    "sim": ("", "true to simulate, false for hardware; empty for what the settings say"),
    "colour": ("", "The home team's plates: blue or yellow"),
    "side": ("", "The goal that the home team defends first: left or right"),
    "home": ("", "The home team's brain"),
    "away": ("", "The away team's brain"),
    "seed": ("", "Seeds the simulator"),
    "robots": ("", "How many robots a swarm has; empty for those listed, or three"),
    "record": ("", "A folder to write a bag to"),
    "source": (None, "The bag, video or folder of frames to replay"),
    "only": ("", "The roles to run on this machine: vision, home, away, bridge, console"),
    "from": ("", "Where in a bag to start: images, detections, world, or a topic"),
    "camera": ("true", "false to take pictures from a ROS camera driver, on camera/image_raw"),
    "console": ("true", "Serve the web console"),
    "rviz": ("false", "Open rviz2"),
    "rqt": ("false", "Open rqt, with parameters, the detector's overlay and the log"),
}
"""Each argument's default, or None if it must be given, and its description."""

_SETTINGS = {
    "side": "teams.side",
    "home": "teams.home",
    "away": "teams.away",
    "seed": "simulator.seed",
}


class Arguments:
    """What was written on the command line. An argument that a file does not take is empty."""

    def __init__(self, values: Mapping[str, str]) -> None:
        self._values = values

    def text(self, name: str) -> str | None:
        return self._values.get(name) or None

    def path(self, name: str) -> Path | None:
        text = self.text(name)
        return expand_home(text) if text else None

    def flag(self, name: str) -> bool:
        text = (self.text(name) or "false").lower()
        if text not in ("true", "false", "1", "0"):
            raise UserError(f"{name}:={text}; write true or false")
        return text in ("true", "1")

    def changes(self) -> dict[str, str]:
        return {key: text for name, key in _SETTINGS.items() if (text := self.text(name))}

    def settings(self, sim: bool | None = None) -> Settings:
        return chosen_settings(
            self.text("game"),
            self.path("config"),
            sim=self.flag("sim") if self.text("sim") else sim,
            colour=self.text("colour"),
            changes=self.changes(),
        )
