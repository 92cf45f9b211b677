"""The simulated pitch in real time: bytes from the ptys in, pictures for the camera out."""

import itertools
import threading
import time
from pathlib import Path

from robosoccer_core.frame import Frame
from robosoccer_core.game import Phase, Ruling
from robosoccer_core.ros import topics
from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.run_folder import run_folder, simulated_port
from robosoccer_core.scenario import load_scenario
from robosoccer_core.virtual_camera import VirtualCamera
from robosoccer_sim.renderer import Renderer
from robosoccer_sim.simulation import Simulation
from robosoccer_sim.virtual_port import VirtualPort

_TICK = 0.011  # s, about how often the robots hear the radio
_LONGEST_STEP = 0.1  # s; after a longer stall the lost time is skipped


class SimulatorNode(SettingsNode):
    def __init__(self) -> None:
        super().__init__("simulator", ["pitch", "ball", "simulator", "rendering"])
        camera = self.settings.camera
        self._lock = threading.Lock()
        self._simulation = Simulation(self.settings)
        scenario = self.option("scenario", "", "A scenario file to start from")
        self._held_at = load_scenario(Path(scenario)).placement if scenario else None
        self._renderer = Renderer(self.settings)
        self._camera = VirtualCamera(run_folder(), camera.width, camera.height)
        names = {robot.port for robot in self.settings.robots.values() if robot.simulated}
        self._ports = {name: VirtualPort(simulated_port(name)) for name in names}
        self._truth = self.outlet(topics.TRUTH)
        self.listen(topics.GAME_STATE, self._obey)
        self.run_beside(self._run)

    def close(self) -> None:
        super().close()
        for port in self._ports.values():
            port.close()
        self._camera.close()

    def _obey(self, ruling: Ruling) -> None:
        with self._lock:
            if self._held_at and ruling.game.phase is not Phase.HALTED:
                self._held_at = None
            self._simulation.obey(ruling.game)

    def _run(self) -> None:
        period = 1 / self.settings.camera.fps
        ticks_a_frame = max(1, round(period / _TICK))
        due = simulated_until = time.monotonic()
        for tick in itertools.count():
            due = max(due + period / ticks_a_frame, time.monotonic() - _LONGEST_STEP)
            if self.closing.wait(due - time.monotonic()):
                return
            now = time.monotonic()
            self._advance(min(now - simulated_until, _LONGEST_STEP))
            simulated_until = now
            if tick % ticks_a_frame == 0:
                self._show(tick // ticks_a_frame)

    def _advance(self, seconds: float) -> None:
        with self._lock:
            self._simulation.step(seconds)
            if self._held_at:  # until the start, so that a rolling ball waits for the robots
                self._simulation.place(self._held_at)
            for name, data in self._simulation.read().items():
                if name in self._ports:
                    self._ports[name].write(data)
            for name, port in self._ports.items():
                if data := port.read():
                    self._simulation.write(name, data)

    def _show(self, number: int) -> None:
        with self._lock:
            truth = self._simulation.truth(time.time(), number)
        if self._truth.wanted:
            self._truth.publish(truth)
        self._camera.write(Frame(self._renderer.render(truth), time.time(), number))
