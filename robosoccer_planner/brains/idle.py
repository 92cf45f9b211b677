"""An opponent to practise against."""

from robosoccer_planner import Brain, Intent, Player, Stop, View


class Idle(Brain):
    """Lines up when the referee asks, and otherwise stands still."""

    plays_set_pieces = False

    def decide(self, me: Player, view: View) -> Intent:
        return Stop().because("Idle")
