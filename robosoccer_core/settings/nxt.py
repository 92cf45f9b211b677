"""How a LEGO NXT robot is built."""

from typing import Literal

from robosoccer_core.settings.section import Section, setting


class Nxt(Section):
    kicker: Literal["multiplexer", "rcx"] = setting("multiplexer", "What drives the kicker")
    pulse_code: Literal["paper", "short"] = setting("short", "The light link's code for a kick")
    light_level: int = setting(398, "The RCX's raw reading of the NXT's lamp", 50, 973)

    @property
    def kicker_link(self) -> int:
        """The firmware's number for the way to the kicker."""
        return 0 if self.kicker == "multiplexer" else {"paper": 1, "short": 2}[self.pulse_code]
