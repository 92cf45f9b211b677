"""The built-in plate patterns, each a `robosoccer_core.plates.PlatePattern`."""
