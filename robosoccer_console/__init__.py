"""The web console."""

from robosoccer_core.aliases import alias_modules

_MOVED = {"nodes.general_desks": "nodes.general_panels", "nodes.tap": "nodes.lazy_subscription"}
alias_modules({f"{__name__}.{old}": f"{__name__}.{new}" for old, new in _MOVED.items()})
