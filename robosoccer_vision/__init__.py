"""From frames to the positions of ball and robots."""

from robosoccer_core.aliases import alias_modules

alias_modules(__name__, {"calibration.apply": ".calibrated"})
