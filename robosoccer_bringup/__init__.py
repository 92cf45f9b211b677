"""The graph of nodes, its runner, and launching."""

from robosoccer_core.aliases import alias_modules

_MOVED = {
    "bags": "robosoccer_bags",
    "cli": "robosoccer_cli.main",
    "lockstep": "robosoccer_eval.lockstep",
    "match_plot": "robosoccer_eval.match_plot",
    "replay": "robosoccer_bags.replay",
    "replay.plan": "robosoccer_bringup.replay_plan",
    "scenarios": "robosoccer_eval.scenarios",
    "tournament": "robosoccer_eval.tournament",
}
alias_modules(__name__, _MOVED)
