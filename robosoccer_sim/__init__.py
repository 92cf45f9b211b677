"""The simulated pitch: motor powers in, pixels out."""

from robosoccer_core.aliases import alias_modules

alias_modules(__name__, {"nxt": ".mcu.nxt", "sighting": ".simulated_detector"})
