"""The simulated pitch: motor powers in, pixels out."""

from robosoccer_core.aliases import alias_modules

alias_modules({f"{__name__}.nxt": f"{__name__}.mcu.nxt"})
