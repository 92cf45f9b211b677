"""The built-in brains, which `robosoccer_core.plugins.BRAINS` names. Start with `default`."""

from robosoccer_core.plugins import BRAINS
from robosoccer_planner.loading.loader import load_brain as load_brain

brain_names = BRAINS.names
