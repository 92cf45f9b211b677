"""The brain that plays unless another is named."""

from robosoccer_planner import Block, Brain, Intent, KeepGoal, Player, Shoot, View
from robosoccer_planner.roles import Role, Roles


class Default(Brain):
    def __init__(self) -> None:
        self._roles = Roles()

    def prepare(self, view: View) -> None:
        self._roles.assign(view)

    def decide(self, me: Player, view: View) -> Intent:
        role = self._roles[me]
        intent: Intent
        if role is Role.KEEPER:
            intent = KeepGoal().because("KeepGoal")
        elif role is Role.ATTACKER and me.may_take_ball and not view.they_have_ball:
            intent = Shoot().because("Score")
        else:
            intent = Block().because("Defend")
        return intent.because(role=role.value)
