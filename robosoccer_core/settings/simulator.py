"""The simulated pitch."""

from robosoccer_core.settings.section import Section, setting


class Simulator(Section):
    seed: int = setting(0, "Seeds every random number in the simulator", 0, 2**31 - 1)
