"""The web console."""

from robosoccer_core.aliases import alias_modules

_MOVED = {"nodes.general_desks": ".nodes.general_panels", "nodes.tap": ".nodes.lazy_subscription"}
alias_modules(__name__, _MOVED)
