"""Finds the ball and the robots in camera frames."""

from robosoccer_core.aliases import alias_modules

alias_modules(__name__, {"calibration.apply": ".calibrated"})
