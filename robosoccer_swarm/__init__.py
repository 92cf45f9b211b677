"""NXT robots that clear a field together, with no camera."""

from robosoccer_core.aliases import alias_modules

alias_modules({f"{__name__}.exchanges": f"{__name__}.messages"})
