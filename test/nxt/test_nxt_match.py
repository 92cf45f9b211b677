from robosoccer_bringup.lockstep import LockstepMatch
from robosoccer_core.settings import load_settings
from robosoccer_sim.nxt import NxtMcu


def test_bricks_score_in_lock_step(monkeypatch):
    steps = []
    step = NxtMcu.step
    monkeypatch.setattr(NxtMcu, "step", lambda *given: steps.append(1) or step(*given))
    settings = load_settings("1v1")
    changes = {}
    for robot in settings.driven():
        changes |= {f"robots.{robot}.protocol": "nxt", f"robots.{robot}.port": f"sim:{robot}"}
    match = LockstepMatch(settings.changed(changes), seed=1)
    while match.time < 90 and not match.result.home.goals + match.result.away.goals:
        match.step()
    print(match.result)
    assert steps
    assert match.result.home.goals + match.result.away.goals
