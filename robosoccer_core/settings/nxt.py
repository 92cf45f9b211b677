"""How a LEGO NXT robot is built."""

from typing import Literal

from robosoccer_core.settings.section import Section, setting


class Nxt(Section):
    layout: Literal["football", "swarm"] = setting(
        "football", "Bumpers and a kicker, or two bumpers, a floor sensor and an ultrasonic one"
    )
    kicker: Literal["multiplexer", "rcx"] = setting("multiplexer", "What drives the kicker")
    pulse_code: Literal["paper", "short"] = setting("short", "The light link's code")
    rcx_sees: int = setting(398, "The RCX's raw reading of the NXT's lamp", 50, 973)
    nxt_sees: int = setting(284, "The NXT's raw reading of the RCX's lamp", 50, 973)
    tape: Literal["dark", "bright"] = setting("dark", "The swarm's tape, beside its floor")
    tape_threshold: float = setting(
        0.4, "The floor sensor's reading at the tape's edge", 0.01, 0.99
    )

    @property
    def has_rcx(self) -> bool:
        return self.kicker == "rcx" and self.layout == "football"
