from robosoccer_comms.bridge import Bridge
from robosoccer_core.commands import Command
from robosoccer_core.geometry import Vec
from robosoccer_core.settings import load_settings
from robosoccer_eval.lockstep import LockstepMatch
from robosoccer_sim.mcu.nxt import NxtMcu
from robosoccer_sim.simulation import Simulation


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
    assert steps
    assert match.result.home.goals + match.result.away.goals


def test_reversing_into_a_wall_presses_the_rear_bumper():
    settings = load_settings("1v1")
    robot = next(iter(settings.driven()))
    settings = settings.changed({f"robots.{robot}": {"protocol": "nxt", "port": "sim:brick"}})
    simulation, bridge = Simulation(settings), Bridge({robot: settings.driven()[robot]}, seed=0)
    for tick in range(600):
        now = tick / 100
        bridge.command([Command(robot, Vec(-0.4, 0))], now)
        simulation.write("sim:brick", bridge.poll(now).get("sim:brick", b""))
        simulation.step(0.01)
        bridge.receive("sim:brick", simulation.read().get("sim:brick", b""), now)
    assert "collision at rear" in bridge.take_logs()[0].text
    left, _, right = bridge.readings(robot).tachos
    assert left > 0 > right
